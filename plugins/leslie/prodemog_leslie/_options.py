"""What the two methods declare alike."""

from typing import Literal

import attrs

from prodemog_core import Fertility, Input, LifeTable, SexRatios, option

FERTILITY = Input(
    "fertility", Fertility, "Fertility rates, counting births of both sexes.", ignores=("sex",)
)
MORTALITY = Input("mortality", LifeTable, "Life tables or death rates, by sex.", takes_missing=True)
SEX_RATIO = Input("sex_ratio", SexRatios, "Sex ratios at birth.", required=False, flag_only=True)


@attrs.frozen
class Options:
    sex_ratio: float = option(
        1.05,
        help="Male births per female birth: a number, or a file with one for each series. Give 0 "
        "for rates that count daughters only.",
        metavar="NUMBER|FILE", low=0, high=2,
    )  # fmt: skip
    step: Literal[1, 5] | None = option(
        None, help="Years in each age group. By default 1, if every input is by single year."
    )
