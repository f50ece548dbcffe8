"""From Python objects, and from any rows of typed cells, to a Sheet."""

import datetime
import decimal
import io
import itertools
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog

from .._words.ages import group_of
from .._words.names import heading
from .._words.texts import NoTableError
from .body import Body
from .collecting import column_of
from .header import find_header
from .sheet import CELLS_AT_ONCE, Cell, Column, Sheet, text_of
from .window import Window

_HOW = 'Give the ages too, such as {"age": [15, 20, 25], "rate": [0.02, 0.1, 0.12]}.'


def sheet_of_object(value: Any, window: Window) -> Sheet:
    """The table in a frame, a dict, a list of rows or an array."""
    library = type(value).__module__.partition(".")[0]
    if isinstance(value, prodemog.Result):
        raise prodemog.ProdemogError('A result has several tables. Give one: result["NAME"].')
    if isinstance(value, prodemog.Table):
        return _of_columns([(name, value[name]) for name in value.columns])
    if library == "polars" and hasattr(value, "lazy"):
        return _of_columns([(each.name, each.to_numpy()) for each in value.lazy().collect()])
    if hasattr(value, "reset_index"):
        return _of_columns(_pandas_columns(value))
    if isinstance(value, np.ndarray) and value.dtype.names:
        return _of_columns([(name, value[name]) for name in value.dtype.names])
    if isinstance(value, Mapping):
        return _of_mapping(value)
    if not _is_sequence(value):
        raise prodemog.ProdemogError(
            f"Data cannot be read from {type(value).__name__}. Give a path, a dict of columns, "
            "a list of rows, an array, or a pandas or polars frame."
        )
    rows = list(value)
    if rows and all(isinstance(row, Mapping) for row in rows):
        names = dict.fromkeys(name for row in rows for name in row)
        return _of_columns([(name, [row.get(name) for row in rows]) for name in names])
    if not rows or not all(map(_is_sequence, rows)):
        raise prodemog.ProdemogError(f"These values have no ages. {_HOW}")
    return sheet_of_rows(rows, window)


def sheet_of_rows(rows: Iterable[Iterable[Any]], window: Window) -> Sheet:
    """The table in rows of typed cells, below any titles."""
    cells = ([v if type(v) in (float, str) else _cell(v) for v in row] for row in rows)
    numbered = enumerate(itertools.islice(cells, window.last), start=1)
    head = list(itertools.islice(numbered, window.head))
    texts = [[text_of(cell) for cell in row] if n > window.first else [] for n, row in head]
    width = max((n + 1 for row in texts for n, text in enumerate(row) if text), default=0)
    if window.columns == slice(None):  # An empty margin is no column.
        margin = min((n for row in texts for n, text in enumerate(row) if text), default=0)
        window = attrs.evolve(window, columns=slice(margin, None))
    header = find_header([[*row, *[""] * width][:width] for row in texts], window)
    if header is None:
        raise NoTableError(
            "No table of figures was found. (A formula has a figure only once a spreadsheet "
            "program has saved it.)"
        )
    body = Body(header, None, window)
    body.add_rows(head[header.end :])
    while batch := list(itertools.islice(numbered, CELLS_AT_ONCE // body.width)):
        body.add_rows(batch)
    return body.sheet()


def _is_sequence(value: Any) -> bool:
    if isinstance(value, str | bytes | Mapping | set | frozenset | io.IOBase):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, np.float32):  # 0.1, and not 0.10000000149.
        value = float(str(value))
    if isinstance(value, numbers.Real | decimal.Decimal):
        return float(value) if value == value else ""
    if isinstance(value, datetime.date | np.datetime64):
        return str(value)[:10]
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None or str(value) == "<NA>" else str(value)


def _pandas_columns(frame: Any) -> list[tuple[Any, Any]]:
    """A frame's or a series' columns, after its index unless that merely counts the rows."""
    if frame.ndim == 1:
        frame = frame.to_frame(name=frame.name if isinstance(frame.name, str) else "value")
    index, unnamed = frame.index, list(frame.columns) == list(range(min(frame.shape[1], 9)))
    columns = [("" if unnamed else name, column.to_numpy()) for name, column in frame.items()]
    counts_rows = type(index).__name__ == "RangeIndex" and not index.name and index.start == 0
    if counts_rows and index.step == 1:
        return columns
    levels = enumerate(index.names)
    return [(name or "", index.get_level_values(n).to_numpy()) for n, name in levels] + columns


def _of_mapping(mapping: Mapping[Any, Any]) -> Sheet:
    """Columns by name; or values by age or year, alone or under the name of each column."""
    values = list(mapping.values())
    if values and all(isinstance(each, Mapping) for each in values):
        keys = list(dict.fromkeys(key for each in values for key in each))
        columns = [(name, [each.get(key) for key in keys]) for name, each in mapping.items()]
        return _of_columns([("", keys), *columns])
    if not any(map(_is_sequence, values)):
        names = [text_of(_cell(key)) for key in mapping]
        for role, test in (("age", group_of), ("year", lambda name: heading(name).year)):
            if names and all(map(test, names)):
                return _of_columns([(role, names), ("value", values)])
    return _of_columns(_flattened({name: _array(each) for name, each in mapping.items()}))


def _array(value: Any) -> Any:
    if hasattr(value, "__array__"):
        return np.asarray(value)
    try:
        return np.array(list(value) if _is_sequence(value) else value, dtype=object)
    except ValueError:
        raise prodemog.ProdemogError("The rows of an array must be equally long.") from None


def _flattened(arrays: dict[Any, Any]) -> list[tuple[Any, Any]]:
    """Columns from single values, flat arrays, and arrays of series x ages (or years)."""
    shape = max((array.shape for array in arrays.values()), key=len, default=()) or (1,)
    if len(shape) == 2:
        roles = {name: heading(text_of(_cell(name))).role for name in arrays}
        axis = "age" if "age" in roles.values() else "year"
        flat = [name for name, array in arrays.items() if array.ndim == 1 and roles[name] != axis]
        arrays = arrays | {name: arrays[name][:, None] for name in flat}
        if not flat and shape[0] > 1:
            arrays = {"series": np.arange(1, shape[0] + 1)[:, None]} | arrays
    for name, array in arrays.items():
        sizes = zip(array.shape[::-1], shape[::-1], strict=False)
        stretching = {1} if len(shape) == 2 else set()
        if len(shape) > 2 or any(own not in {size, *stretching} for own, size in sizes):
            shapes = ", ".join(f"{key} {each.shape}" for key, each in arrays.items() if each.ndim)
            raise prodemog.ProdemogError(
                f"'{name}' does not fit the other columns: {shapes}. Give columns of equal "
                "length, or values with a row for each series and a column for each age."
            )
    return [(name, np.broadcast_to(array, shape).ravel()) for name, array in arrays.items()]


def _of_columns(columns: Sequence[tuple[Any, Any]]) -> Sheet:
    if not columns or not len(columns[0][1]):
        raise prodemog.ProdemogError("There are no values to read.")
    lines = np.arange(1, len(columns[0][1]) + 1, dtype=np.int32)
    numbered = enumerate(columns, start=1)
    return Sheet([attrs.evolve(_column(*each), number=n) for n, each in numbered], lines)


def _column(name: Any, values: Any) -> Column:
    texts = (text_of(_cell(part)) for part in (name if isinstance(name, tuple) else [name]))
    parts = tuple(filter(None, texts))
    if isinstance(values, np.ndarray) and values.dtype.kind in "iuf":
        levels, codes = np.unique(values, return_inverse=True)
        levels = levels.astype(str) if levels.dtype == np.float32 else levels  # Keeps 0.1 so.
        return Column(" ".join(parts), levels.astype(float), codes.astype(np.int32), parts)
    return column_of(parts, [value if type(value) is str else _cell(value) for value in values])
