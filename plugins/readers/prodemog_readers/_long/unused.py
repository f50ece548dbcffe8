"""The columns that became neither figures nor labels, and whether anything is lost with them."""

import re
from typing import Any

import numpy as np

from .._cells.sheet import Column
from .._words.names import heading_of, hint_of
from .._words.texts import Caution, quoted
from .grid import Grid
from .layout import Layout
from .table import Long

# What a saved table of ours has beside the figures that another method takes.
_OF_A_RESULT = re.compile(r"\w+_(lower|upper|error)|standard_\w+|observed|theoretical|equivalent")


def unused(long: Long, layout: Layout, grid: Grid) -> list[str]:
    """The note on columns of unknown meaning. Figures get a warning, unless they are redundant."""
    used = {each.position for each in layout.figures}
    columns = [
        column
        for n, column in enumerate(long.sheet.columns)
        if layout.roles[n] is None and n not in used and column.sample
        if column.name and column.name not in grid.labels
    ]
    if not columns:
        return []
    note = f"Columns not used: {quoted((column.name for column in columns), most=4)}."
    figures = [column for column in columns if column.is_numeric and _is_telling(column, long)]
    if not figures or any(each.given for each in layout.figures) or _add_up(figures, long):
        return [note]
    names = quoted((column.name for column in figures), most=4)
    warning = f"The figures in {names} are not used, since their meaning is not known."
    return [Caution(note, warning)]


def unpaired(long: Long, layout: Layout) -> list[str]:
    """A warning of columns that were understood, but are of no series' year or sex."""
    used = {part.column for part in long.parts}
    columns = (long.sheet.columns[each.position] for each in layout.figures)
    if not (names := quoted(dict.fromkeys(c.name for c in columns if c not in used), most=4)):
        return []
    note = f"The figures in {names} are not used"
    return [Caution(f"{note}.", f"{note}, since the other columns are not of their year or sex.")]


def _is_telling(column: Column, long: Long) -> bool:
    """Whether figures are more than a code, a count of the rows, or a share or limit of others."""
    if _OF_A_RESULT.fullmatch(column.name):
        return False
    loose = heading_of([column.name], loosely=True)
    if hint_of(column.name) == "other" or loose.per == 100 or len(column.levels) < 2:
        return False
    values = long.numbers.of(column, "rate")
    if (np.diff(values) == 1).all() or not np.nansum(np.abs(values)):
        return False
    # Down the ages, a code is the same within each series, or at each age of them all.
    down, several = long.points.any(), long.series.any()
    keys: list[Any] = [long.series] * bool(down) + [long.points] * bool(down and several)
    return not any((column.codes == _first_by(key, column)).all() for key in keys)


def _first_by(key: Any, column: Column) -> Any:
    first = np.zeros(int(key.max()) + 1, dtype=column.codes.dtype)
    first[key] = column.codes
    return first[key]


def _add_up(columns: list[Column], long: Long) -> bool:
    """Whether these columns are the parts of one that is used, or the sum of those."""

    def total(some: list[Column]) -> Any:
        return np.nansum([long.numbers.of(c, "rate", slice(1000)) for c in some], axis=0)

    used = list(dict.fromkeys(part.column for part in long.parts))
    sums = [total(used), *(total([column]) for column in used[:20])]
    return any(np.allclose(total(columns), each, rtol=0.002, atol=1e-9) for each in sums)
