"""What the formats for reading say about a result, besides its rows."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from prodemog_core import Result, Table


def spread(table: Table) -> Table | None:
    """The lowest, median and highest of each figure, if the table has figures."""
    columns = {name: table[name] for name in table.columns if name not in table.labels}
    ranges = {
        name: np.percentile(column[np.isfinite(column)], [0, 50, 100])
        for name, column in columns.items()
        if column.dtype.kind in "if" and np.isfinite(column).any()
    }
    return Table({"": ["lowest", "median", "highest"], **ranges}, labels=[""]) if ranges else None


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
    return "; ".join(
        f"{name} = {_setting(value)}" for name, value in values.items() if value is not None
    )


def _setting(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{name}={_setting(item)}" for name, item in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(map(_setting, value))
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)
