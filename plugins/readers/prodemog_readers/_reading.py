"""From a Sheet to data: the steps that every format shares."""

import attrs
import numpy as np

import prodemog_core as prodemog

from ._age_scheme import on_one_scheme
from ._building import build
from ._choosing import Chooser, axis_of, no_figures
from ._column_names import heading, squeezed
from ._column_roles import Layout, lay_out
from ._declared import declared_among, lay_out_declared, read_declared
from ._figures import Figures
from ._grid import Grid, build_grid
from ._numbers import Numbers
from ._recipes import Kinds, Recipe, recipes_for
from ._rows import sort_rows, with_sections
from ._sheet import Sheet, quoted
from ._titles import labels_in_titles, title_of
from ._units import Context
from ._vocabulary import MEASURES

_OF_WOMEN = (prodemog.Fertility, prodemog.Parities)


def read_sheet(sheet: Sheet, options: prodemog.ReadOptions, kinds: Kinds) -> prodemog.Data:
    """The data of a wanted kind; failing that, what the sheet does hold, for the core to name."""
    sheet = with_sections(sheet)
    own = declared_among(kinds)
    usual = tuple(kind for kind in kinds if kind not in own)
    found, refusals = [], []
    for kind in own:
        notes: list[str] = []
        try:
            layout = lay_out_declared(sheet, kind, options.column or {}, len(kinds) == 1, notes)
        except prodemog.ProdemogError as error:
            refusals.append(error)
            continue
        named = [each for each in layout.figures if each.role in kind.fields]
        # Unasked, a plugin's type takes only a table with a column that nothing else knows.
        strange = (heading(e.rows or sheet.columns[e.position].name).role is None for e in named)
        if (kinds and (named or not usual)) or any(strange):
            found.append((len({each.role for each in named}), kind, layout, notes))
    if found:
        _, kind, layout, notes = max(found, key=lambda each: each[0])
        grid, starts, ends = read_declared(sheet, kind, layout, options, notes)
        grid = _with_titled_labels(grid, sheet, layout, Recipe(kind, (), along=kind.by))
        common = {"labels": grid.labels, "title": title_of(sheet), "notes": tuple(notes)}
        return kind.of(starts, grid.values, ends, **common)
    if kinds and not usual:
        raise refusals[0]
    fields = {name for kind in own for name in (*kind.fields, kind.by)} - {*MEASURES, "age", "year"}
    wishes = {role: name for role, name in (options.column or {}).items() if role not in fields}
    return _read_usual(sheet, attrs.evolve(options, column=wishes), usual)


def _read_usual(sheet: Sheet, options: prodemog.ReadOptions, kinds: Kinds) -> prodemog.Data:
    notes: list[str] = []
    needed = {role for recipe in recipes_for(kinds) for role in recipe.needs}
    layout = lay_out(sheet, options.column or {}, needed, notes)
    if not layout.figures:
        raise no_figures(sheet, layout, kinds)
    along = axis_of(sheet, layout, kinds)
    positions = list(dict.fromkeys(each.position for each in layout.figures))
    kept, summing = sort_rows(sheet, layout.column(along), layout.by_age, positions, notes)
    if not kept.any():
        raise no_figures(sheet, layout, kinds)
    totals = sheet.take(np.flatnonzero(summing))
    sheet = sheet if kept.all() else sheet.take(kept)
    # Figures that are not used still show which decimal mark the file has.
    positions += [n for n, role in enumerate(layout.roles) if role in ("other", "age")]
    numbers = Numbers(sheet, [sheet.columns[n] for n in positions], options.decimal, notes)

    def spread(figures: list[Figures], notes: list[str]) -> Grid:
        grid = _with_values(build_grid(sheet, layout, figures, along, numbers, notes), notes)
        return on_one_scheme(grid, options.age_groups, notes) if along == "age" else grid

    with np.errstate(all="ignore"):
        chooser = Chooser(sheet, layout, kinds, along, numbers, lambda f: spread(f, []), notes)
        recipe, figures = chooser.choose()
        grid = spread(figures, notes)
        if not grid.values.keys() >= set(recipe.needs):
            raise no_figures(sheet, layout, kinds)
        notes += _unused(sheet, layout, figures, grid)
        if recipe.kind is prodemog.Population and len(totals):
            notes += _against_totals(totals, figures, grid, numbers)
        if issubclass(recipe.kind, _OF_WOMEN):
            notes += _ages_reached(sheet)
        grid = _with_titled_labels(grid, sheet, layout, recipe)
        context = Context(options.per, " ".join(sheet.titles), notes)
        return build(recipe.kind, grid, context, title_of(sheet))


def _with_values(grid: Grid, notes: list[str]) -> Grid:
    empty = np.asarray(np.isnan(grid.main).all(axis=1))
    if empty.all():
        raise prodemog.ProdemogError(
            f"Every value in {next(iter(grid.names.values()))} is missing. Fill the figures in."
        )
    if not empty.any():
        return grid
    notes.append(f"Series without any value are left out: {grid.some(empty)}.")
    return grid.take(~empty)


def _unused(sheet: Sheet, layout: Layout, figures: list[Figures], grid: Grid) -> list[str]:
    """The note on columns of unknown meaning that became neither figures nor labels."""
    used = {each.position for each in figures}
    names = [
        column.name
        for n, column in enumerate(sheet.columns)
        if layout.roles[n] is None and n not in used and column.sample
        if column.name and column.name not in grid.labels
    ]
    return [f"Columns not used: {quoted(names, most=4)}."] if names else []


def _against_totals(
    totals: Sheet, figures: list[Figures], grid: Grid, numbers: Numbers
) -> list[str]:
    """The note on counts by age that do not add up to the file's own totals."""
    columns = [totals.columns[each.position] for each in figures if each.role == figures[0].role]
    try:
        stated = sum(float(np.nansum(numbers.of(column)[column.codes])) for column in columns)
    except prodemog.ProdemogError:
        return []
    found = float(np.nansum(grid.main))
    if not stated or abs(found - stated) <= 0.001 * stated:
        return []
    return [f"The ages add up to {found:,.0f}, but the total rows to {stated:,.0f}."]


def _ages_reached(sheet: Sheet) -> list[str]:
    """The note on ages that HFD and Eurostat count by year of birth, not in completed years."""
    samples = {squeezed(column.name): column.sample for column in sheet.columns}
    if "ardy" not in samples and "REACH" not in samples.get("agedef", ()):
        return []
    return [
        "Ages reached during the year are read as completed years, which makes their mean half "
        "a year too high."
    ]


def _with_titled_labels(grid: Grid, sheet: Sheet, layout: Layout, recipe: Recipe) -> Grid:
    """The grid with the labels that only its titles give."""
    stands_for = {"place": "country", "cohort": "year"}
    has = {stands_for.get(role or "", role) for role in layout.roles} | {*grid.labels, recipe.along}
    if issubclass(recipe.kind, _OF_WOMEN):
        has.add("sex")
    added = {
        name: np.array([value] * len(grid))
        for name, value in labels_in_titles(sheet).items()
        if name not in has
    }
    leading = {"country": added.pop("country")} if "country" in added else {}
    return attrs.evolve(grid, labels=leading | grid.labels | added)
