"""Comparing mortality: decomposition, standardisation, healthy life and inequality."""

import prodemog_core as prodemog

from ._causes import Causes
from ._decomposition import DECOMPOSITION
from ._healthy_life import HEALTHY_LIFE, Prevalence
from ._inequality import INEQUALITY
from ._standardised import STANDARDISED
from ._standards import StandardPopulation

_SAMPLES = {
    "sweden-kazakhstan": "Deaths and mid-year population of Sweden and Kazakhstan (Preston, "
    "Heuveline and Guillot 2001, Table 2.1; read at second hand).",
    "us-females-1935-1995": "Life tables of United States females, with Lx from the printed lx "
    "and ex (Ponnapalli 2005; read at second hand).",
    "synthetic-causes": "Made-up percentages of deaths by cause, for us-females-1935-1995.",
    "synthetic-prevalence": "A made-up survey of poor health, by sex and age.",
}


@prodemog.hookimpl
def link() -> list[object]:
    return [DECOMPOSITION]


@prodemog.hookimpl
def assess() -> list[object]:
    return [STANDARDISED, HEALTHY_LIFE, INEQUALITY]


@prodemog.hookimpl
def read() -> list[object]:
    return [Causes, Prevalence, StandardPopulation, *prodemog.Sample.beside(__file__, _SAMPLES)]
