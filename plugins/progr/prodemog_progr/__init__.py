"""PROGR: annual fertility rates from five-year ones."""

from pathlib import Path

import prodemog_core as prodemog

from ._method import PROGR


@prodemog.hookimpl
def fit() -> list[object]:
    return [PROGR]


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Sample(
            "italy-five-year",
            "Five-year fertility rates, Italy 1930, 1945 and 1960 (Petrioli 1996, Tables 3 and 4).",
            Path(__file__).parent / "samples" / "italy-five-year.csv",
        )
    ]
