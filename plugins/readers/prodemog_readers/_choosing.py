"""Choosing the data type and the columns that make it, or saying why that cannot be done."""

from collections.abc import Callable

import attrs
import numpy as np

import prodemog_core as prodemog

from ._column_names import squeezed
from ._column_roles import Layout, columns_of
from ._figures import Figures
from ._grid import Grid
from ._numbers import Numbers, is_numeric
from ._recipes import Kinds, Recipe, possible, recipes_for
from ._sheet import NoTableError, Sheet, quoted
from ._titles import hinted_role
from ._units import is_radix

_WORDS = {
    "rate": "fertility rates",
    "count": "counts of people",
    "parity": "mean parities",
    "lx": "survivors",
    "qx": "probabilities of dying",
    "mx": "death rates",
    "sex_ratio": "sex ratios at birth",
}


def axis_of(sheet: Sheet, layout: Layout, kinds: Kinds) -> str | None:
    """What a series runs along: "age", "year", or nothing, as for sex ratios at birth."""
    if layout.by_age:
        return "age"
    roles = {each.role for each in layout.figures}
    given = {each.role for each in layout.figures if each.given}
    for wanted in (kinds, ()):
        found = [r for along in ("year", None) for r in possible(wanted, roles, given, along)]
        if found:
            return found[0].along if layout.by_year else None
    if all(recipe.along == "age" for recipe in recipes_for(kinds)):
        raise no_figures(sheet, layout, kinds)
    return "year" if layout.by_year and kinds != (prodemog.SexRatios,) else None


@attrs.frozen
class Chooser:
    """Chooses for one sheet. `trial` spreads some figures on a grid, to show their shape."""

    sheet: Sheet
    layout: Layout
    kinds: Kinds
    along: str | None
    numbers: Numbers
    trial: Callable[[list[Figures]], Grid]
    notes: list[str]

    def choose(self) -> tuple[Recipe, list[Figures]]:
        """The recipe, and the figures that it takes, those of its main role first.

        Where the sheet plainly holds another kind than is wanted, that is returned.
        """
        figures = self._with_lx_settled(self.layout.figures)
        if any(each.role == "parity" for each in figures):
            women = [e for e in figures if e.role == "value" and e.says.sex == "female"]
            figures = _with_role(figures, women, "count")
        if self.kinds == (prodemog.Migration,) and not self._possible(figures, self.kinds):
            counts = [
                e for e in figures if squeezed(self.sheet.columns[e.position].name) == "count"
            ]
            figures = _with_role(figures, counts, "migrants")
        if not self._possible(figures, self.kinds):
            figures = self._with_unnamed_settled(figures)
        found = self._possible(figures, self.kinds)
        if not found and not self._has_spare(figures):
            found = self._possible(figures, ())
        if not found:
            raise no_figures(self.sheet, self.layout, self.kinds)
        recipe = found[0]
        others = dict.fromkeys(
            other.kind.kind
            for other in found
            if other.kind is not recipe.kind and other.needs[0] not in recipe.needs + recipe.uses
        )
        if others and not self.kinds:
            self.notes.append(
                f"The table is read as {recipe.kind.kind}; a method that needs "
                f"{' or '.join(others)} takes those from it."
            )
        roles = dict.fromkeys([*recipe.needs, *recipe.uses])
        if recipe.needs == ("qx",) and any(each.given and each.role == "qx" for each in figures):
            del roles["lx"]  # It could overrule the user's choice.
        return recipe, [each for role in roles for each in figures if each.role == role]

    def _possible(self, figures: list[Figures], kinds: Kinds) -> list[Recipe]:
        given = {each.role for each in figures if each.given}
        return possible(kinds, {each.role for each in figures}, given, self.along)

    def _has_spare(self, figures: list[Figures]) -> bool:
        """Whether a column of numbers has a name that is not known, and may be what is wanted."""
        taken = {each.position for each in figures}
        return any(
            n not in taken and self.layout.roles[n] is None and is_numeric(self.sheet.columns[n])
            for n in range(min(taken), len(self.sheet.columns))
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
        return _with_role(figures, lone, role)

    def _with_unnamed_settled(self, figures: list[Figures]) -> list[Figures]:
        """Give a role to figures called "value", "Female", "1960" and the like."""
        unnamed = [each for each in figures if each.role == "value"]
        roles = {each.role for each in figures}
        if not unnamed or (self.along is None and self.kinds != (prodemog.SexRatios,)):
            return figures
        if "births" in roles:
            unnamed = [each for each in unnamed if each.says.sex == "female"]
        role = "count" if roles & {"births", "deaths"} else self._role_of(unnamed)
        return _with_role(figures, unnamed, role) if role else figures

    def _role_of(self, unnamed: list[Figures]) -> str | None:
        if hint := hinted_role(self.sheet, self.layout, unnamed):
            if possible(self.kinds, {hint[0]}, (), self.along):
                self._note_role(f"Going by {quoted([hint[1]])}, the figures", hint[0])
                return hint[0]
            role = next(iter(_lone_roles(self.kinds)), None) if self.kinds else None
            raise NoTableError(
                f"Going by {quoted([hint[1]])}, these figures are not {_wanted(self.kinds)}. "
                f"If they are, say so: --column {role or 'ROLE'}=value."
            )
        # Read as rates, no figure is refused for the doubt over 1.234 before its role is known.
        grid = self.trial([attrs.evolve(each, role="rate") for each in unnamed])
        role = _guess_role(grid, self.kinds, self.along)
        if role is None or (unnamed[0].series and not _alike(grid, role)):
            return None
        self._note_role("No name says what the figures are, so they", role)
        return role

    def _note_role(self, reason: str, role: str) -> None:
        """Say what unnamed figures are taken for, unless the method could take nothing else."""
        if set(_lone_roles(self.kinds)) - {"exposure"} != {role}:
            self.notes.append(
                f"{reason} are taken as {_WORDS.get(role, role)}; --column ROLE=value overrides."
            )


def _lone_roles(kinds: Kinds) -> list[str]:
    """The roles that are enough by themselves for one of these kinds."""
    return [recipe.needs[0] for recipe in recipes_for(kinds) if len(recipe.needs) == 1]


def _with_role(figures: list[Figures], some: list[Figures], role: str) -> list[Figures]:
    changing = set(some)
    return [attrs.evolve(each, role=role) if each in changing else each for each in figures]


def _guess_role(grid: Grid, kinds: Kinds, along: str | None) -> str | None:
    """What unnamed figures are, going by their ages and their shape; None if that is in doubt."""
    wanted = _lone_roles(kinds)
    values, ages = grid.main[:500], grid.ages
    top = float(np.fmax.reduce(values, axis=None))
    if along != "age":
        return "count" if along else "sex_ratio"
    steps = np.diff(values)
    ends = np.array([group.end or group.start for group in grid.groups])
    fertile = not (values[:, (ends < 10) | (ages > 60)] > 0).any()
    radix = ages[0] == 0 and all(map(is_radix, values[:, 0].tolist()))
    falling = np.sum(steps > 0) <= 0.1 * steps.size
    lone = len(kinds) == 1
    if "count" in wanted and grid.mirrored.any():
        return "count"
    if (values < 0).any() and "migrants" in wanted:
        return "migrants"
    # A classroom population may well start at 1000 and fall.
    surely_lx = "lx" in wanted or values[0, 0] in (1, 100_000)
    if radix and surely_lx and (falling or "count" not in wanted):
        return "lx"
    cumulative = 1 < top < 15 and np.sum(steps < 0) < 0.2 * steps.size
    if fertile and "parity" in wanted and (lone or cumulative):
        return "parity"
    if fertile and (top <= 1000 or "count" not in wanted) and ("rate" in wanted or top <= 1):
        return "rate"
    if wanted == ["migrants"]:
        return "migrants"
    if not fertile and top == 1 and (values[:, -1] == 1).all():
        return "qx"
    # Death rates climb steeply with age, as counts do not before their open group.
    rising = len(ages) > 3 and (values[:, -2] > values[:, len(ages) // 2] * 5).all()
    if "count" in wanted and not rising and (top > 1 or lone):
        return "count"
    return None


def _alike(grid: Grid, role: str) -> bool:
    """Whether columns of unknown name can be trusted to be series of one measure."""
    peaks = np.fmax.reduce(grid.main, axis=1)
    return role in ("rate", "lx") and bool(peaks.max() <= 5 * peaks.min())


def _wanted(kinds: Kinds) -> str:
    return " or ".join(kind.kind for kind in kinds) or "data that a method takes"


def no_figures(sheet: Sheet, layout: Layout, kinds: Kinds) -> NoTableError:
    """The refusal of a sheet whose columns cannot be guessed, with how to name them."""
    if sheet.columns[-1].name == "problem" and "age" not in layout.roles:
        return NoTableError(
            f"This is a result's summary, not {_wanted(kinds)}. Save another of its tables, with "
            "--format csv --table NAME."
        )
    recipes = recipes_for(kinds)
    ageless = {recipe.along for recipe in recipes} - {"age"}
    if not layout.by_age and not (ageless and (layout.by_year or (kinds and None in ageless))):
        axis = "year" if kinds and ageless else "age"
        return NoTableError(
            f"No column of {axis}s was found. {columns_of(sheet)} "
            f"Name it with --column {axis}=NAME."
        )
    suiting = [recipe for recipe in recipes if (recipe.along == "age") == layout.by_age]
    ways = dict.fromkeys(",".join(f"{role}=NAME" for role in r.needs) for r in suiting or recipes)
    simplest = [way for way in ways if "," not in way] or list(ways)
    return NoTableError(
        f"It is not clear which columns hold {_wanted(kinds)}. {columns_of(sheet)} "
        f"Say so with --column {' or '.join(simplest[:6])}."
    )
