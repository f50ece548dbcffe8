"""Each life table's own open age: where its ages end, or its figures run out."""

import attrs
import numpy as np

from prodemog_core import Array

from .._long.grid import Grid, Places
from .._words.ages import Group
from .._words.texts import Caution
from .counts import pooled

# From this age on any gap ends a table. From the younger one, only figures that never resume do.
_OLD, _OLD_ENOUGH = 80, 60
# An open group that starts younger than this, or lives longer, decides much of life expectancy.
_USUAL_OPEN_AGE, _LONG_LIFE = 85, 9


def closed(grid: Grid, notes: list[str]) -> Grid:
    """The grid with `open_at` for every series, and no figures above it.

    Where the open group has no figure either, the life table estimates its rate.
    """
    basis, last = grid.role, grid.groups[-1]
    goes_on = {"ex", "Tx"} & {r for r, own in grid.values.items() if (own[:, -1] > 0).any()}
    all_die = basis == "qx" and np.isin(grid.main[:, -1], (1, 1000, 100_000)).all()
    if last.form == "range" and basis in ("mx", "qx", "deaths") and not goes_on and not all_die:
        notes.append(f"The last group, {last}, is closed, so an open group {last.end:g}+ follows.")
        grid = grid.with_group(Group("open", last.end))
    elif last.form == "range":
        notes.append(f"The last group, {last}, is taken as open.")
    own = np.where(grid.open_at < 0, len(grid.groups) - 1, grid.open_at)
    if basis == "Lx":
        return attrs.evolve(grid, open_at=np.full(len(grid), len(grid.groups) - 1))
    if basis == "deaths":
        grid, own = _with_empty_top_pooled(grid, own, notes)
    ends = _last_usable(grid, own)
    if (short := (ends < own) & ~grid.faulty & (grid.groups[-1] == last)).any():
        ages = grid.ages[ends[short]]
        span = f"{ages.min():g}" + f" to {ages.max():g}" * bool(np.ptp(ages))
        whose = grid.some(short)
        notes.append(Caution(f"The figures of {whose} run out, so the table is closed at {span}."))
    above = np.arange(len(grid.groups)) > ends[:, None]
    if basis == "deaths":
        _note_deaths_without_people(grid, ends, notes)
    values = {role: np.where(above, np.nan, each) for role, each in grid.values.items()}
    return attrs.evolve(grid, values=values, open_at=ends).at(range(max(ends.max(), 1) + 1))


def doubt_bare_last_age(grid: Grid, mx: Array, notes: list[str]) -> None:
    """A last rate whose age is a bare 80 may be that of 80-84. Say so where it matters."""
    last = grid.groups[-1]
    if last.form != "single" or last.start < _OLD_ENOUGH or {"ex", "Tx"} & grid.values.keys():
        return
    end = 2 * last.start - grid.ages[-2:][0]
    if end < _USUAL_OPEN_AGE or ((mx[:, -1] > 0) & (mx[:, -1] < 1 / _LONG_LIFE)).any():
        note = f"The last age, {last}, is taken as the open group {last}+."
        closed_group = Group("range", last.start, end)
        remedy = f"If it is, give --recode {last}={last}+; if not, --recode {last}={closed_group}."
        notes.append(Caution(note, f"{note} {remedy}"))


def _with_empty_top_pooled(grid: Grid, own: Places, notes: list[str]) -> tuple[Grid, Places]:
    """Where nobody is exposed at the top, the open group starts at the last age with anybody."""
    people = grid.values[grid.at_risk]
    later = np.cumsum(np.nan_to_num(people)[:, ::-1], axis=1)[:, ::-1]
    within = np.arange(len(grid.groups)) <= own[:, None]
    empty = (people == 0) & ((grid.ages >= _OLD) | (later == 0)) & within
    rows = empty.any(axis=1) & (empty.argmax(axis=1) > 1)
    if not rows.any():
        return grid, own
    ends = np.where(rows, empty.argmax(axis=1) - 1, own)
    notes.append(Caution(f"For {grid.some(rows)}, ages with nobody exposed join the open group."))
    counts = {role: pooled(grid.values[role], ends) for role in ("deaths", grid.at_risk)}
    return attrs.evolve(grid, values=grid.values | counts), ends


def _last_usable(grid: Grid, own: Places) -> Places:
    basis, every, places = grid.role, np.arange(len(grid)), np.arange(len(grid.groups))
    known = ~np.isnan(grid.main + (grid.values[grid.at_risk] if basis == "deaths" else 0))
    gaps = ~known & (places <= own[:, None])
    first = gaps.argmax(axis=1)
    resumes = (known & (places > first[:, None])).any(axis=1)
    is_old = grid.ages[first] >= np.where(resumes, _OLD, _OLD_ENOUGH)
    ends = gaps.any(axis=1) & is_old & (first > 1)
    ends &= (first < own) | (basis != "qx")
    # The row before the gap may be the open group itself.
    singles = np.array([group.form == "single" for group in grid.groups])
    is_open = (basis == "lx") | (~grid.given[every, first] & singles[first - 1] & ~resumes)
    if basis == "qx":
        is_open |= np.isin(grid.main[every, first - 1], (1, 100_000))
    if "ex" in grid.values and basis != "mx":
        is_open |= ~np.isnan(grid.values["ex"][every, first - 1])
    found = np.where(ends, first - is_open, own)
    if basis == "mx":  # Rates of 0 just before they run out rest on a person or two.
        usable = (grid.main > 0) | (grid.ages < _OLD)
        last = np.max(np.where(usable & (places < first[:, None]), places, 0), axis=1)
        found = np.where(ends & ~is_open, last + 1, found)
    return np.asarray(found)


def _note_deaths_without_people(grid: Grid, ends: Places, notes: list[str]) -> None:
    top = np.arange(len(grid.groups)) >= ends[:, None]
    unexposed = np.isnan(grid.values[grid.at_risk][np.arange(len(grid)), ends])
    if (lost := unexposed & (np.nansum(grid.main * top, axis=1) > 0) & ~grid.faulty).any():
        note = f"From age {grid.ages[ends[lost]].min():g} there are deaths but no exposures"
        warning = f"{note}, so mortality there is extrapolated, for {grid.some(lost)}."
        notes.append(Caution(f"{note}.", warning))
