"""The look that the manual's printouts share: ruled tables, with fixed decimals."""

import functools
import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import PurePath
from typing import Any

import attrs

import prodemog_core as prodemog
from prodemog_core import Result, Table

_MARGIN = " " * 5
_GAP = 3


@attrs.frozen
class Column:
    """A printed column. A heading may have several lines; text and ages need no `decimals`."""

    heading: str
    values: Any
    decimals: int | None = None


@attrs.frozen
class Series:
    """One series of a result: its name, its row of the summary, and its rows of other tables."""

    name: str
    row: dict[str, Any]
    table: Callable[[str], Table]


def number(value: float | None, decimals: int) -> str:
    """A number to fixed decimals; a dash if it is missing."""
    if value is None or not math.isfinite(value):
        return "-"
    # Without its binary noise, a figure on a half rounds alike on every processor.
    return f"{float(f'{value:.13g}'):z.{decimals}f}"


def parameter(value: float | None, decimals: int) -> str:
    """As `number`, but with an exponent where fixed decimals would lose the digits."""
    if value and not 1e-3 <= abs(value) < 1e9:
        return f"{value:.6E}"
    return number(value, decimals)


def ruled(columns: Sequence[Column], over: Sequence[tuple[str, int]] = ()) -> list[str]:
    """A table between rules. `over` has titles that each stand above some columns."""
    headings = [column.heading.split("\n") for column in columns]
    depth = max(map(len, headings))
    cells = [
        [*heading, *[""] * (depth - len(heading)), *_cells(column)]
        for heading, column in zip(headings, columns, strict=True)
    ]
    height = max(map(len, cells))
    widths = [max(map(len, column)) + _GAP for column in cells]
    padded = [column + [""] * (height - len(column)) for column in cells]
    rows = ["".join(map(str.rjust, row, widths))[_GAP - 1 :] for row in zip(*padded, strict=True)]
    rule = "_" * (sum(widths) - _GAP + 2)
    remaining = iter(widths)
    spans = "".join(title.center(sum(itertools.islice(remaining, count))) for title, count in over)
    top = [rule, spans, rule] if over else [rule]
    return [_MARGIN + line for line in (*top, *rows[:depth], rule, *rows[depth:], rule)]


def _cells(column: Column) -> list[str]:
    if column.decimals is None:
        texts = (f"{each:g}" if isinstance(each, float) else each for each in column.values)
        return ["" if text is None else str(text) for text in texts]
    return [number(value, column.decimals) for value in column.values]


def side_by_side(columns: Sequence[Column]) -> list[Column]:
    """The columns folded in two, the second half of the rows beside the first."""
    half = (len(columns[0].values) + 1) // 2
    parts = (slice(half), slice(half, None))
    return [
        attrs.evolve(column, values=column.values[part]) for part in parts for column in columns
    ]


def indicators(rows: Sequence[tuple[str, str, str]]) -> list[str]:
    """Lines of the form "NAME = value   meaning", aligned."""
    names, values = (max(len(row[k]) for row in rows) for k in (0, 1))
    return [
        f"{_MARGIN}{name:<{names}} = {value:<{values}}   {meaning}" for name, value, meaning in rows
    ]


def heading(title: str, result: Result) -> list[str]:
    """A printout's title, and the files that it was made from."""
    inputs = result.provenance.get("inputs", ())
    files = dict.fromkeys(PurePath(each["name"]).name for each in inputs)
    return [title, *([f"data file used: {', '.join(files)}"] if files else []), ""]


def remark(row: dict[str, Any], word: str = "Remark") -> list[str]:
    """The line for a series' remark, if it has one."""
    return [f"{_MARGIN}{word}: {row['remark']}."] if row.get("remark") else []


def names(table: Table) -> list[str]:
    """The name of each row's series."""
    return [prodemog.describe({label: row[label] for label in table.labels}) for row in table]


def per_series(
    lines_of: Callable[[Series, Result], Iterable[str]],
) -> Callable[[Result], Iterator[str]]:
    """A printout that is nothing but the lines of each series in turn."""
    return lambda result: for_each_series(result, lambda series: lines_of(series, result))


def for_each_series(result: Result, lines_of: Callable[[Series], Iterable[str]]) -> Iterator[str]:
    """The lines of each series in turn. One that was not computed gets its reason instead."""
    grouped: dict[str, tuple[list[str], dict[tuple[Any, ...], Table]]] = {}

    def rows_of(row: dict[str, Any], name: str) -> Table:
        if name not in grouped:
            shared = [label for label in result.summary.labels if label in result[name]]
            parts = result[name].groups(shared)
            grouped[name] = shared, {tuple(labels.values()): rows for labels, rows in parts}
        shared, by_labels = grouped[name]
        return by_labels.get(tuple(row[label] for label in shared), result[name].take(slice(0)))

    for position, (name, row) in enumerate(zip(names(result.summary), result.summary, strict=True)):
        if position:
            yield from ("", "")
        if row.get("problem"):
            yield f"{name}: not computed: {row['problem']}."
        else:
            yield from lines_of(Series(name, row, functools.partial(rows_of, row)))
