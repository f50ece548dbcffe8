"""CENSA: indices of age heaping in a census, and its correction.

The names in `__all__` serve the plugin age_reporting.
"""

import prodemog_core as prodemog

from ._columns import COLUMNS
from ._indices import heaping_indices
from ._method import CENSA
from ._smoothers import neighbours

__all__ = ["COLUMNS", "heaping_indices", "neighbours"]

_SAMPLES = {
    "synthetic-census": "A made-up census by sex and single year of age, with heaping on round "
    "ages.",
}


@prodemog.hookimpl
def assess() -> list[object]:
    return [CENSA]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES)]
