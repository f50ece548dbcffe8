"""One table as CSV."""

import functools
import math
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog

_ROWS_AT_ONCE = 50_000
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def as_csv(result: prodemog.Result, options: prodemog.RenderOptions) -> str:
    """The table named, or the result's main one."""
    table = result[options.table or result.main]
    parts = [",".join(map(_cell, table.columns))]
    for first in prodemog.progress(range(0, len(table), _ROWS_AT_ONCE), "Writing"):
        columns = [_cells(table[name][first : first + _ROWS_AT_ONCE]) for name in table.columns]
        parts.append("\n".join(map(",".join, zip(*columns, strict=True))))
    return "\n".join([*parts, ""])


def _cells(column: NDArray[Any]) -> list[str]:
    values = column.tolist()
    if column.dtype.kind == "f":
        cells = list(map(repr, values))
        for missing in np.flatnonzero(~np.isfinite(column)):
            cells[missing] = ""
        return cells
    return list(map(functools.lru_cache(None, typed=True)(_cell), values))


def _cell(value: Any) -> str:
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return ""
    if not isinstance(value, str):
        return str(value).lower()
    # A spreadsheet would run text that looks like a formula; an apostrophe keeps it text.
    text = f"'{value}" if _FORMULA.match(value) else value
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
