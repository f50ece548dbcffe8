"""From a grid to the data type that it holds."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog

from ._fertility import fertility, maternity, parities
from ._grid import Grid
from ._life_tables import life_tables
from ._units import Context, risks, sex_ratios

Fields = dict[str, Any]


def build(kind: type[prodemog.Data], grid: Grid, context: Context, title: str) -> prodemog.Data:
    """The data, with a note on each decision that was taken for them."""
    common: Fields = {"labels": grid.labels, "title": title}
    data: prodemog.Data
    if kind is prodemog.LifeTable:
        data = life_tables(grid, context, **common)
        notes = tuple(dict.fromkeys([*context.notes, *data.notes]))
        return attrs.evolve(data, notes=notes)
    fields = _FIELDS[kind](grid, context)
    fields["values"].flags.writeable = False  # Spares the data a copy.
    return kind(**fields, **common, notes=tuple(dict.fromkeys(context.notes)))


def _by_age(grid: Grid, context: Context) -> Fields:
    ages = grid.ages
    if len(ages) > 1 and (ages % 1).any():
        starts = ages - (ages[1] - ages[0]) / 2
        if (starts % 1).any():
            raise prodemog.ProdemogError(
                f"The age {ages[ages % 1 > 0][0]:g} is neither a completed year nor the middle of "
                "an even group. Give the age at which each group starts."
            )
        context.notes.append("The ages are read as the mid-points of their groups.")
        ages = starts
    return {"ages": ages, "values": grid.main}


def _population(grid: Grid, context: Context) -> Fields:
    fields, last = _by_age(grid, context), grid.groups[-1]
    if (mirrored := grid.mirrored).any():
        fields["values"] = np.where(mirrored[:, None], np.abs(grid.main), grid.main)
        context.notes.append(
            f"The counts of {grid.some(mirrored)} are all negative, as for drawing a pyramid, and "
            "are read as positive."
        )
    short = np.isnan(grid.main[:, -1])
    if "open_ended" in grid.values:
        return fields | {"open_ended": (grid.values["open_ended"] == 1).any(axis=1)}
    is_open = grid.open_ended
    if is_open is None:
        is_open = ~short & (last.form == "single")
        if is_open.any():
            context.notes.append(f"The last age, {last}, is taken to hold all older people too.")
    if (cut := short & ~is_open).any():
        context.notes.append(
            f"The count at age {last} is missing for {grid.some(cut)}, whose oldest people are "
            "therefore left out."
        )
    return fields | {"open_ended": is_open}


def _per_series(grid: Grid, role: str) -> prodemog.Array:
    """A figure that is repeated on each of a series' rows, or given on one."""
    high, low = np.fmax.reduce(grid.values[role], 1), np.fmin.reduce(grid.values[role], 1)
    if (wrong := high != low).any():
        raise prodemog.ProdemogError(
            f"Column {grid.names[role]} needs one value for each series, but for "
            f"{grid.some(wrong)} it is missing or varies with age."
        )
    if role == "q0" and (high > 1).any():
        raise prodemog.ProdemogError(
            f"q0 is a probability, not {high.max():g}; did you mean {high.max() / 1000:g}?"
        )
    return np.asarray(high)


def _survival_ratios(grid: Grid, context: Context) -> Fields:
    return _by_age(grid, context) | {
        "values": risks(grid, "ratio", context),
        "births": _per_series(grid, "birth_ratio"),
        "q0": _per_series(grid, "q0"),
    }


def _trend(grid: Grid, context: Context) -> Fields:
    used = np.flatnonzero(~np.isnan(grid.main).all(axis=0))
    if len(used) < len(grid.groups):
        context.notes.append(
            f"Years without any figure are left out: {len(grid.groups) - len(used)}."
        )
    grid = grid.at(used.tolist())
    return {"years": grid.ages, "values": grid.main}


_FIELDS: dict[type[prodemog.Data], Callable[[Grid, Context], Fields]] = {
    prodemog.Fertility: fertility,
    prodemog.Maternity: maternity,
    prodemog.Parities: lambda grid, context: (
        _by_age(grid, context) | {"values": parities(grid, context)}
    ),
    prodemog.Population: _population,
    prodemog.Migration: _by_age,
    prodemog.SurvivalRatios: _survival_ratios,
    prodemog.Stationary: lambda grid, context: (
        _by_age(grid, context) | {"q0": _per_series(grid, "q0")}
    ),
    prodemog.Trend: _trend,
    prodemog.SexRatios: lambda grid, context: {"values": sex_ratios(grid, context)},
}
