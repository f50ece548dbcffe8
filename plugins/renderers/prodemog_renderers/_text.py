"""A result as text for a terminal: whole when it is small, and a readable digest when not."""

import re
import shutil
import sys
import textwrap

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Table

from ._digest import spread
from ._verify_report import report

_WIDEST = 100
_WHOLE_ROWS = 130
_FEW_SERIES = 30
_HEAD, _TAIL = 10, 5
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def as_text(result: prodemog.Result, options: prodemog.RenderOptions) -> str:
    """The table named in full, or else an overview of the result."""
    if options.table:
        return "\n".join([*_lines(result[options.table], fold=False), ""])
    if result.verb == "verify" and "collection" in result.summary:
        return report(result)
    shared = result.summary.shared_labels()
    heading = result.title + (f": {prodemog.describe(shared)}" if shared else "")
    parts = [[_harmless(heading)], _summary(result.summary.without(*shared))]
    unseen = []
    for name in result.tables:
        if name == "summary":
            continue
        # With many series the other tables are long, and building them would be wasted.
        table = result[name] if len(result.summary) <= _FEW_SERIES or name == result.main else None
        if table is None or (len(table) > _WHOLE_ROWS and name != result.main):
            unseen.append(name)
        elif len(table):
            parts.append([name, *_lines(table.without(*shared), name)])
    notes = [
        *result.notes,
        *([f"More tables: {', '.join(unseen)}. Show one with --table NAME."] if unseen else []),
    ]
    parts.append(
        [
            line
            for note in notes
            for line in textwrap.wrap(_harmless(note), _width(), subsequent_indent="  ")
        ]
    )
    return "\n\n".join("\n".join(part) for part in parts if part) + "\n"


def _width() -> int:
    on_screen = sys.stdout is not None and sys.stdout.isatty()
    return min(shutil.get_terminal_size().columns, _WIDEST) if on_screen else _WIDEST


def _harmless(text: str) -> str:
    return _CONTROL.sub(" ", text)


def _summary(table: Table) -> list[str]:
    if len(table) != 1:
        return _lines(table, "summary") + _spread(table)
    pairs = {
        _harmless(name): _harmless(cells[0]) for name, cells in table.texts().items() if cells[0]
    }
    width = max(map(len, pairs), default=0)
    return [f"  {name:<{width}}  {value}" for name, value in pairs.items()]


def _spread(table: Table) -> list[str]:
    """The range of each figure over all series, where only some rows are shown."""
    ranges = spread(table) if len(table) > _WHOLE_ROWS else None
    return [] if ranges is None else ["", f"Over all {len(table):,} series", *_lines(ranges)]


def _lines(table: Table, name: str = "", fold: bool = True) -> list[str]:
    """A table's lines. Given its name, a long one is shortened; `fold` keeps them narrow."""
    hidden = 0 if not name or len(table) <= _WHOLE_ROWS else len(table) - _HEAD - _TAIL
    shown = table.take(np.r_[:_HEAD, -_TAIL:0]) if hidden else table
    columns = {}
    for heading, cells in shown.texts().items():
        if any(cells):
            cells = [heading, *cells[:_HEAD], *["..."] * bool(hidden), *cells[_HEAD:]]
            is_text = table[heading].dtype == object
            width = max(map(len, cells))
            columns[heading] = [
                _harmless(c).ljust(width) if is_text else _harmless(c).rjust(width) for c in cells
            ]
    keys = [key for key in columns if key in table.labels or key == "age"]
    panels = _panels(columns, keys) if fold else [list(columns)]
    lines = []
    for panel in panels:
        lines += [
            *(
                "  " + "  ".join(row).rstrip()
                for row in zip(*(columns[key] for key in panel), strict=True)
            ),
            "",
        ]
    return lines[:-1] + [f"  {hidden:,} more rows; --table {name} shows all."] * bool(hidden)


def _panels(columns: dict[str, list[str]], keys: list[str]) -> list[list[str]]:
    """Split columns too wide for a terminal into panels, each of which repeats the keys."""
    panels: list[list[str]] = [[]]
    for name in columns:
        width = sum(len(columns[each][0]) + 2 for each in (*panels[-1], name))
        if width > _width() and set(panels[-1]) - set(keys) and name not in keys:
            panels.append([key for key in keys if key in panels[0]])
        panels[-1].append(name)
    return panels
