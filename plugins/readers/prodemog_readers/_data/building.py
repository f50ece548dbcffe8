"""From a grid to the data type that it holds."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog

from .._long.grid import Grid
from .._long.recipes import Recipe
from .._long.series import Aliases, typed
from .._words.texts import Caution
from .fertility import fertility, maternity, of_women, parities
from .life_tables import life_tables
from .screening import blanked, fail_negative, refuse_if_all_faulty
from .tabulations import ends_of, in_units
from .units import Context, risks, sex_ratios

Fields = dict[str, Any]
_UNPAIRED = (prodemog.Trend, prodemog.Fertility, prodemog.Parities)


@attrs.frozen
class Table:
    """A sheet's selected series, ready to be built. `unmatched` counts labels that none has.

    The grid's labels are called by their roles, and some have `own_names` in the data.
    """

    recipe: Recipe
    grid: Grid
    context: Context
    aliases: Aliases
    own_names: dict[str, str]
    title: str
    unmatched: int

    @property
    def warns(self) -> bool:
        """Whether something may have been lost."""
        return any(getattr(note, "warning", "") for note in self.context.notes)


def build(table: Table) -> prodemog.Data:
    """The data, with a note on each decision that was taken for them."""
    kind, grid, context = table.recipe.kind, table.grid, table.context
    if issubclass(kind, prodemog.Fertility | prodemog.LifeTable) and len(grid.groups) < 2:
        refuse_if_all_faulty(grid)
        raise prodemog.ProdemogError(f"The {kind.kind} need figures at two ages or more.")
    if issubclass(kind, prodemog.Fertility):
        grid = of_women(grid, context.notes)
    elif grid.reached.any() and kind is not prodemog.LifeTable:
        note = "The ages are those reached during the year, and are read as completed years"
        context.notes.append(Caution(f"{note}.", f"{note}. That is right only at the year's end."))
    if kind is prodemog.Population and (mirrored := grid.mirrored).any():
        grid.main[mirrored] *= -1
        context.notes.append(
            f"The counts of {grid.some(mirrored)} are all negative, as for drawing a pyramid, and "
            "are read as positive."
        )
    fields, others = getattr(kind, "fields", {}), getattr(kind, "signed_others", False)
    signed = [r for r in grid.values if (fields[r].signed if r in fields else others)]
    fail_negative(grid, list(grid.values) if kind is prodemog.Migration else signed)
    blanked(grid, *grid.values.values())
    common: Fields = {"title": table.title, **_named(grid, table)}
    data: prodemog.Data
    if kind is prodemog.LifeTable:
        data = life_tables(grid, context, **common)
    elif issubclass(kind, prodemog.Tabulation):
        columns = _with_sums(in_units(grid, kind, context), table)
        data = kind.of(grid.ages, columns, ends_of(grid.groups), **common)
    else:
        own = _FIELDS[kind](grid, context)
        blanked(grid, own["values"])
        own["values"].flags.writeable = False  # Spares the data a copy.
        data = kind(**own, **common)
    if grid.faulty.any():
        first = grid.faults[grid.faulty.argmax()]
        context.notes.append(Caution(f"Not read: {grid.some(grid.faulty)}, where {first}."))
    notes = tuple(dict.fromkeys([*context.notes, *data.notes]))
    return attrs.evolve(data, notes=notes, faults=grid.faults if grid.faulty.any() else None)


def _named(grid: Grid, table: Table) -> Fields:
    """The labels under the names that they keep, each with its role as another name."""
    own = {r: n for r, n in table.own_names.items() if r in grid.labels and n not in grid.labels}
    others = {n: each for n, each in table.aliases.get("", {}).items() if n in grid.labels}
    labels = {own.get(name, name): column for name, column in grid.labels.items()}
    # Beside the sex, the file's words for it would keep a method from pairing males with females.
    written = table.aliases.get("sex") if issubclass(table.recipe.kind, _UNPAIRED) else None
    if written and "sex" in grid.labels and ("sex" in own or others.get("sex") == ("series",)):
        sexes, name = labels.pop("sex", grid.labels["sex"]), own.pop("sex", "series")
        texts = [written.get(sex, (sex or "",))[0] for sex in sexes]
        words, which = np.unique(texts, return_inverse=True)
        labels |= {name: typed(words.tolist())[which], "sex": sexes}
        others.pop("sex", None)
    aliases = {own.get(n, n): each for n, each in table.aliases.items() if n in grid.labels}
    others = {n: each for n, each in others.items() if n not in own}
    others |= {name: (role,) for role, name in own.items()}
    return {"labels": labels, "aliases": aliases | ({"": others} if others else {})}


def _with_sums(columns: dict[str, prodemog.Array], table: Table) -> dict[str, prodemog.Array]:
    """A type's columns. A total that a long file lacks is the sum of its further columns."""
    fields = getattr(table.recipe.kind, "fields", {})
    parts = [values for role, values in columns.items() if role not in fields]
    for name in table.recipe.uses:
        note = f"No row is a total, so '{name}' is the sum of the {len(parts)} given"
        table.context.notes.append(Caution(f"{note}.", f"{note}. They must cover all, once each."))
    return {name: np.sum(parts, axis=0) for name in table.recipe.uses} | columns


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
    short = np.isnan(grid.main[:, -1])
    if "open_ended" in grid.values:
        return fields | {"open_ended": (grid.values["open_ended"] == 1).any(axis=1)}
    is_open = grid.open_at >= 0
    if not is_open.any() and last.form != "open":
        # A series whose rows simply end sooner has a last age of its own.
        is_open = (~short | ~grid.given[:, -1]) & (last.form == "single")
        if is_open.any():
            context.notes.append(f"The last age, {last}, is taken to hold all older people too.")
    if (cut := short & ~is_open & ~grid.faulty).any():
        note = f"The count at age {last} is missing for {grid.some(cut)}"
        context.notes.append(Caution(f"{note}.", f"{note}, whose oldest people are left out."))
    return fields | {"open_ended": is_open}


def _per_series(grid: Grid, role: str) -> prodemog.Array:
    """A figure that is repeated on each of a series' rows, or given on one."""
    high, low = np.fmax.reduce(grid.values[role], 1), np.fmin.reduce(grid.values[role], 1)
    if (wrong := (high != low) & ~grid.faulty).any():
        raise prodemog.ProdemogError(
            f"Column {grid.names[role]} needs one value for each series, but for "
            f"{grid.some(wrong)} it is missing or varies with age."
        )
    if role == "q0" and (high > 1).any():
        raise prodemog.ProdemogError(
            f"q0 is a probability, not {high.max():g}; did you mean {high.max() / 1000:g}?"
        )
    return np.where(grid.faulty, 0, high)


def _survival_ratios(grid: Grid, context: Context) -> Fields:
    return _by_age(grid, context) | {
        "values": risks(grid, "ratio", context),
        "births": _per_series(grid, "birth_ratio"),
        "q0": _per_series(grid, "q0"),
    }


def _trend(grid: Grid, context: Context) -> Fields:
    used = np.flatnonzero(~np.isnan(grid.main).all(axis=0))
    if empty := len(grid.groups) - len(used):
        context.notes.append(f"Years without any figure are left out: {empty}.")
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
