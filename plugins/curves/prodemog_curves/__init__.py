"""PRODEMOG's seventeen fertility curves, and the fitting and ranking of any installed curve."""

from pathlib import Path

import prodemog_core as prodemog

from ._catalogue import CURVES
from ._charts import is_drawn_smooth, over_time, residuals_chart
from ._columns import RATE_COLUMNS
from ._contract import CurveContract
from ._league import Entry, Evaluate, Ranking
from ._method import method_of
from ._ranking import RANKING

__all__ = [
    "RATE_COLUMNS",
    "Entry",
    "Evaluate",
    "Ranking",
    "is_drawn_smooth",
    "over_time",
    "residuals_chart",
]

_SAMPLES = Path(__file__).parent / "samples"


@prodemog.hookimpl
def fit() -> list[object]:
    return [prodemog.Family(prodemog.Curve, method_of, CurveContract), *CURVES]


@prodemog.hookimpl
def assess() -> list[object]:
    return [RANKING]


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Sample(
            "italy-1960",
            "Annual fertility rates, Italy 1960 (Petrioli 2000, Table 16).",
            _SAMPLES / "italy-1960.DOC",
        ),
        prodemog.Sample(
            "italy-1930-1965",
            "Annual fertility rates, Italy, every fifth year (Petrioli 1996, Table 7).",
            _SAMPLES / "italy-1930-1965.csv",
        ),
    ]
