"""The options of `link logit`."""

from typing import Literal

import attrs

from prodemog_core import ProdemogError, Selection, base_option, option


@attrs.frozen
class Options:
    base: Selection | None = base_option()
    transform: Literal["logit", "force", "double-log", "resistance"] = option(
        "logit",
        help="The scale of the link: ln(Q/P), ln mu, ln(-ln P), or ln(P/Q) with the base as a "
        "resistance curve.",
    )
    from_age: float | None = option(
        None, help="Leave out younger ages.", low=0, high=130, metavar="AGE"
    )
    to_age: float | None = option(
        None, help="Leave out older ages.", low=0, high=130, metavar="AGE"
    )
    parameters: dict[str, float] | None = option(
        None, help="Use this link instead of fitting one.", metavar="a=..,b=.."
    )
    xm: float | None = option(
        None,
        help="For resistance: fit the base by fixed points, with its peak at this age, and not by "
        "least squares.",
        low=11,
        high=74,
        metavar="AGE",
    )
    r_xm: float | None = option(
        None,
        help="With --xm: the base's resistance at that age; else it is interpolated.",
        low=1e-6,
    )

    def __attrs_post_init__(self) -> None:
        if self.to_age is not None and (self.from_age or 0) >= self.to_age:
            raise ProdemogError("Set --from-age below --to-age.")
        if self.xm is not None and self.transform != "resistance":
            raise ProdemogError("--xm shapes a resistance curve. Add --transform resistance.")
        if self.r_xm is not None and self.xm is None:
            raise ProdemogError("--r-xm is the resistance at the age --xm. Give that too.")

    def given_link(self) -> tuple[float, float] | None:
        """a and b of --parameters, which may be written A and B as in the publications."""
        if self.parameters is None:
            return None
        if sorted(map(str.lower, self.parameters)) != ["a", "b"]:
            raise ProdemogError("--parameters takes a and b, as in a=-0.16,b=0.92.")
        given = {name.lower(): value for name, value in self.parameters.items()}
        if given["b"] <= 0:
            raise ProdemogError("In --parameters, b must be above 0, or survivors would not fall.")
        return given["a"], given["b"]
