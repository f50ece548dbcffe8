"""The options of `fit CURVE`."""

from typing import Literal

import attrs

from prodemog_core import option

TOTAL_HELP = (
    "Hold the curve's total at the observed TFR, or fit it. Beta and Gompertz hold it by "
    "default, as PRODEMOG did."
)
GROUP_MEANS_HELP = "Compare each rate with the curve's mean over its age group, not its mid-point."


@attrs.frozen
class Options:
    method: Literal["iterative", "moments", "legacy-search"] | None = option(
        None,
        help="Least squares on the rates (the default); the TFR, mean and variance alone; or, for "
        "beta, PRODEMOG's own search on two grids, in its arithmetic.",
    )
    total: Literal["observed", "free"] | None = option(None, help=TOTAL_HELP)
    parameters: dict[str, float] | None = option(
        None, help="Fit nothing, and use these. A total left out is the TFR.", metavar="A=..,B=.."
    )
    tfr: float | None = option(
        None, help="With no input: the total fertility rate.", low=0, high=30
    )
    mean: float | None = option(None, help="With no input: the mean age.", low=10, high=60)
    variance: float | None = option(
        None, help="With no input: the variance of age.", low=0, high=500
    )
    lower: float | None = option(
        None, help="U, the age at which the curve starts.", low=0, high=120
    )
    upper: float | None = option(None, help="V, the age at which the curve ends.", low=0, high=120)
    shift: float | None = option(
        None, help="TV: the curve takes x - TV for age x.", low=-120, high=120
    )
    integral: tuple[tuple[float, float], ...] | None = option(
        None,
        help="Integrate the curve between two ages. By default from U, or 12, to 30 and to 50.",
        metavar="FROM:TO", low=0, high=120,
    )  # fmt: skip
    group_means: bool = option(False, help=GROUP_MEANS_HELP)
    tolerance: float | None = option(
        None, help="CO: stop once a step lowers the sum of squares by less than this.", low=0
    )
    iterations: bool = option(False, help="Add a table of the search, step by step.")
    classical_errors: bool = option(
        False, help="Give homoscedastic standard errors, in place of sandwich errors."
    )
    legacy_arithmetic: bool = option(
        False, help="Compute as PRODEMOG did: single precision, Stirling's Γ, negative rates."
    )

    def __attrs_post_init__(self) -> None:
        if self.method == "legacy-search":
            object.__setattr__(self, "legacy_arithmetic", True)
