"""A result as text for a terminal: whole when it is small, and a readable digest when not."""

import itertools
import re
import shutil
import sys
import textwrap
from typing import Any

import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Result, Table

from ._digest import course_label, explained, for_reading, key, rank, spread, unasked
from ._naming import Names
from ._suggestions import suggestions
from ._verify_report import report

_WIDEST = 100
# A screen and a half. Tables other than the summary and the main one are shown while they fit.
_PAGE = 76
_WHOLE_ROWS, _WHOLE_OTHER_ROWS = 130, 72
_WHOLE_AGES, _FEW_AGES = 60, 25
# A longer value is a sentence, which needs no meaning beside it.
_SHORT = 24
_FEW_SERIES = 30
_FEW_YEARS = 25
_HEAD, _TAIL = 10, 5
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def as_text(result: Result, options: prodemog.RenderOptions) -> str:
    """The table named in full, or else an overview of the result."""
    if options.table:
        return "\n".join([*_lines(result[options.table], fold=False), ""])
    if result.verb == "verify" and "collection" in result.summary:
        return report(result)
    shared = result.summary.shared_labels()
    heading = ": ".join(filter(None, [result.title, Names(result).heading(shared)]))
    notes = [line for note in result.notes for line in _wrapped("", note, "  ")]
    if result.verb == "convert" and "data" in result.data:
        notes += map(_harmless, suggestions(result.data["data"]))
    told: set[tuple[str, str]] = set()
    summary = _every_fifth_year(result, for_reading(result, "summary").without(*shared))
    parts = {"summary": _summary(result, summary, told)}
    for name in unasked(result)[1:]:
        room = _PAGE - len(notes) - sum(len(part) + 1 for part in parts.values())
        # With many series the other tables are long, and building them would be wasted.
        if name != result.main and (len(summary) > _FEW_SERIES or room < 4):
            continue
        table, own = for_reading(result, name).without(*shared), set(told)
        below = _key(result, name, table, own)
        most = _WHOLE_AGES if name == result.main else room - len(below) - 2
        most = _WHOLE_ROWS if result.verb == "convert" else most
        lines = [name, *_table(table, name, most), *below]
        is_readable = len(table) <= _WHOLE_OTHER_ROWS or _is_by_year_of_age(table)
        if name == result.main or (len(lines) <= room and is_readable):
            parts[name], told = (lines, own) if len(table) else ([], told)
    if unseen := [name for name in result.tables if name not in parts]:
        more = f"More tables: {', '.join(unseen)}. Show one with --table NAME."
        notes += _wrapped("", more, "  ")
    blocks = [[_harmless(heading)], *parts.values(), notes]
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _width() -> int:
    on_screen = sys.stdout is not None and sys.stdout.isatty()
    return min(shutil.get_terminal_size().columns, _WIDEST) if on_screen else _WIDEST


def _harmless(text: str) -> str:
    return _CONTROL.sub(" ", text)


def _wrapped(lead: str, text: str, indent: str = "") -> list[str]:
    """Text after a `lead`, in lines that hang below its start."""
    width, hanging = max(_width(), len(lead) + 30), indent or " " * len(lead)
    lines = textwrap.wrap(_harmless(text), width, initial_indent=lead, subsequent_indent=hanging)
    return lines or [lead.rstrip()]


def _every_fifth_year(result: Result, table: Table) -> Table:
    """Of a long course by single years, the ends and every fifth year, if they are few enough."""
    label = course_label(result)
    if label is None or label not in table or len(table) <= _FEW_YEARS:
        return table
    years = np.array([year if isinstance(year, int) else -1 for year in table[label].tolist()])
    follows = np.diff(years) == 1
    kept = (years % 5 == 0) | ~np.r_[False, follows] | ~np.r_[follows, False]
    return table.take(kept) if kept.sum() <= _WHOLE_ROWS else table


def _summary(result: Result, table: Table, told: set[tuple[str, str]]) -> list[str]:
    if len(table) != 1:
        if len(table) > _WHOLE_ROWS:
            table = table.without(*(c for c, m in result.columns().items() if m.role == "search"))
        shown = _lines(table, "summary")
        if len(table) < (rows := len(result.summary)):
            shown.append(f"  Every fifth year; --table summary shows all {rows:,} rows.")
        return [*shown, *_spread(result, table), *_key(result, "summary", table, told)]
    meanings = result.columns("summary")
    values = {name: _harmless(cells[0]) for name, cells in table.texts().items() if cells[0]}
    left = max(map(len, values), default=0)
    middle = max((len(value) for value in values.values() if len(value) <= _SHORT), default=0)
    lines: list[str] = []
    for _, names in itertools.groupby(values, lambda name: max(rank(meanings[name]), 1)):
        lines += [""] * bool(lines)
        for name in names:
            lead, words = f"  {_harmless(name):<{left}}  ", explained(meanings[name])
            if len(values[name]) > _SHORT:
                lines += _wrapped(lead, values[name])
            else:
                lines += _wrapped(f"{lead}{values[name]:<{middle}}  ", words)
                told.add((name, words))
    return lines


def _key(result: Result, name: str, table: Table, told: set[tuple[str, str]]) -> list[str]:
    """What a table's columns mean, but for those `told` of already, to which these are added."""
    words = {
        column: explained(meaning)
        for column, meaning in key(result, name).items()
        if column in table
        and _has_values(table[column])
        and (column, explained(meaning)) not in told
    }
    told.update(words.items())
    if words and len(table) > _WHOLE_ROWS:
        # A table that had to be shortened gets its key run together, to save lines too.
        return ["", *_wrapped("  ", " ".join(f"{c} = {text}." for c, text in words.items()))]
    width = max(map(len, words), default=0)
    leads = {column: f"  {_harmless(column):<{width}}  " for column in words}
    return [""] * bool(words) + [line for c in words for line in _wrapped(leads[c], words[c])]


def _has_values(column: NDArray[Any]) -> bool:
    if column.dtype == object:
        return any(cell not in (None, "") for cell in column.tolist())
    return column.dtype.kind != "f" or bool(np.isfinite(column).any())


def _is_by_year_of_age(table: Table) -> bool:
    """Whether a table is one series, by single years of age."""
    has_ages = "age" in table and table["age"].dtype.kind in "if"
    return has_ages and bool((np.diff(table["age"]) == 1).all())


def _table(table: Table, name: str, most: int) -> list[str]:
    """A table's lines. One series by single years, if over `most` rows, shows every fifth."""
    if len(table) <= max(most, _FEW_AGES) or not _is_by_year_of_age(table):
        return _lines(table, name, whole=max(most, _WHOLE_OTHER_ROWS))
    ages = table["age"]
    kept = (ages // 1 % 5 == 0) | (ages < 5)
    kept[[0, -1]] = True
    which = "From 5 on, every" if ages[0] < 4 else "Every"
    more = f"  {which} fifth age; --table {name} shows all {len(table):,} rows."
    return [*_lines(table.take(kept), name), more]


def _spread(result: Result, table: Table) -> list[str]:
    """The range of each figure over all series, where only some rows are shown."""
    ranges = spread(result, table) if len(table) > _WHOLE_ROWS else None
    return [] if ranges is None else ["", f"Over all {len(table):,} series", *_lines(ranges)]


def _lines(table: Table, name: str = "", fold: bool = True, whole: int = _WHOLE_ROWS) -> list[str]:
    """A table's lines. Given its name, a long one is shortened; `fold` keeps them narrow."""
    hidden = 0 if not name or len(table) <= whole else len(table) - _HEAD - _TAIL
    shown = table.take(_telling_rows(table)[np.r_[:_HEAD, -_TAIL:0]]) if hidden else table
    columns = {}
    for heading, cells in shown.texts().items():
        if any(cells):
            cells = [heading, *cells[:_HEAD], *["..."] * bool(hidden), *cells[_HEAD:]]
            align = str.ljust if table[heading].dtype == object else str.rjust
            width = max(map(len, cells))
            columns[heading] = [align(_harmless(cell), width) for cell in cells]
    keys = [heading for heading in columns if heading in table.labels or heading == "age"]
    panels = _panels(columns, keys) if fold else [list(columns)]
    lines = []
    for panel in panels:
        rows = zip(*(columns[each] for each in panel), strict=True)
        lines += ["  " + "  ".join(row).rstrip() for row in rows]
        lines.append("")
    return lines[:-1] + [f"  {hidden:,} more rows; --table {name} shows all."] * bool(hidden)


def _telling_rows(table: Table) -> NDArray[np.int_]:
    """The rows whose ends stand for a long table: by age, those with figures, if enough have."""
    others = [table[name] for name in table.columns if name not in (*table.labels, "age")]
    if "age" in table and others and all(column.dtype.kind == "f" for column in others):
        filled = np.flatnonzero(np.isfinite(others).any(axis=0))
        if len(filled) > _HEAD + _TAIL:
            return filled
    return np.arange(len(table))


def _panels(columns: dict[str, list[str]], keys: list[str]) -> list[list[str]]:
    """Split columns too wide for a terminal into panels, each of which repeats the keys."""
    panels: list[list[str]] = [[]]
    for name in columns:
        width = sum(len(columns[each][0]) + 2 for each in (*panels[-1], name))
        if width > _width() and set(panels[-1]) - set(keys) and name not in keys:
            panels.append([each for each in keys if each in panels[0]])
        panels[-1].append(name)
    return panels
