"""A plugin's own type from a grid: its columns in their declared units, and its groups' ends."""

import re

import numpy as np

import prodemog_core as prodemog

from .._long.grid import Grid
from .._words.ages import Group
from .._words.names import heading
from .._words.texts import Caution
from .units import Context

Declared = type[prodemog.Tabulation]


def may_hold_ratios(field: prodemog.Field) -> bool:
    """Whether a field is declared to hold rates or shares, always or at the user's choice."""
    words = f"{field.unit} {field.meaning}".lower()
    return bool(re.search(r"proportion|percent|probability|\bper\b", words))


def holds_counts(kind: Declared, name: str) -> bool:
    """Whether a column holds numbers of people or events. Survivors may have any radix."""
    if (field := kind.fields.get(name)) is None:
        return not kind.signed_others
    is_counted = field.unit not in ("", "years") and heading(name).role != "lx"
    return is_counted and not may_hold_ratios(field)


def in_units(grid: Grid, kind: Declared, context: Context) -> dict[str, prodemog.Array]:
    """The columns per person, or in persons, where their names or the user give another unit."""
    columns, told = dict(grid.values), False
    for name, values in grid.values.items():
        field, says = kind.fields.get(name, prodemog.Field("")), grid.says[name]
        per = says.per
        if "percent" in field.unit:
            # The method takes percentages, which it knows by their size.
            per = None if per == 100 and (values > 1).any() else per
        elif context.per and may_hold_ratios(field):
            per, told = context.per, True
        if per and per > 1:
            columns[name] = (values / per).round(15)
            context.notes.append(f"Figures in {grid.names[name]} are read as per {per}.")
        # A lone column keeps its unit, as does the population in another file that it goes with.
        elif says.scale > 1 and len(columns) > 1:
            columns[name] = (values * says.scale).round(6)
            context.notes.append(f"Figures in {grid.names[name]} are multiplied by {says.scale}.")
    if context.per and not told:
        # It is no error, since the option may be meant for another of the command's files.
        note = f"--per is not applied to the {kind.kind}."
        advice = "If they need it, put the unit in the columns' names, as in 'NAME (per 1000)'."
        context.notes.append(Caution(note, f"{note} {advice}"))
    return columns


def ends_of(groups: list[Group]) -> prodemog.Array:
    """Where each group ends: as it states, or else where the next starts."""
    starts = np.array([group.start for group in groups])
    following = np.append(starts[1:], 2 * starts[-1] - starts[-2] if len(starts) > 1 else np.inf)
    stated = [np.inf if group.form == "open" else group.end for group in groups]
    return np.where(stated, stated, following)
