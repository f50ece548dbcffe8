"""LOTKA: the intrinsic rate of growth, and the stable population."""

from pathlib import Path

import prodemog_core as prodemog

from ._method import LOTKA


@prodemog.hookimpl
def assess() -> list[object]:
    return [LOTKA]


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Sample(
            "synthetic-maternity",
            "Made-up rates of daughters per woman, beside their stationary population.",
            Path(__file__).parent / "samples" / "synthetic-maternity.csv",
        )
    ]
