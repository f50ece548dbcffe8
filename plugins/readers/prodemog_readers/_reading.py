"""From a Sheet to data: the steps that every format shares."""

import attrs
import numpy as np

import prodemog_core as prodemog

from ._axis import sort_rows
from ._building import build
from ._grid import Grid, build_grid
from ._headings import squeezed
from ._layout import Figures, Layout, columns_of, lay_out
from ._numbers import Numbers, is_numeric
from ._recipes import Kinds, Recipe, guess_role, possible, recipes_for
from ._scheme import on_one_scheme
from ._sheet import NoTableError, Sheet, quoted
from ._titles import hinted_role, labels_in_titles, title_of
from ._units import Context, is_radix

_FERTILITY = (prodemog.Fertility, prodemog.Maternity, prodemog.Parities)


def read_sheet(sheet: Sheet, options: prodemog.ReadOptions, kinds: Kinds) -> prodemog.Data:
    """The data of a wanted kind; failing that, what the sheet does hold, for the core to name."""
    notes = list(sheet.notes)
    needed = {role for recipe in recipes_for(kinds) for role in recipe.needs}
    layout = lay_out(sheet, options.column or {}, needed, notes)
    if not layout.figures:
        raise _no_figures(sheet, layout, kinds)
    ratios_only = kinds == (prodemog.SexRatios,) or "sex_ratio" in layout.roles
    along = "age" if layout.by_age else "year" if layout.by_year and not ratios_only else None
    if "count" in layout.roles and kinds != (prodemog.SexRatios,) and along is None:
        along = "year" if layout.by_year else None
    positions = [each.position for each in layout.figures]
    axis = layout.column(along) if along else None
    kept, summing = sort_rows(sheet, axis, layout.by_age, positions, notes)
    if not kept.any():
        raise _no_figures(sheet, layout, kinds)
    totals = sheet.take(summing) if summing.any() else None
    sheet = sheet if kept.all() else sheet.take(kept)
    evidence = [sheet.columns[n] for n in positions]
    evidence += [
        c
        for c, role in zip(sheet.columns, layout.roles, strict=True)
        if role == "other" and is_numeric(c)
    ]
    numbers = Numbers(sheet, list(dict.fromkeys(evidence)), options.decimal, notes)
    reading = _Reading(sheet, layout, options, kinds, numbers, notes)
    recipe, figures = reading.choose(along)
    grid = reading.grid(figures, recipe.along, notes)
    if totals is not None and recipe.kind is prodemog.Population:
        _check_totals(totals, figures, grid, options, notes)
    reading.note_unused(figures, grid)
    titled = labels_in_titles(sheet)
    if recipe.kind in _FERTILITY:
        titled.pop("sex", None)
        reading.note_age_reached()
    grid = _with_labels(grid, titled, layout, recipe)
    context = Context(options.per, " ".join(sheet.titles), notes)
    with np.errstate(all="ignore"):
        return build(recipe.kind, grid, context, title_of(sheet))


@attrs.frozen
class _Reading:
    """One sheet on its way to data, once its rows and its decimal mark are settled."""

    sheet: Sheet
    layout: Layout
    options: prodemog.ReadOptions
    kinds: Kinds
    numbers: Numbers
    notes: list[str]

    def choose(self, along: str | None) -> tuple[Recipe, list[Figures]]:
        """The recipe, and the figures that it takes, those of its main role first."""
        figures = self._with_lx_settled(self.layout.figures)
        found = self._possible(figures, self.kinds)
        if not found:
            figures = self._with_unnamed_settled(figures, along)
            found = self._possible(figures, self.kinds) or self._possible(figures, ())
            # Named columns that make another kind are no reason to hide how to name the right one.
            if (
                found
                and self.kinds
                and not issubclass(found[0].kind, self.kinds)
                and self._has_spare(figures)
            ):
                found = []
        if not found:
            raise _no_figures(self.sheet, self.layout, self.kinds)
        recipe = found[0]
        others = dict.fromkeys(r.kind.kind for r in found if not issubclass(recipe.kind, r.kind))
        if not self.kinds and others:
            self.notes.append(
                f"The table is read as {recipe.kind.kind}; a method that needs "
                f"{' or '.join(others)} takes those from it."
            )
        roles = dict.fromkeys([*recipe.needs, *recipe.uses])
        if recipe.needs == ("qx",) and any(each.given and each.role == "qx" for each in figures):
            roles.pop("lx")
        return recipe, [each for role in roles for each in figures if each.role == role]

    def _possible(self, figures: list[Figures], kinds: Kinds) -> list[Recipe]:
        roles, given = {each.role for each in figures}, {e.role for e in figures if e.given}
        return possible(kinds, roles, given, self.layout.by_age, self.layout.by_year)

    def _has_spare(self, figures: list[Figures]) -> bool:
        taken = {each.position for each in figures}
        after = range(min(taken), len(self.sheet.columns))
        return any(
            n not in taken and self.layout.roles[n] is None and is_numeric(self.sheet.columns[n])
            for n in after
        )

    def _with_lx_settled(self, figures: list[Figures]) -> list[Figures]:
        """Letter case cannot be trusted to tell lx from Lx, but only lx starts at a radix."""
        roles = {each.role for each in figures}
        lone = [each for each in figures if each.role in ("lx", "Lx") and not each.given]
        if {"lx", "Lx"} <= roles or not lone or lone[0].rows:
            return figures
        columns = [self.sheet.columns[each.position] for each in lone]
        if "lx" not in squeezed(columns[0].name) or squeezed(columns[0].name).startswith("nlx"):
            return figures
        top = np.fmax.reduce(np.concatenate([self.numbers.of(column) for column in columns]))
        role = "lx" if is_radix(top) else "Lx" if roles & {"rate", "q0"} else lone[0].role
        return [attrs.evolve(each, role=role) if each in lone else each for each in figures]

    def _with_unnamed_settled(self, figures: list[Figures], along: str | None) -> list[Figures]:
        """Give a role to figures called "value", "Female", "1960" and the like."""
        unnamed = [each for each in figures if each.role == "value"]
        roles = {each.role for each in figures}
        if not unnamed or (along is None and self.kinds != (prodemog.SexRatios,)):
            return figures
        if roles & {"births", "deaths"}:
            role: str | None = "count"
            unnamed = [e for e in unnamed if "births" not in roles or e.says.sex == "female"]
        elif hint := hinted_role(self.sheet, self.layout, unnamed):
            role = hint[0]
            if not self._possible([attrs.evolve(unnamed[0], role=role)], ()):
                raise NoTableError(
                    f"Going by {quoted([hint[1]])}, these figures are not {_wanted(self.kinds)}. "
                    f"If they are, say so: --column {_main_role(self.kinds)}=value."
                )
        else:
            trial = [attrs.evolve(each, role="rate") for each in unnamed]
            grid = self.grid(trial, along, [])
            role = guess_role(grid, self.kinds, self.layout.by_age)
            if unnamed[0].series and not _alike(grid, role):
                role = None
            if role:
                self.notes.append(
                    f"No name says what the figures are, so they are taken as '{role}'; "
                    "--column ROLE=NAME overrides."
                )
        return [attrs.evolve(e, role=role) if role and e in unnamed else e for e in figures]

    def grid(self, figures: list[Figures], along: str | None, notes: list[str]) -> Grid:
        """The figures of every series that has any, on one run of ages."""
        grid = build_grid(self.sheet, self.layout, figures, along, self.numbers, notes)
        empty = np.isnan(grid.main).all(axis=1)
        if empty.all():
            raise prodemog.ProdemogError(
                f"Every value in {next(iter(grid.names.values()))} is missing. Fill the figures in."
            )
        if empty.any():
            notes.append(f"Series without any value are left out: {grid.some(empty)}.")
            grid = grid.take(~empty)
        if along != "age":
            return grid
        grid = on_one_scheme(grid, getattr(self.options, "age_groups", None), notes)
        inner = np.isnan(grid.main[:, 1:-1]).all(axis=1) & (len(grid.groups) > 9)
        if (absent := inner & np.isnan(grid.main).any(axis=1)).any() and not absent.all():
            notes.append(f"Series without values at those ages are left out: {grid.some(absent)}.")
            grid = grid.take(~absent)
        return grid

    def note_unused(self, figures: list[Figures], grid: Grid) -> None:
        """Name the columns of unknown meaning that became neither figures nor labels."""
        used = {each.position for each in figures}
        unused = [
            column.name
            for n, column in enumerate(self.sheet.columns)
            if self.layout.roles[n] is None and n not in used and column.sample
            if column.name and column.name not in grid.labels
        ]
        if unused:
            self.notes.append(f"Columns not used: {quoted(unused, most=4)}.")

    def note_age_reached(self) -> None:
        """Warn of ages that are not completed years."""
        for column in self.sheet.columns:
            name = squeezed(column.name)
            if name == "ardy" or (name == "agedef" and "REACH" in column.sample):
                self.notes.append(
                    "Ages reached during the year are read as completed years, which makes their "
                    "mean half a year too high."
                )


def _alike(grid: Grid, role: str | None) -> bool:
    """Whether columns of unknown name can be trusted to be series of one measure."""
    peaks = np.fmax.reduce(grid.main, axis=1)
    return role in ("rate", "lx") and bool(peaks.max() <= 5 * peaks.min())


def _with_labels(grid: Grid, titled: dict[str, object], layout: Layout, recipe: Recipe) -> Grid:
    """The grid with the labels that only its titles give."""
    has = {*layout.roles, *grid.labels}
    if "place" in has:
        has.add("country")
    if "cohort" in has or recipe.along == "year":
        has.add("year")
    added = {
        name: np.array([value] * len(grid)) for name, value in titled.items() if name not in has
    }
    leading = {
        name: added.pop(name)
        for name in ("country", "year")
        if name in added and (name == "country" or not {"country", "place"} & has)
    }
    return attrs.evolve(grid, labels=leading | grid.labels | added)


def _check_totals(
    totals: Sheet,
    figures: list[Figures],
    grid: Grid,
    options: prodemog.ReadOptions,
    notes: list[str],
) -> None:
    """Say so if the counts by age do not add up to the file's own totals."""
    columns = [totals.columns[e.position] for e in figures if e.role == figures[0].role]
    try:
        numbers = Numbers(totals, columns, options.decimal, [])
        stated = sum(float(np.nansum(numbers.of(column)[column.codes])) for column in columns)
    except prodemog.ProdemogError:
        return
    found = float(np.nansum(grid.main))
    if stated and abs(found - stated) > 0.001 * stated:
        notes.append(f"The ages add up to {found:,.0f}, but the total rows to {stated:,.0f}.")


def _wanted(kinds: Kinds) -> str:
    return " or ".join(kind.kind for kind in kinds) or "data that a method takes"


def _main_role(kinds: Kinds) -> str:
    recipes = recipes_for(kinds)
    return min(recipes, key=lambda r: len(r.needs)).needs[0] if kinds and recipes else "ROLE"


def _no_figures(sheet: Sheet, layout: Layout, kinds: Kinds) -> NoTableError:
    recipes = recipes_for(kinds)
    if not layout.by_age and not any(r.along != "age" for r in recipes if kinds or layout.by_year):
        return NoTableError(
            f"No column of ages was found. {columns_of(sheet)} Name it with --column age=NAME."
        )
    if not kinds:
        how = "--column ROLE=NAME, where ROLE is rate, count, lx, qx, mx, parity or migrants"
    else:
        ways = dict.fromkeys(",".join(f"{role}=NAME" for role in r.needs) for r in recipes)
        how = "--column " + " or ".join(sorted(ways, key=lambda way: way.count(","))[:3])
    return NoTableError(
        f"It is not clear which columns hold {_wanted(kinds)}. {columns_of(sheet)} Say so with {how}."
    )
