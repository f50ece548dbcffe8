"""Graduation and TOPALS. `split_counts` and `smooth_rates` serve other plugins, on arrays."""

import prodemog_core as prodemog

from ._counts import GroupedBirths, GroupedDeaths, GroupedEvents
from ._graduation_method import GRADUATION
from ._splitting import smooth_rates, split_counts

__all__ = ["smooth_rates", "split_counts"]


@prodemog.hookimpl
def fit() -> list[object]:
    return [GRADUATION]


@prodemog.hookimpl
def read() -> list[object]:
    return [GroupedDeaths, GroupedBirths, GroupedEvents]
