"""Mortality over time: Lee-Carter forecasts, and life tables by cohort."""

import prodemog_core as prodemog

from ._cohorts import COHORT_LIFE_TABLE
from ._lee_carter import LEE_CARTER

_SAMPLES = {
    "synthetic-deaths-by-year": "Made-up deaths and exposures by sex and age group, for each year "
    "from 1970 to 2020.",
}


@prodemog.hookimpl
def project() -> list[object]:
    return [LEE_CARTER]


@prodemog.hookimpl
def fit() -> list[object]:
    return [COHORT_LIFE_TABLE]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES)]
