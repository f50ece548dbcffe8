"""Reconstructions of models that CELADE used before 1975, as Bocaz reports them."""

import prodemog_core as prodemog

from ._additive import ADDITIVE, ParityCells
from ._chain import CHAIN, ChainRatios
from ._fertility import FERTILITY_TREND
from ._income import INCOME, BirthRates
from ._mortality import MORTALITY_TREND

_SAMPLES = {
    "synthetic-mortality-decline": "Made-up female death rates, falling from 1950 to 1970.",
    "synthetic-parity-by-schooling": "Made-up mean parities by age and schooling.",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [ADDITIVE]


@prodemog.hookimpl
def link() -> list[object]:
    return [CHAIN]


@prodemog.hookimpl
def project() -> list[object]:
    return [MORTALITY_TREND, FERTILITY_TREND, INCOME]


@prodemog.hookimpl
def read() -> list[object]:
    return [ChainRatios, ParityCells, BirthRates, *prodemog.Sample.beside(__file__, _SAMPLES)]
