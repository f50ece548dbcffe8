"""Multiple-decrement life tables: causes of death, and contraceptive continuation."""

import prodemog_core as prodemog

from ._causes import DECREMENTS, DeathsByCause
from ._continuation import CONTINUATION, Closures, months_of

__all__ = ["months_of"]

_SAMPLES = {
    "usa-1991-neoplasms": "US females' deaths, and those from neoplasms (Preston et al. 2001).",
    "tietze-iud": "A year's use of an intra-uterine device: the example of Tietze (1967).",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [DECREMENTS, CONTINUATION]


@prodemog.hookimpl
def read() -> list[object]:
    return [DeathsByCause, Closures, *prodemog.Sample.beside(__file__, _SAMPLES)]
