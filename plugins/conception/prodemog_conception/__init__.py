"""Fecundability, and the birth intervals that follow from it."""

import prodemog_core as prodemog

from ._fecundability import FECUNDABILITY, WaitingTimes
from ._reproduction import REPRODUCTION

_SAMPLES = {
    "synthetic-waiting-times": "Made-up months to conception of 800 women, whose fecundability is "
    "Beta(3, 9).",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [FECUNDABILITY]


@prodemog.hookimpl
def project() -> list[object]:
    return [REPRODUCTION]


@prodemog.hookimpl
def read() -> list[object]:
    return [WaitingTimes, *prodemog.Sample.beside(__file__, _SAMPLES)]
