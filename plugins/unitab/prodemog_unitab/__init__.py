"""UNITAB: one life table for both sexes, from a female and a male one."""

from pathlib import Path

import prodemog_core as prodemog

from ._method import UNITAB

_SAMPLES = Path(__file__).parent / "samples"


@prodemog.hookimpl
def link() -> list[object]:
    return [UNITAB]


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Sample(
            "synthetic-two-sexes",
            "Female and male survivors computed from the limit curves of Bocaz (1975).",
            _SAMPLES / "synthetic-two-sexes.csv",
        )
    ]
