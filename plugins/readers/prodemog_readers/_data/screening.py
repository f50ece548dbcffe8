"""What the selected series hold besides their ages, and which of them cannot be used."""

from collections.abc import Collection

import numpy as np

import prodemog_core as prodemog

from .._long.grid import Grid
from .._words.texts import Caution, sentence

_COUNTS = ("count", "exposure", "deaths", "births")


def without_totals(grid: Grid, notes: list[str]) -> tuple[Grid, prodemog.Array]:
    """The series that have figures, on the groups that they have, and each one's stated total."""
    forms = np.array([group.form for group in grid.groups])
    own = grid.ordinary
    rows = np.asarray(grid.given[:, own].any(axis=1) | grid.faulty)
    grid = grid if rows.all() else grid.take(rows)
    totals = np.fmax.reduce(grid.main[:, forms == "total"], axis=1, initial=np.nan)
    unknown = np.nansum(grid.main[:, forms == "unknown"], axis=1)
    if (unknown > 0).any():
        note = f"Figures of unknown {grid.along} are left out for {grid.some(unknown > 0)}"
        share = np.max(unknown / (unknown + np.nansum(grid.main[:, own], axis=1)))
        large = grid.role in _COUNTS and share > 0.001
        notes.append(Caution(f"{note}.", f"{note}: up to {share:.1%} of all." * bool(large)))
    grid = grid.at(np.flatnonzero(own & grid.given.any(axis=0)).tolist())
    refuse_if_all_faulty(grid)
    empty = np.asarray(np.isnan(grid.main).all(axis=1) & ~grid.faulty)
    if empty.all():
        whose = f" for {grid.some(empty)}" if grid.labels and len(grid) else ""
        raise prodemog.ProdemogError(f"Every value in {grid.names[grid.role]} is missing{whose}.")
    if not empty.any():
        return grid, totals - unknown
    notes.append(Caution(f"Series without any value are left out: {grid.some(empty)}."))
    return grid.take(~empty), (totals - unknown)[~empty]


def check_totals(grid: Grid, totals: prodemog.Array, notes: list[str]) -> None:
    """Say so if counts by age do not add up to the file's own totals."""
    if grid.role not in _COUNTS or len(totals) != len(grid):
        return
    found = np.abs(np.sum(grid.main, axis=1, where=~np.isnan(grid.main)))
    rounding = len(grid.groups) / 2 * (np.abs(totals) > 1000)
    if (off := (np.abs(found - np.abs(totals)) > 0.001 * found + rounding) & ~grid.faulty).any():
        row = int(off.argmax())
        whose = f"For {grid.some(off)}, the" if grid.labels else "The"
        sums = f"add up to {found[row]:,.0f}, but the total to {totals[row]:,.0f}"
        note = f"{whose} {grid.along}s {sums}."
        notes.append(Caution(note, f"{note} A group may be missing, or counted twice."))


def fail_negative(grid: Grid, signed: Collection[str]) -> None:
    """A negative figure is a fault of its series."""
    for role, values in grid.values.items():
        grid.fail(
            (values < 0) & (role not in signed),
            lambda row, at, role=role, values=values: (  # type: ignore[misc]
                f"the {role} {values[row, at]:g} at {grid.along} {grid.groups[at]} is negative"
            ),
        )


def refuse_if_all_faulty(grid: Grid) -> None:
    """With no series left to use, the first one's fault is the file's."""
    if len(grid) and grid.faulty.all():
        where = f"in {grid.name(0)}, " if grid.labels else ""
        raise prodemog.ProdemogError(sentence(where + grid.faults[0]))


def blanked(grid: Grid, *arrays: prodemog.Array | None) -> None:
    """Empty the rows of the series that have a fault."""
    refuse_if_all_faulty(grid)
    for array in arrays if grid.faulty.any() else ():
        if array is not None:
            array[grid.faulty] = np.nan
