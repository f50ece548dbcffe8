"""PROGR: annual fertility rates from five-year ones."""

import prodemog_core as prodemog

from ._method import PROGR

_SAMPLES = {
    "italy-five-year": "Five-year fertility rates, Italy 1930, 1945 and 1960 (Petrioli 1996, "
    "Tables 3 and 4).",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [PROGR]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES)]
