"""Mortality over time: Lee-Carter forecasts, and life tables by cohort."""

from pathlib import Path

import prodemog_core as prodemog

from ._cohorts import COHORT_LIFE_TABLE
from ._lee_carter import LEE_CARTER


@prodemog.hookimpl
def project() -> list[object]:
    return [LEE_CARTER]


@prodemog.hookimpl
def fit() -> list[object]:
    return [COHORT_LIFE_TABLE]


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Sample(
            "synthetic-deaths-by-year",
            "Made-up deaths and exposures by sex and age group, for each year from 1970 to 2020.",
            Path(__file__).parent / "samples" / "synthetic-deaths-by-year.csv",
        )
    ]
