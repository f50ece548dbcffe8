"""CENSA: indices of age heaping in a census, and its correction."""

from pathlib import Path

import prodemog_core as prodemog

from ._method import CENSA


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
