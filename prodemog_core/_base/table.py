"""Table: named columns of equal length."""

import html
import importlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .arrays import Column, as_column
from .errors import ProdemogError, unknown
from .readable import readable

_PREVIEW_ROWS, _PREVIEW_HTML_ROWS = 10, 40


class Table:
    """Named columns of equal length. Those in `labels` say which series a row belongs to.

    A missing number is NaN, and missing text is None. `len` counts the rows.
    """

    def __init__(
        self, columns: Mapping[str, Any], labels: Sequence[str] = (), length: int | None = None
    ) -> None:
        arrays = {name: as_column(values) for name, values in columns.items()}
        lengths = {len(array) for array in arrays.values() if array.ndim}
        if length is not None:
            lengths.add(length)
        if len(lengths) > 1 or any(array.ndim > 1 for array in arrays.values()):
            shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
            raise ProdemogError(f"The columns of a table must be flat and equally long: {shapes}.")
        self._length = lengths.pop() if lengths else min(len(arrays), 1)
        self._columns = {
            name: array if array.ndim else np.full(self._length, array[()], dtype=array.dtype)
            for name, array in arrays.items()
        }
        self.labels = tuple(labels)

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns, in order."""
        return tuple(self._columns)

    def __len__(self) -> int:
        return self._length

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self.rows())

    def __getitem__(self, name: str) -> Column:
        if name not in self._columns:
            raise unknown("column", str(name), self._columns)
        return self._columns[name]

    def __repr__(self) -> str:
        columns = self.take(slice(_PREVIEW_ROWS)).texts()
        widths = [max(map(len, [name, *cells])) for name, cells in columns.items()]
        rows = [columns, *zip(*columns.values(), strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)).rstrip() for row in rows]
        return "\n".join(lines + [f"... {len(self):,} rows in all"] * (len(self) > _PREVIEW_ROWS))

    def _repr_html_(self) -> str:
        columns = self.take(slice(_PREVIEW_HTML_ROWS)).texts()
        rows = [("th", columns), *(("td", row) for row in zip(*columns.values(), strict=True))]
        lines = ("".join(f"<{tag}>{html.escape(c)}</{tag}>" for c in row) for tag, row in rows)
        more = f"<p>{len(self):,} rows in all</p>" * (len(self) > _PREVIEW_HTML_ROWS)
        return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>{more}"

    def rows(self) -> list[dict[str, Any]]:
        """The rows as dicts of plain Python values, with None for what is missing."""
        cells = [_plain(column) for column in self._columns.values()]
        rows = zip(*cells, strict=True) if cells else [()] * len(self)
        return [dict(zip(self._columns, row, strict=True)) for row in rows]

    def texts(self) -> dict[str, list[str]]:
        """Each column as people read it: numbers rounded alike, and nothing where missing."""
        # Parameters differ in size from row to row, so each needs its own digits.
        aligned = "parameter" not in self
        return {name: readable(column, aligned) for name, column in self._columns.items()}

    def take(self, rows: Any) -> "Table":
        """The rows at a list of positions, in a slice, or under a mask."""
        picked = range(len(self))[rows] if isinstance(rows, slice) else np.asarray(rows)
        is_mask = isinstance(picked, np.ndarray) and picked.dtype == bool
        columns = {name: column[rows] for name, column in self._columns.items()}
        return Table(columns, self.labels, int(np.sum(picked)) if is_mask else len(picked))

    def beside(self, /, **columns: Any) -> "Table":
        """This table with further columns, each a value a row or one value for all."""
        # A label that a user's file happens to call "tfr" must not be lost under a result.
        names = {name: f"input_{name}" if name in columns else name for name in self._columns}
        kept = {names[name]: column for name, column in self._columns.items()}
        return Table(kept | columns, [names[name] for name in self.labels], len(self))

    def expand(self, /, **columns: Any) -> "Table":
        """A long table: each row repeated along arrays that broadcast to (rows, points)."""
        arrays = {name: as_column(values) for name, values in columns.items()}
        shape = np.broadcast_shapes((len(self), 1), *(array.shape for array in arrays.values()))
        own = {name: column.repeat(shape[1]) for name, column in self._columns.items()}
        repeated = Table(own, self.labels, len(self) * shape[1])
        return repeated.beside(**{k: np.broadcast_to(v, shape).ravel() for k, v in arrays.items()})

    def as_labels(self) -> "Table":
        """This table with every column as a label."""
        return Table(self._columns, self.columns, len(self))

    def shared_labels(self) -> dict[str, Any]:
        """The labels that have one value in all rows, with that value."""
        values = {name: set(self[name].tolist()) for name in self.labels}
        return {name: distinct.pop() for name, distinct in values.items() if len(distinct) == 1}

    def without(self, *names: str) -> "Table":
        """This table less the named columns, where it has them."""
        kept = {name: column for name, column in self._columns.items() if name not in names}
        return Table(kept, [name for name in self.labels if name in kept], len(self))

    def groups(self, by: Sequence[str] | None = None) -> list[tuple[dict[str, Any], "Table"]]:
        """Each distinct set of labels (or of the columns `by`) with its rows, in order."""
        names = self.labels if by is None else by
        if not names:
            return [({}, self)]
        positions: dict[tuple[Any, ...], list[int]] = {}
        for position, key in enumerate(zip(*(_plain(self[name]) for name in names), strict=True)):
            positions.setdefault(key, []).append(position)
        tables = {key: self.take(np.array(rows)) for key, rows in positions.items()}
        return [(dict(zip(names, key, strict=True)), table) for key, table in tables.items()]

    @staticmethod
    def stack(tables: Sequence["Table"]) -> "Table":
        """The tables one below another. A column that some lack is missing there."""
        labels = list(dict.fromkeys(name for table in tables for name in table.labels))
        names = dict.fromkeys([*labels, *(name for table in tables for name in table.columns)])
        columns = {name: _stacked(tables, name) for name in names}
        return Table(columns, labels, sum(map(len, tables)))

    def to_pandas(self) -> Any:
        """A pandas DataFrame. pandas must be installed."""
        return _library("pandas").DataFrame(self._columns)

    def to_polars(self) -> Any:
        """A polars DataFrame. polars must be installed."""
        columns = {k: v.tolist() if v.dtype == object else v for k, v in self._columns.items()}
        return _library("polars").DataFrame(columns, strict=False, nan_to_null=True)


def _plain(column: Column) -> list[Any]:
    if column.dtype.kind == "f" and not np.isfinite(column).all():
        column = np.where(np.isfinite(column), column.astype(object), np.array(None))
    cells: list[Any] = column.tolist()
    return cells


def _stacked(tables: Sequence[Table], name: str) -> Column:
    kinds = {table[name].dtype.kind for table in tables if name in table}
    gaps = any(name not in table for table in tables)
    numeric = kinds <= set("iuf") and ("f" in kinds or not gaps)
    if numeric or (kinds == {"b"} and not gaps):
        parts = [table[name] if name in table else np.full(len(table), np.nan) for table in tables]
        return np.concatenate(parts)
    cells = [_plain(table[name]) if name in table else [None] * len(table) for table in tables]
    return np.array([cell for part in cells for cell in part], dtype=object)


def _library(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ProdemogError(f"{name} is not installed: pip install {name}.") from None
