"""What the formats for reading say about a result, besides its rows."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from prodemog_core import VERBS, Meaning, Method, Result, Table, methods

_ROLES = {"key": 0, "axis": 0, "figure": 1, "constant": 2, "diagnostic": 3, "search": 3}


def rank(meaning: Meaning) -> int:
    """Where a column stands for a reader: 0 names the row, then figures, constants, diagnostics."""
    return _ROLES[meaning.role]


def for_reading(result: Result, name: str) -> Table:
    """A table with its figures before its constants and diagnostics. Data as read stay so."""
    table, meanings = result[name], result.columns(name)
    if result.verb == "convert":
        return table
    order = sorted(table.columns, key=lambda column: rank(meanings[column]))
    return Table({column: table[column] for column in order}, table.labels, len(table))


def explained(meaning: Meaning) -> str:
    """A meaning with its unit."""
    words, unit = meaning.meaning, meaning.unit
    if not unit or unit in words.lower().split():
        return words
    return f"{words}, {unit}" if words.endswith(")") else f"{words} ({unit})"


def key(result: Result, name: str) -> dict[str, Meaning]:
    """The meanings of those columns of a table that need one, which labels do not."""
    labels, meanings = result[name].labels, result.columns(name)
    needed = (c for c in for_reading(result, name).columns if c not in labels)
    return {c: meanings[c] for c in needed if meanings[c].meaning and meanings[c].role != "key"}


def unasked(result: Result) -> list[str]:
    """The tables that a page shows without being asked, the summary and the main one first."""
    others = (name for name in result.tables if name not in result.details)
    return list(dict.fromkeys(["summary", result.main, *others]))


def course_label(result: Result) -> str | None:
    """The label of the years or cohorts, where the summary's rows follow a course through them."""
    dates = ("cohort", "year") if result.verb == "project" else ("cohort",)
    return next((name for name in result.summary.labels if name.lower() in dates), None)


def spread(result: Result, table: Table) -> Table | None:
    """The lowest, median and highest of each figure in a summary. Years ahead are not series."""
    if result.verb == "project" and course_label(result):
        return None
    columns = {name: table[name] for name in table.columns if name not in table.labels}
    ranges = {
        name: np.percentile(column[np.isfinite(column)], [0, 50, 100])
        for name, column in columns.items()
        if column.dtype.kind in "if" and np.isfinite(column).any()
    }
    return Table({"": ["lowest", "median", "highest"], **ranges}, labels=[""]) if ranges else None


def method_of(result: Result) -> Method | None:
    """The installed method that made a result."""
    return (methods(result.verb) if result.verb in VERBS else {}).get(result.method)


def origin(result: Result) -> list[tuple[str, str]]:
    """How a result was made, as named lines: method, options, inputs and versions."""
    lines = [("Method", f"{result.verb} {result.method}".strip())]
    lines.append(("Options", _settings(result.options)))
    for each in result.provenance.get("inputs", ()):
        lines += [
            (f"Input ({each['role']})" if "role" in each else "Input", each["name"]),
            ("SHA-256", each.get("sha256", "")),
            ("Read with", _settings(each.get("reading", {}))),
            ("Selection", "; ".join(map(_settings, each.get("selections", ())))),
        ]
    versions = result.provenance.get("versions", {})
    lines.append(("Versions", ", ".join(f"{name} {number}" for name, number in versions.items())))
    return [(name, text) for name, text in lines if text]


def _settings(values: Mapping[str, Any]) -> str:
    given = {name: value for name, value in values.items() if value is not None}
    return "; ".join(f"{name} = {_setting(value)}" for name, value in given.items())


def _setting(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{name}={_setting(item)}" for name, item in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(map(_setting, value))
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)
