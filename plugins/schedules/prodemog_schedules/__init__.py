"""Tempo-adjusted fertility, cohort schedules, and the Rogers-Castro migration schedule."""

import prodemog_core as prodemog

from ._cohorts import COHORTS
from ._migration_method import ROGERS_CASTRO, MigrationRates
from ._tempo import TEMPO

_SAMPLES = {
    "synthetic-postponement": "Made-up fertility rates by birth order, 2000-2015.",
    "synthetic-periods": "Made-up annual fertility rates, 1970-2024, as births are postponed.",
    "synthetic-migrants": "Made-up migrants by sex and single year of age.",
}


@prodemog.hookimpl
def assess() -> list[object]:
    return [TEMPO]


@prodemog.hookimpl
def link() -> list[object]:
    return [COHORTS]


@prodemog.hookimpl
def fit() -> list[object]:
    return [ROGERS_CASTRO]


@prodemog.hookimpl
def read() -> list[object]:
    return [MigrationRates, *prodemog.Sample.beside(__file__, _SAMPLES)]
