"""What a column means. A method declares its own, and meanings.toml has the shared ones."""

import functools
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import attrs

Role = Literal["figure", "constant", "diagnostic", "axis", "key", "search"]


@attrs.frozen
class Meaning:
    """A column's `meaning` and `unit`. Where one is declared, a pair or a bare text will do.

    By `role`, an "axis" (age) or a "key" says which row this is, a "constant" or a "diagnostic"
    is shown after the figures, and the path of a "search" is no part of a result. To `replay`, a
    figure below its `floor` has only the digits that the floor has.
    """

    meaning: str
    unit: str = ""
    role: Role = "figure"
    floor: float = 0.0


Declared = Mapping[str, Meaning | str | tuple[str, ...]]


def as_meanings(declared: Declared) -> dict[str, Meaning]:
    """Meanings by "column", by "table.column", or by "table.*" for a table's other columns."""
    given: dict[str, Any] = {k: (v,) if isinstance(v, str) else v for k, v in declared.items()}
    return {k: v if isinstance(v, Meaning) else Meaning(*v) for k, v in given.items()}


@functools.cache
def _shared() -> dict[str, Any]:
    shared = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return shared | {"columns": {name: Meaning(*each) for name, each in shared["columns"].items()}}


def meaning_of(own: Mapping[str, Meaning], table: str, column: str, is_label: bool) -> Meaning:
    """The method's meaning, a shared one, or one that follows from an ending such as _lower."""
    found = own.get(f"{table}.{column}") or own.get(column) or _shared()["columns"].get(column)
    if is_label and not (found and found.role in ("key", "axis")):
        return Meaning("A label of the series, as the input gives it", role="key")
    stem, _, ending = column.rpartition("_")
    if not found and ending in _shared()["endings"]:
        root, (words, role) = meaning_of(own, table, stem, False), _shared()["endings"][ending]
        if root.meaning:
            return Meaning(f"{root.meaning}{words}", root.unit, role or root.role)
    return found or own.get(f"{table}.*", Meaning(""))
