"""The columns of a file that count exits: deaths by cause, or closures by reason."""

from typing import Any

import numpy as np

from prodemog_core import Array, Problems, ProdemogError, Tabulation

_SUMS = {"total", "all", "all causes", "all reasons"}
_OF_A_LIFE_TABLE = {"lx", "dx", "px", "tx", "ex", "n", "width"}


def fail_at(problems: Problems, data: Tabulation, wrong: Any, reason: str) -> None:
    """Fail the series that are `wrong` at an age or month. The reason has {} for the first."""
    first = data.starts[wrong.argmax(axis=1)]
    problems.add(wrong.any(axis=1), lambda row: reason.replace("{}", f"{first[row]:g}"))


def exits_of(
    data: Tabulation, wanted: tuple[str, ...] | None, flag: str
) -> tuple[list[str], Array]:
    """The names chosen by the option `flag`, or else all; and their series × exits × points."""
    offered = {name.casefold(): name for name in data.columns if name not in data.fields}
    usual = [name for key, name in offered.items() if key not in _SUMS | _OF_A_LIFE_TABLE]
    for name in wanted or ():
        if name.strip().casefold() not in offered:
            has = f"Its columns for {flag} are: {', '.join(usual)}." if usual else "Add one."
            raise ProdemogError(f"{data.source} has no column '{name}'. {has}")
    names = list(dict.fromkeys(offered[name.strip().casefold()] for name in wanted or ())) or usual
    if not names:
        raise ProdemogError(
            f"{data.source} needs a column of figures for each of its {flag.lstrip('-')}, to the "
            f"right of the {data.by}."
        )
    return names, np.stack([data.columns[name] for name in names], axis=1)
