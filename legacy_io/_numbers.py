"""Figures: from the text of a field, and into its columns."""

import math
import re
from collections.abc import Sequence

import numpy as np

from prodemog_core import Array

from ._layouts import Field
from ._records import NUMBER, Cell

_GROUPED = r"[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+(?:[{other}][0-9]*)?"
_THOUSANDS = {
    ",": re.compile(_GROUPED.format(mark=",", other=".")),
    ".": re.compile(_GROUPED.format(mark=".", other=",")),
}


def figures(rows: Sequence[Sequence[Cell]], fields: Sequence[Field], decimal: str | None) -> Array:
    """The figures in rows of cells, as they are written."""
    counts = [cell for row in rows for cell in row] if fields[0].count else []
    thousands = _thousands_mark(counts, decimal)
    return np.array(
        [[_figure(*pair, thousands) for pair in zip(row, fields, strict=True)] for row in rows]
    )


def _thousands_mark(cells: Sequence[Cell], decimal: str | None) -> str | None:
    """The mark that groups thousands in these counts, if one does."""
    for mark, grouped in _THOUSANDS.items():
        marked = [cell for cell in cells if mark in cell.text]
        if not marked or decimal == {",": "comma", ".": "point"}[mark]:
            continue
        groups = [cell.text for cell in marked if grouped.fullmatch(cell.text)]
        if decimal or any(len(text) > 7 or text == f"100{mark}000" for text in groups):
            return mark
        if mark == "," and len(groups) == len(marked):
            raise marked[0].fault(
                "may have a decimal comma or a thousands separator. "
                "Say which mark is decimal: --decimal comma, or --decimal point."
            )
    return None


def _figure(cell: Cell, field: Field, thousands: str | None) -> float:
    text = cell.text
    if thousands and thousands in text:
        if not _THOUSANDS[thousands].fullmatch(text):
            raise cell.fault(f"is not a number where '{thousands}' separates thousands.")
        text = text.replace(thousands, "")
    text = text.replace(",", ".")
    if text[0] in "-−" and NUMBER.fullmatch(text[1:]):
        raise cell.fault("is negative. Correct it.")
    if not NUMBER.fullmatch(text) or text.count(".") > 1 or math.isinf(figure := float(text)):
        raise cell.fault("is not a number. Correct it.")
    if figure > field.most:
        raise cell.fault(f"is above {field.most:g}, the most that this field can be. Correct it.")
    return figure


def written(figure: float, field: Field, *, to_the_edge: bool = False) -> str | None:
    """A figure in its field's columns, or None if it does not fit them.

    It gets the usual decimals, and more where it needs them, as long as a space stays before it.
    That space is given up for a whole part that needs it or, `to_the_edge`, for a last digit.
    """
    if not 0 <= round(figure, 6) <= field.most:
        return None
    best = f"{figure:z.0f}"
    exact = _same(best, figure)
    for decimals in range(1, field.width):
        if exact and decimals > field.decimals:
            break
        text = f"{figure:z.{decimals}f}"
        completes = to_the_edge and not exact and _same(text, figure)
        if len(text) < field.width + completes:
            best, exact = text, _same(text, figure)
    return best.rjust(field.width) if len(best) <= field.width else None


def _same(text: str, figure: float) -> bool:
    return math.isclose(float(text), figure, rel_tol=1e-13)
