"""The columns of a file that count exits: deaths by cause, or closures by reason."""

import numpy as np

from prodemog_core import Array, ProdemogError, Tabulation

# Sums, and what a life table prints beside its counts.
_NO_EXITS = {
    "total",
    "all",
    "all causes",
    "all reasons",
    "lx",
    "dx",
    "px",
    "tx",
    "ex",
    "n",
    "width",
}


def exits_of(
    data: Tabulation, wanted: tuple[str, ...] | None, flag: str
) -> tuple[list[str], Array]:
    """The names chosen by the option `flag`, or else all; and their series × exits × points."""
    offered = {name.casefold(): name for name in data.columns if name not in data.fields}
    usual = [name for key, name in offered.items() if key not in _NO_EXITS]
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
