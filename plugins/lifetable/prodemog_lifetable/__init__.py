"""Life tables from survivors, probabilities, rates, or deaths and exposures.

`a0_of` serves the projection, whose infants die by the same rule.
"""

import prodemog_core as prodemog

from ._infants import a0_of
from ._method import LIFE_TABLE

__all__ = ["a0_of"]

_SAMPLES = {
    "italy-females": "Survivors of Italian females, 1960-62 and 1970-72 (Petrioli 1996, Table 2).",
    "italy-males-1950-53": "Survivors of Italian males, 1950-53 (Petrioli 1996, Table 1).",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [LIFE_TABLE]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES)]
