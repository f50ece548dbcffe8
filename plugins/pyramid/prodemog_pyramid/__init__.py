"""Drawings of data: age pyramids (PYRAMA and PYRAMQ), and Lexis maps."""

import prodemog_core as prodemog

from ._lexis import LEXIS
from ._method import PYRAMID

_SAMPLES = {
    "synthetic-ages": "A made-up population by sex and five-year group, in 2000 and as projected "
    "to 2050.",
}


@prodemog.hookimpl
def render() -> list[object]:
    return [PYRAMID, LEXIS]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES)]
