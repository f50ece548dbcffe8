"""CENSA: indices of age heaping in a census, and its correction.

The names in `__all__` serve the plugin age_reporting.
"""

from pathlib import Path

import prodemog_core as prodemog

from ._columns import COLUMNS
from ._indices import heaping_indices
from ._method import CENSA

__all__ = ["COLUMNS", "heaping_indices"]


@prodemog.hookimpl
def assess() -> list[object]:
    return [CENSA]


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Sample(
            "synthetic-census",
            "A made-up census by sex and single year of age, with heaping on round ages.",
            Path(__file__).parent / "samples" / "synthetic-census.csv",
        )
    ]
