"""The options of `assess deaths`, and which of them each method takes."""

from typing import Literal

import attrs

from prodemog_core import ProdemogError, Selection, base_option, option
from prodemog_model_tables import FamilyName

from ._counts import RegisteredDeaths

TITLES = {
    "growth-balance": "Brass's growth balance",
    "preston-coale": "Preston and Coale's method",
    "ggb": "generalized growth balance",
    "seg": "synthetic extinct generations",
    "ggb-seg": "extinct generations, after balancing the censuses",
}
STABLE, BY_LINE = ("growth-balance", "preston-coale"), ("growth-balance", "ggb")


@attrs.frozen
class Options:
    method: Literal["growth-balance", "preston-coale", "ggb", "seg", "ggb-seg"] | None = option(
        None,
        help="The first two assume a stable population, and the others need two censuses. By "
        "default growth-balance for one census, and ggb-seg for two.",
    )
    interval: float | None = option(
        None, help="The years between the censuses.", low=0.5, high=30, metavar="YEARS"
    )
    totals: bool = option(False, help="Deaths and migrants cover the whole --interval, not a year.")
    no_migrants: bool = option(False, help="Ignore the column of migrants.")
    line_ages: tuple[int, int] = option(
        (5, 65), help="The exact ages of the points in the line.", low=5, metavar="FROM:TO"
    )
    mean_ages: tuple[int, int] = option(
        (15, 55),
        help="For extinct generations: the exact ages whose ratios are averaged.",
        low=5, metavar="FROM:TO",
    )  # fmt: skip
    open_age: int | None = option(
        None, help="Gather this age and all above in the open group.", low=40, metavar="AGE"
    )
    growth: float | None = option(
        None,
        help="For preston-coale: the yearly growth rate; by default the line's.",
        low=-0.05, high=0.1,
    )  # fmt: skip
    open_e: float | None = option(
        None,
        help="For extinct generations: life expectancy at the open age; by default from the "
        "corrected rates and the standard.",
        low=0.5, high=50, metavar="YEARS",
    )  # fmt: skip
    family: FamilyName = option("west", help="The model life table that is the standard.")
    standard_sex: Literal["female", "male", "both"] | None = option(
        None, help="The standard's sex; by default each series' own, or both."
    )
    base: Selection | None = base_option("The standard, where --base-file holds several tables.")


def method_for(data: RegisteredDeaths, options: Options) -> tuple[str, tuple[str, str]]:
    """The method, and the columns of the first and second census. Refuses what does not fit."""
    given = tuple(name for name in ("count1", "count2") if name in data.columns)
    two = len(given) == 2
    if not two and (given or "count" not in data.columns):
        raise ProdemogError(
            f"{data.source} needs a column 'count', or 'count1' and 'count2' for two censuses. "
            "Name yours with --column count=NAME, or --column count1=NAME,count2=NAME."
        )
    method = options.method or ("ggb-seg" if two else "growth-balance")
    usual = Options()
    refusals = {
        f"--method {method} needs two censuses, in the columns 'count1' and 'count2'. For one, "
        "give --method growth-balance.": method not in STABLE and not two,
        "Give the years between the censuses, as in --interval 10.": (
            method not in STABLE and not options.interval
        ),
        "--totals needs the years that the deaths cover, as in --interval 10.": (
            options.totals and not options.interval
        ),
        "With one census, --interval serves only --totals. Add that, or leave it out.": (
            not two and options.interval and not options.totals
        ),
        "--growth is for --method preston-coale. Add that, or leave it out.": (
            options.growth is not None and method != "preston-coale"
        ),
        f"--method {method} needs no --open-e. Leave it out.": options.open_e and method in BY_LINE,
        f"--method {method} takes its ages from --line-ages, not --mean-ages.": (
            method in BY_LINE and options.mean_ages != usual.mean_ages
        ),
        "Here no line is fitted, so the ages come from --mean-ages, not --line-ages.": (
            (method == "seg" or options.growth is not None) and options.line_ages != usual.line_ages
        ),
        "--open-age must be a multiple of 5.": (options.open_age or 0) % 5,
    }
    for refusal, applies in refusals.items():
        if applies:
            raise ProdemogError(refusal)
    return method, ("count1", "count2") if two else ("count", "count")
