"""Fecundability, and the birth intervals that follow from it."""

from pathlib import Path

import prodemog_core as prodemog

from ._fecundability import FECUNDABILITY, WaitingTimes
from ._reproduction import REPRODUCTION


@prodemog.hookimpl
def fit() -> list[object]:
    return [FECUNDABILITY]


@prodemog.hookimpl
def project() -> list[object]:
    return [REPRODUCTION]


@prodemog.hookimpl
def read() -> list[object]:
    sample = prodemog.Sample(
        "synthetic-waiting-times",
        "Made-up months to conception of 800 women, whose fecundability is Beta(3, 9).",
        Path(__file__).parent / "samples" / "synthetic-waiting-times.csv",
    )
    return [WaitingTimes, sample]
