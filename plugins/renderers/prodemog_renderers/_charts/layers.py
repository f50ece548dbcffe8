"""A chart's figures: its series, and for each the traces of its bars, points, lines and bands."""

from collections.abc import Sequence
from typing import Any, Literal

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Chart, Result, Table, first_year, last_year

from .._naming import SEXES, Labels, Names, is_place, is_time
from .style import sex_in

Kind = Literal["bars", "points", "line", "band", "shade"]
Rows = NDArray[np.intp]

_PLAINER = {**SEXES, "theoretical": "fitted"}


@attrs.frozen(eq=False)
class Series:
    """One series' labels, and its rows in the chart's table."""

    labels: Labels
    rows: Rows

    def only(self, columns: Sequence[str]) -> Labels:
        """Its labels in these columns."""
        return {column: self.labels[column] for column in columns}


@attrs.frozen(eq=False)
class Trace:
    """One layer of one series. A band lies between `y` and `upper`."""

    name: str
    rows: Rows
    x: Array
    y: Array
    upper: Array


@attrs.frozen(eq=False)
class Sheet:
    """A table by series. Labels beyond the chart's own split a series into named parts."""

    table: Table
    x: Array
    by: tuple[str, ...]
    parts: dict[tuple[Any, ...], list[tuple[str, Rows]]]


@attrs.frozen(eq=False)
class Layer:
    """A column that a chart declares, and how it is drawn."""

    kind: Kind
    column: str
    name: str
    sheet: Sheet
    y: Array
    upper: Array

    @property
    def sex(self) -> str | None:
        """The sex that its name or its column speaks of."""
        return sex_in(self.name) or sex_in(self.column)

    @property
    def is_empty(self) -> bool:
        """Whether no series has a value."""
        return bool(np.isnan(self.y).all())

    def traces(self, series: Series) -> list[Trace]:
        """The parts of a series that have any value here."""
        parts = self.sheet.parts.get(tuple(series.labels[name] for name in self.sheet.by), ())
        return [
            Trace(name or self.name, rows, self.sheet.x[rows], self.y[rows], self.upper[rows])
            for name, rows in parts
            if not np.isnan(self.y[rows] + self.sheet.x[rows]).all()
        ]


class Figures:
    """What a chart has to draw. Where x is text, it is a position in `categories`."""

    def __init__(self, result: Result, chart: Chart, names: Names) -> None:
        self.table, self._chart, self._names = result[chart.table], chart, names
        labels = tuple(name for name in self.table.labels if name != chart.x)
        self.by = labels if chart.by is None else chart.by
        self.series = [
            Series(dict(zip(self.by, key, strict=True)), rows)
            for key, rows in _groups(self.table, self.by).items()
        ]
        self.categories: dict[Any, int] = {}
        self._own = self._sheet(self.table, ())
        self._lines = self._own
        if chart.line_table and chart.line_table != chart.table:
            lines = result[chart.line_table]
            self._lines = self._sheet(lines, [n for n in lines.labels if n not in self.table])
        level = result.options.get("confidence")
        self._limits = f"{level:g}% limits" if isinstance(level, int | float) else "limits"
        declared: dict[Kind, Sequence[str]] = {
            "shade": [chart.shade] if chart.shade else [],
            "bars": chart.bars, "points": chart.points, "line": chart.lines, "band": chart.bands,
        }  # fmt: skip
        self.layers = [self._layer(kind, c) for kind, columns in declared.items() for c in columns]

    def _layer(self, kind: Kind, column: str) -> Layer:
        legend = self._chart.legend
        low, high = (f"{column}_lower", f"{column}_upper") if kind == "band" else (column, column)
        is_line = kind in ("line", "band") and low in self._lines.table
        sheet = self._lines if is_line else self._own
        name = legend.get(column, column.replace("_", " "))
        if kind == "band":
            is_named = column not in self._chart.lines + self._chart.points + self._chart.bars
            is_named &= column in legend or len(self._chart.bands) > 1
            name = legend.get(low, name if is_named else self._limits)
        y = _numbers(sheet.table, low)
        upper = _numbers(sheet.table, high) if kind == "band" else y
        return Layer(kind, column, _PLAINER.get(name, name), sheet, y, upper)

    def _sheet(self, table: Table, further: Sequence[str]) -> Sheet:
        by = tuple(name for name in self.by if name in table)
        x = self._positions(table[self._chart.x])
        parts: dict[tuple[Any, ...], list[tuple[str, Rows]]] = {}
        for key, rows in _groups(table, (*by, *further)).items():
            if is_time(self._chart.x):
                rows = rows[np.argsort(x[rows], kind="stable")]
            name = self._names.of([dict(zip(further, key[len(by) :], strict=True))])
            parts.setdefault(key[: len(by)], []).append((name, rows))
        return Sheet(table, x, by, parts)

    def _positions(self, column: NDArray[Any]) -> Array:
        if column.dtype.kind in "iuf" and not is_place(self._chart.x):
            return column.astype(float)
        cells = column.tolist()
        # A series that could not be computed has a row with no year.
        distinct = [cell for cell in dict.fromkeys(cells) if cell is not None]
        places: dict[Any, float]
        if all(type(cell) in (int, float) for cell in distinct) and not is_place(self._chart.x):
            places = {cell: cell for cell in distinct}
        elif is_time(self._chart.x) and all(map(first_year, distinct)):
            # A period stands at its middle.
            places = {c: ((first_year(c) or 0) + (last_year(c) or 0)) / 2 for c in distinct}
        else:
            places = {c: self.categories.setdefault(c, len(self.categories)) for c in distinct}
        return np.array([places.get(cell, np.nan) for cell in cells], dtype=float)


def _numbers(table: Table, column: str) -> Array:
    values = table[column].astype(float)
    return np.where(np.isfinite(values), values, np.nan)


def _groups(table: Table, by: Sequence[str]) -> dict[tuple[Any, ...], Rows]:
    """The rows of each series, found run by run: a long table has far more rows than runs."""
    starts = np.arange(len(table)) == 0
    for name in by:
        starts[1:] |= table[name][1:] != table[name][:-1]
    firsts = np.flatnonzero(starts)
    cells = [[None if c != c else c for c in table[name][firsts].tolist()] for name in by]
    runs: dict[tuple[Any, ...], list[Rows]] = {}
    for run, (first, end) in enumerate(zip(firsts, [*firsts[1:], len(table)], strict=False)):
        runs.setdefault(tuple(column[run] for column in cells), []).append(np.arange(first, end))
    return {key: np.concatenate(parts) for key, parts in runs.items()}
