"""Rounding a column for people to read."""

import math
from typing import Any

import numpy as np

from .arrays import Column

_DIGITS = 6


def readable(column: Column, aligned: bool) -> list[str]:
    """A column's cells as text. `aligned` numbers share their decimals where that loses little."""
    cells = column.tolist()
    if column.dtype.kind != "f" or not aligned:
        return [_cell(cell) for cell in cells]
    sizes = np.abs(column[np.isfinite(column) & (column != 0)])
    largest = sizes.max() if sizes.size else 1.0
    if len(column) <= 8 and (not 1e-3 <= largest < 1e11 or (sizes < largest / 1e3).any()):
        return [_cell(cell) for cell in cells]
    if not 1e-4 <= largest < 1e11:
        return [f"{cell:.{_DIGITS - 1}e}" if math.isfinite(cell) else "" for cell in cells]
    most = max(_DIGITS - 1 - max(math.floor(math.log10(largest)), -2 if largest >= 1e-3 else -4), 0)
    exact = (d for d in range(most) if np.allclose(sizes.round(d), sizes, rtol=1e-12, atol=0))
    decimals = next(exact, most)
    return [_fixed(cell, decimals) for cell in cells]


def _fixed(number: float, decimals: int) -> str:
    if not math.isfinite(number):
        return ""
    return f"{number:.1e}" if 0 < abs(number) < 0.5 * 10.0**-decimals else f"{number:.{decimals}f}"


def _cell(cell: Any) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.{_DIGITS}g}" if math.isfinite(cell) else ""
    return "" if cell is None else str(cell)
