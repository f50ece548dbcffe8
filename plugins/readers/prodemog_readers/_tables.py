"""One sheet through the stages: stated or guessed meanings, the long table, and the selection."""

import contextlib
from typing import NamedTuple

import attrs
import numpy as np

import prodemog_core as prodemog

from ._cells.sheet import Sheet
from ._data.age_scheme import on_one_scheme
from ._data.building import Table
from ._data.open_groups import fail_early_open_ages, fail_short_columns, without_wide_groups
from ._data.screening import check_totals, without_totals
from ._data.tabulations import Declared
from ._data.units import Context
from ._guess.blocks import with_blocks
from ._guess.choosing import Chooser, axis_of
from ._guess.declared import claim
from ._guess.panels import with_panels
from ._guess.refusals import no_figures
from ._guess.roles import lay_out
from ._guess.titles import labels_in_titles, speaks_of_mothers, title_of, with_titled_ages
from ._long.grid import Grid
from ._long.layout import Layout, Request
from ._long.lengthening import country_aliases, lengthened
from ._long.numbers import Numbers
from ._long.recipes import Recipe, recipes_for
from ._long.rows import sort_rows
from ._long.table import Long
from ._long.unused import unpaired, unused
from ._profiles.stating import as_told, profile_of, stated
from ._words.ages import is_total
from ._words.names import Heading, heading, scale_of
from ._words.texts import COHORTS, NoTableError, quoted, squeezed
from ._words.vocabulary import ASIDE

_OF_WOMEN = (prodemog.Fertility, prodemog.Parities)


class Guess(NamedTuple):
    """One way to read a sheet. Its `numbers` go on adding to its `notes` as figures are read."""

    sheet: Sheet
    layout: Layout
    recipe: Recipe
    numbers: Numbers
    notes: list[str]


def table_of(sheet: Sheet, request: Request) -> Table:
    """The selected series of a wanted kind; failing that, of what the sheet does hold."""
    notes: list[str] = []
    sheet = as_told(sheet, request.options)
    if profile := profile_of(sheet, request.name):
        sheet = stated(sheet, profile, request, notes)
    sheet = with_blocks(with_panels(sheet))
    if not any(heading(column.name).role == "age" for column in sheet.columns):
        sheet = with_titled_ages(sheet)
    if request.kinds:
        return _table(sheet, *claim(sheet, request, notes), notes)
    # Unasked, a plugin's type takes only what the usual types leave unread, in whole or in part.
    try:
        usual = _table(sheet, None, request, [*notes])
    except prodemog.ProdemogError:
        return _table(sheet, *claim(sheet, request, notes), notes)
    with contextlib.suppress(prodemog.ProdemogError):
        if usual.warns and not (other := _table(sheet, *claim(sheet, request, notes), notes)).warns:
            return other
    return usual


def _table(
    sheet: Sheet, declared: tuple[Recipe, Layout] | None, request: Request, notes: list[str]
) -> Table:
    if declared:
        recipe, layout = declared
        if any(each.series and each.says.age for each in layout.figures):
            sheet = attrs.evolve(sheet, series="age")
        sheet, numbers = _with_figures(sheet, layout, recipe.along, request, notes)
    else:
        sheet, layout, recipe, numbers, notes = _best_guess(sheet, request, notes)
    long = lengthened(sheet, layout, recipe.along, numbers, notes)
    long = _without_repeats(long, request, recipe)
    if not long.names.keys() >= set(recipe.needs):
        raise no_figures(sheet, layout, request.kinds)
    return _selected(_with_titles(long, layout, recipe, request), layout, recipe, request, notes)


def _best_guess(sheet: Sheet, request: Request, notes: list[str]) -> Guess:
    """By the names as they stand; and if that gives nothing, or events alone, by their words."""
    try:
        strict = _guessed(sheet, request, [*notes], loosely=False)
    except NoTableError:
        with contextlib.suppress(prodemog.ProdemogError):
            return _guessed(sheet, request, [*notes], loosely=True)
        raise
    if strict.recipe.needs_partner:
        with contextlib.suppress(prodemog.ProdemogError):
            loose = _guessed(sheet, request, [*notes], loosely=True)
            return strict if loose.recipe.needs_partner else loose
    return strict


def _guessed(sheet: Sheet, request: Request, notes: list[str], loosely: bool) -> Guess:
    layout = lay_out(sheet, request, notes, loosely)
    ages = layout.column("age")
    over_time = {recipe.along for recipe in recipes_for(request.kinds)} == {"year"}
    if over_time and ages is not None and (totals := sheet.columns[ages].where(is_total)).any():
        notes.append("The rows for all ages together are read.")
        sheet = sheet.take(totals)
        layout = lay_out(sheet, request, notes, loosely)
    if not layout.figures:
        raise no_figures(sheet, layout, request.kinds)
    along = axis_of(sheet, layout, request.kinds)
    sheet, numbers = _with_figures(sheet, layout, along, request, notes)
    recipe, figures = Chooser(sheet, layout, request, along, numbers, notes).choose()
    if loosely:
        name = quoted([figures[0].name_in(sheet)])
        notes.append(f"Going by its words, {name} is read as {figures[0].role}.")
    # Figures that are not taken must not pass for labels.
    roles = list(layout.roles)
    for each in layout.figures:
        if roles[each.position] is None and (each.role != "value" or each.says != Heading()):
            roles[each.position] = "other"
    return Guess(sheet, Layout(roles, figures, layout.chosen), recipe, numbers, notes)


def _with_figures(
    sheet: Sheet, layout: Layout, along: str | None, request: Request, notes: list[str]
) -> tuple[Sheet, Numbers]:
    """The rows of the table proper, and the reader of their numbers."""
    positions = list(dict.fromkeys(each.position for each in layout.figures))
    kept = sort_rows(sheet, layout.column(along), along, positions, notes)
    if not kept.any():
        raise no_figures(sheet, layout, request.kinds)
    sheet = sheet if kept.all() else sheet.take(kept)
    # Figures that are not used still show which decimal mark the file has.
    positions += [n for n, role in enumerate(layout.roles) if role in ("other", "age")]
    first, *others = (sheet.columns[n] for n in positions)
    columns = [first, *(column for column in others if column.is_numeric)]
    return sheet, Numbers(sheet, columns, request.options.decimal, notes)


def _without_repeats(long: Long, request: Request, recipe: Recipe) -> Long:
    """The table less the labels that would keep a population's sexes, or its years, apart.

    Those are codes for the sex, where the sexes must pair, and asides that change with the sex or
    the year. One that is selected stays.
    """
    columns = long.labels

    def variety(*names: str) -> int:
        return len(set(zip(*(columns[name].tolist() for name in names), strict=True))) or 1

    other_names = long.aliases.get("", {})
    own = [name for name in columns if ASIDE not in other_names.get(name, ())]
    whose = [name for name in own if heading(name).role not in ("year", "sex")]
    asides = [name for name in columns if name not in own]
    repeats = [name for name in asides if variety(*whose, name) > variety(*whose)]
    if "sex" in columns and (request.pairs_sexes or issubclass(recipe.kind, prodemog.Tabulation)):
        others = (name for name in columns if name != "sex")
        repeats += [n for n in others if 1 < variety("sex") == variety(n) == variety("sex", n)]
    gone = {name for name in repeats if squeezed(name) not in map(squeezed, request.selection)}
    return attrs.evolve(long, labels={n: c for n, c in long.labels.items() if n not in gone})


def _is_of_women(sheet: Sheet, kind: type[prodemog.Data], request: Request) -> bool:
    """Whether a title's "women" or "females" are the mothers, whose children may have a sex."""
    fields = getattr(kind, "fields", {}).values()
    if any(field.unit == "women" for field in fields):
        return "sex" not in request.selection and speaks_of_mothers(sheet)
    return issubclass(kind, _OF_WOMEN)


def _with_titles(long: Long, layout: Layout, recipe: Recipe, request: Request) -> Long:
    """The table with the labels and the units that only its titles give."""
    stands_for = {"place": "country", "cohort": "year"}
    has = {stands_for.get(r or "", r) for r in (*layout.roles, *long.labels)} | {recipe.along}
    has |= {"sex"} if _is_of_women(long.sheet, recipe.kind, request) else set()
    has |= {"country"} if long.aliases.keys() - {"", "sex"} else set()
    added = {
        name: np.array([value] * len(long))
        for name, value in labels_in_titles(long.sheet, request.selection).items()
        if stands_for.get(name, name) not in has
    }
    leading = {"country": added.pop("country")} if "country" in added else {}
    says, role = long.says, recipe.needs[0]
    if len(says) == 1 and says[role].scale == 1 and role in ("count", "exposure"):
        says = {role: attrs.evolve(says[role], scale=scale_of(" ".join(long.sheet.wording())))}
    definition = request.options.age_definition
    return attrs.evolve(
        long,
        labels=leading | long.labels | added,
        aliases=long.aliases | country_aliases(leading),
        says=says,
        reached=np.full(len(long), definition == "reached") if definition else long.reached,
    )


def _selected(
    long: Long, layout: Layout, recipe: Recipe, request: Request, notes: list[str]
) -> Table:
    wanted, unmatched = long.selected(request.selection)

    def spread(grid: Grid, notes: list[str]) -> Grid:
        if issubclass(recipe.kind, prodemog.Tabulation):
            return _tabulated(grid, recipe.kind, request, notes)
        grid, totals = without_totals(grid, notes)
        if recipe.along == "age":
            sparse = recipe.kind is prodemog.Migration
            grid = on_one_scheme(grid, request.options.age_groups, notes, sparse)
        check_totals(grid, totals, notes)
        return grid

    grid, whole = spread(long.grid(wanted), notes), None
    if not wanted.all() and grid.role in ("rate", "qx", "mx"):
        with contextlib.suppress(prodemog.ProdemogError):
            whole = spread(long.sample(), [])
    notes += unused(long, layout, grid)
    notes += unpaired(long, layout) if issubclass(recipe.kind, prodemog.Tabulation) else []
    if "cohort" in map(str.lower, grid.labels):
        name = long.own_names.get("cohort")
        notes.append(COHORTS + f" Their year of birth is in '{name}'." * bool(name))
    context = Context(request.options, " ".join(long.sheet.wording()), notes, whole)
    own_names = {} if issubclass(recipe.kind, prodemog.Tabulation) else long.own_names
    return Table(recipe, grid, context, long.aliases, own_names, title_of(long.sheet), unmatched)


def _tabulated(grid: Grid, kind: Declared, request: Request, notes: list[str]) -> Grid:
    """The grid of a plugin's type on one set of groups."""
    # Where the first field is empty, another may still have a figure.
    values = {"": np.fmax.reduce([*grid.values.values()])} | grid.values
    grid = attrs.evolve(grid, values=values, names=grid.names | {"": grid.names[grid.role]})
    grid, _ = without_totals(grid, notes)
    if kind.by == "age":
        fail_short_columns(grid)
        grid = on_one_scheme(grid, request.options.age_groups, notes)
        fail_early_open_ages(grid, kind)
    else:
        grid = without_wide_groups(grid)
    return attrs.evolve(grid, values={role: own for role, own in grid.values.items() if role})
