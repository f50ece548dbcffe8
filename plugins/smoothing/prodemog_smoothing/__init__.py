"""Graduation and TOPALS. `split_counts` and `smooth_rates` serve other plugins, on arrays."""

import prodemog_core as prodemog

from ._counts import GroupedBirths, GroupedDeaths, GroupedEvents
from ._graduation_method import GRADUATION
from ._splitting import smooth_rates, split_counts
from ._topals_method import TOPALS

__all__ = ["smooth_rates", "split_counts"]

_SAMPLES = {
    "synthetic-town": "Made-up deaths and exposures of 24,000 people, by sex and single year of "
    "age.",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [GRADUATION, TOPALS]


@prodemog.hookimpl
def read() -> list[object]:
    return [
        GroupedDeaths,
        GroupedBirths,
        GroupedEvents,
        *prodemog.Sample.beside(__file__, _SAMPLES),
    ]
