"""Drawings of data: age pyramids (PYRAMA and PYRAMQ), and Lexis maps."""

from pathlib import Path

import prodemog_core as prodemog

from ._lexis import LEXIS
from ._method import PYRAMID


@prodemog.hookimpl
def render() -> list[object]:
    return [PYRAMID, LEXIS]


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Sample(
            "synthetic-ages",
            "A made-up population by sex and five-year group, in 2000 and as projected to 2050.",
            Path(__file__).parent / "samples" / "synthetic-ages.csv",
        )
    ]
