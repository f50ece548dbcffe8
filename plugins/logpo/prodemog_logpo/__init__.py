"""LOGPO: the logistic curve of a population over time, by least squares."""

import prodemog_core as prodemog

from ._columns import TREND_COLUMNS
from ._method import LOGPO
from ._trend import TREND_INPUT, Logistic, TrendOptions, trend_result

__all__ = ["TREND_COLUMNS", "TREND_INPUT", "Logistic", "TrendOptions", "trend_result"]

_SAMPLES = {
    "usa-1800-1910": "The population of the United States at each census, in millions (US Census "
    "Bureau).",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [LOGPO]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES)]
