"""Completeness of death registration, and checks of a census."""

import prodemog_core as prodemog

from ._counts import CensusWithDeaths, RegisteredDeaths, TwoCensuses
from ._deaths import DEATHS
from ._stable import STABLE
from ._survival import CENSUS_SURVIVAL

_SAMPLES = {
    "el-salvador-1961-deaths": "Women and their registered deaths: UN Manual X's example.",
    "synthetic-two-censuses": "Made-up women, ten years apart. The second census counts 96%, and "
    "75% of deaths are registered.",
    "synthetic-stable-census": "The first of those censuses: a stable population, with r = 0.02.",
    "synthetic-stable-mortality": "The life table of that stable population.",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [STABLE]


@prodemog.hookimpl
def assess() -> list[object]:
    return [DEATHS, CENSUS_SURVIVAL]


@prodemog.hookimpl
def read() -> list[object]:
    return [
        RegisteredDeaths,
        TwoCensuses,
        CensusWithDeaths,
        *prodemog.Sample.beside(__file__, _SAMPLES),
    ]
