"""LOTKA: the intrinsic rate of growth, and the stable population."""

import prodemog_core as prodemog

from ._method import LOTKA

_SAMPLES = {
    "synthetic-maternity": "Made-up rates of daughters per woman, beside their stationary "
    "population.",
}


@prodemog.hookimpl
def assess() -> list[object]:
    return [LOTKA]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES)]
