"""The options of `project lee-carter`."""

from typing import Literal

import attrs

from prodemog_core import ProdemogError, option

from ._populations import open_age_option


@attrs.frozen
class Options:
    ahead: int = option(30, help="How many years to forecast.", low=1, high=200, metavar="YEARS")
    adjust: Literal["e0", "deaths", "none"] = option(
        "e0",
        help="Refit each year's k to its life expectancy (Lee-Miller), to its total deaths (Lee "
        "and Carter; this needs deaths and exposures), or not at all.",
    )
    jump_off: Literal["observed", "fitted"] | None = option(
        None,
        help="Start from the last year's observed rates, or from the model's. By default "
        "observed, and with --e0 fitted.",
    )
    confidence: float = option(
        95, help="The confidence of the limits, in percent.", low=50, high=99.99, metavar="PERCENT"
    )
    coherent: str | None = option(
        None,
        help="Li-Lee: series that differ only in this label, such as sex, share one trend.",
        metavar="LABEL",
    )
    e0: tuple[float, ...] = option(
        (),
        help="Reach this life expectancy in the last year, as the UN does: one figure for every "
        "series, or one for females and one for males.",
        low=20, high=115, metavar="FEMALE,MALE",
    )  # fmt: skip
    rotate: bool = option(
        False, help="With --e0: shift the decline from young to old ages as e0 rises past 80."
    )
    backtest: int | None = option(
        None,
        help="Also hold back this many last years, forecast them from the rest, and report the "
        "error and the coverage of the limits.",
        low=1, metavar="YEARS",
    )  # fmt: skip
    open_age: int = open_age_option()

    def __attrs_post_init__(self) -> None:
        if self.rotate and not self.e0:
            raise ProdemogError("--rotate needs a target life expectancy, such as --e0 88,84.")
        if len(self.e0) > 2:
            raise ProdemogError("--e0 takes one figure, or two: females, then males.")
        if self.e0 and self.backtest:
            raise ProdemogError("With --e0 life expectancy is given, so --backtest has no error.")
        if self.e0 and self.adjust != "e0":
            raise ProdemogError("With --e0 each k is solved for its target: leave out --adjust.")
        if self.e0 and self.coherent and (len(self.e0), self.coherent.lower()) != (2, "sex"):
            raise ProdemogError(
                "With a target, only the sexes can share a pattern: leave out --coherent, and "
                "give a figure for each, such as --e0 88,84."
            )
