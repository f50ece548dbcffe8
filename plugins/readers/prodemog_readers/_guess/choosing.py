"""Choosing the data type and the columns that make it, or saying why that cannot be done."""

import contextlib
import re
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog

from .._cells.sheet import Sheet
from .._data.age_scheme import on_one_scheme
from .._data.units import is_radix
from .._long.grid import Grid
from .._long.layout import Figures, Layout, Request
from .._long.lengthening import lengthened
from .._long.numbers import Numbers
from .._long.recipes import EVENTS, Kinds, Recipe, possible, recipes_for
from .._words.names import Heading, hint_of
from .._words.texts import Caution, NoTableError, quoted, squeezed
from .refusals import no_figures, wanted_words
from .shapes import are_alike, guessed_role, lone_roles, suited_roles
from .titles import hinted_role

_WORDS = {
    "rate": "fertility rates",
    "count": "counts of people",
    "parity": "mean parities",
    "lx": "survivors",
    "qx": "probabilities of dying",
    "mx": "death rates",
    "sex_ratio": "sex ratios at birth",
}
_ANY_RATE = ("rate", "rates", "tasso", "tassi", "taux", "tasa", "tasas", "taxa")
_UNNAMED = "No name says what the figures are, so they"
_MOST_TRIED = 6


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
    """Chooses for one sheet."""

    sheet: Sheet
    layout: Layout
    request: Request
    along: str | None
    numbers: Numbers
    notes: list[str]

    @property
    def kinds(self) -> Kinds:
        """The kinds wanted."""
        return self.request.kinds

    def choose(self) -> tuple[Recipe, list[Figures]]:
        """The recipe, and the figures that it takes, those of its main role first.

        Where the sheet plainly holds another kind than is wanted, that is returned.
        """
        figures = self._with_names_settled(self._with_lx_settled(self.layout.figures))
        if not self._possible(figures, self.kinds):
            figures = self._with_unnamed_settled(figures)
        if not self._possible(figures, self.kinds):
            figures = self._with_exposure(figures)
        found = self._possible(figures, self.kinds) or self._events(figures)
        if not found and not self._spare(figures):
            found = self._possible(figures, ())
        if not found:
            raise self._refusal(figures)
        recipe = self._counts_first(found, figures)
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
        return recipe, _taken(recipe, figures)

    @property
    def _named_for(self) -> str | None:
        """The measure in the file's name, which counts only where nothing else tells."""
        name = re.split(r"[/\\]", self.request.name)[-1]
        symbol = re.search(r"(?<![a-z])n?([mq]x)(?![a-z])", name)
        return symbol[1] if symbol else hint_of(re.sub(r"[\W_]|(?<=[a-z])(?=[A-Z])", " ", name))

    def _trial(self, figures: list[Figures]) -> Grid:
        """Some series on a grid, to show their shape."""
        layout = attrs.evolve(self.layout, figures=figures)
        grid = lengthened(self.sheet, layout, self.along, self.numbers, []).sample()
        grid = grid.at(np.flatnonzero(grid.ordinary).tolist())
        filled = np.asarray(~np.isnan(grid.main).all(axis=1))
        grid = grid.take(filled) if filled.any() else grid
        with contextlib.suppress(prodemog.ProdemogError):
            return on_one_scheme(grid, None, []) if self.along == "age" else grid
        return grid

    def _possible(self, figures: list[Figures], kinds: Kinds) -> list[Recipe]:
        given = {each.role for each in figures if each.given}
        return possible(kinds, {each.role for each in figures}, given, self.along)

    def _events(self, figures: list[Figures]) -> list[Recipe]:
        """Deaths or births alone, whose exposures may be in another file."""
        roles = {each.role for each in figures if self.along == "age"}
        wanted = {recipe.kind for recipe in recipes_for(self.kinds)}
        return [Recipe(kind, (r,)) for r, kind in EVENTS.items() if r in roles and kind in wanted]

    def _spare(self, figures: list[Figures]) -> list[int]:
        """The columns of numbers whose names are not known, which may be what is wanted."""
        taken = {each.position for each in figures}
        return [
            n
            for n in range(min(taken), len(self.sheet.columns))
            if n not in taken and self.layout.roles[n] is None and self.sheet.columns[n].is_numeric
        ]

    def _name(self, each: Figures) -> str:
        return each.name_in(self.sheet)

    def _counts_first(self, found: list[Recipe], figures: list[Figures]) -> Recipe:
        """Counts win over the rate beside them, if that is their ratio, rounded."""
        rated = found[0]
        counted = [r for r in found if r.kind is rated.kind and r.needs[0] in EVENTS]
        rates = [each for each in figures if each.role == rated.needs[0]]
        if rated.needs not in (("mx",), ("rate",)) or not counted or rates[0].given:
            return rated
        grid = self._trial([*_taken(counted[0], figures), *rates])
        if not grid.values.keys() >= {*counted[0].needs, *rated.needs}:
            return rated
        events, people, given = (grid.values[role] for role in (*counted[0].needs, *rated.needs))
        ratio = events / people * grid.says[grid.role].scale / grid.says[counted[0].needs[1]].scale
        known = np.isfinite(ratio + given)
        digits = next((n for n in range(9) if np.allclose(given[known].round(n), given[known])), 9)
        slack = 0.51 * 10.0**-digits + 0.02 * given
        agree = [(np.abs(ratio * per - given) <= slack)[known] for per in (1, 1000, 100_000)]
        names = grid.names[grid.role], grid.names[counted[0].needs[1]]
        covers = known.sum() >= 0.9 * np.isfinite(given).sum() > 0
        if not covers or max(map(np.mean, agree)) < 0.9:
            self.notes.append(f"{' and '.join(names)} do not give the rates, and are not used.")
            return rated
        self.notes.append(
            f"{grid.names[rated.needs[0]]} is not used, since the counts give the rates unrounded; "
            f"--column {rated.needs[0]}=NAME overrides."
        )
        return counted[0]

    def _with_lx_settled(self, figures: list[Figures]) -> list[Figures]:
        """Letter case cannot be trusted to tell lx from Lx, but only lx starts at a radix."""
        roles = {each.role for each in figures}
        lone = [each for each in figures if each.role in ("lx", "Lx") and not each.given]
        if {"lx", "Lx"} <= roles or not lone or lone[0].rows:
            return figures
        columns = [self.sheet.columns[each.position] for each in lone]
        if "lx" not in squeezed(columns[0].name) or squeezed(columns[0].name).startswith("nlx"):
            return figures
        values = np.concatenate([self.numbers.of(column, "lx") for column in columns])
        top = np.fmax.reduce(values[np.isfinite(values)], initial=0)
        role = "lx" if is_radix(top) else "Lx" if roles & {"rate", "q0"} else lone[0].role
        return _with_role(figures, lone, role)

    def _with_names_settled(self, figures: list[Figures]) -> list[Figures]:
        """Names such as "count" and "rate", whose meaning depends on what stands beside them."""
        roles, unnamed = {e.role for e in figures}, [e for e in figures if e.role == "value"]
        women = [each for each in unnamed if each.says.sex == "female"]
        if "parity" in roles or ("births" in roles and women == unnamed and "count" not in roles):
            figures = _with_role(figures, women, "count")
        free = [each for each in figures if not each.given]
        counts = [e for e in free if squeezed(self._name(e)) in ("count", "counts", "persons")]
        if self.kinds == (prodemog.Migration,) and not self._possible(figures, self.kinds):
            return _with_role(figures, counts, "migrants")
        hint = hinted_role(self.sheet, self.layout, counts) if counts == figures else None
        if not hint and counts == figures and self.kinds != (prodemog.Population,):
            hint = self._named_for or "", "the file's name"
        if hint and hint[0] in EVENTS:
            self.notes.append(f"Going by {hint[1]}, the counts are {hint[0]}.")
            return _with_role(figures, counts, hint[0])
        rates = [e for e in free if e.role == "rate" and hint_of(self._name(e)) != "rate"]
        rates = [e for e in rates if set(re.split(r"\W|_", self._name(e).lower())) & {*_ANY_RATE}]
        if rates and self.along == "age" and prodemog.LifeTable in self.kinds:
            as_mx = [attrs.evolve(each, role="mx") for each in rates]
            of_dying = "mx" in suited_roles(self._trial(as_mx), self.kinds)
            if of_dying and not {"mx", "qx", "lx"} & {each.role for each in figures}:
                self.notes.append(f"Figures in '{self._name(rates[0])}' are taken as death rates.")
                return _with_role(figures, rates, "mx")
        return figures

    def _with_exposure(self, figures: list[Figures]) -> list[Figures]:
        """Beside deaths or births, a lone column of larger figures holds the people at risk."""
        spare, found = self._spare(figures), self._events(figures)
        if len(spare) != 1 or not found:
            return figures
        people = Figures(spare[0], "exposure", Heading())
        grid = self._trial([*_taken(found[0], figures), people])
        if not np.nansum(grid.values.get("exposure", 0)) > 5 * np.nansum(grid.main):
            return figures
        self.notes.append(f"Column '{self._name(people)}' is taken for the people at risk.")
        return [*figures, people]

    def _with_unnamed_settled(self, figures: list[Figures]) -> list[Figures]:
        """Give a role to figures called "value", "Female", "1960" and the like."""
        unnamed = [each for each in figures if each.role == "value"]
        if not unnamed or (self.along is None and self.kinds != (prodemog.SexRatios,)):
            return figures
        if {each.role for each in figures} & EVENTS.keys():
            return _with_role(figures, unnamed, "count")
        role = self._role_of(unnamed)
        return _with_role(figures, unnamed, role) if role else figures

    def _role_of(self, unnamed: list[Figures]) -> str | None:
        if hint := hinted_role(self.sheet, self.layout, unnamed):
            role, reason = hint[0], f"Going by {quoted([hint[1]])}"
            if role == "rate" and self.along == "age" and self._are_births(unnamed, hint[1]):
                role = "births"
            if role in EVENTS or possible((), {role}, (), self.along):
                self._note_role(f"{reason}, the figures", role)
                return role
            raise NoTableError(f"{reason}, these figures are not {wanted_words(self.kinds)}.")
        if self.along == "age":
            return self._role_by_shape(unnamed)
        role = "count" if self.along else "sex_ratio"
        self._note_role(_UNNAMED, role)
        return role

    def _role_by_shape(self, unnamed: list[Figures]) -> str | None:
        grid, named = self._trial(unnamed), self._named_for
        top = np.nanmax(grid.main, initial=0)
        counts = top > 1000 or (top > 1 and not (grid.main % 1 > 0).any())
        if named and (counts if named in EVENTS else named in ("mx", "qx") and not counts):
            self._note_role("Going by the file's name, the figures", named)
            return named
        role = guessed_role(grid, self.kinds)
        may_differ = unnamed[0].series and not unnamed[0].says.sex
        if role is None or (may_differ and not are_alike(grid, role)):
            return None
        if role not in ("mx", "qx") or (grid.main[:, -1] == 1).all():
            self._note_role(_UNNAMED, role)
            return role
        of_a_table = any(hint_of(title) == "value" for title in self.sheet.titles)
        role = "qx" if of_a_table and np.median(np.diff(grid.ages)) <= 1 else role
        other = "qx" if role == "mx" else "mx"
        warning = f"The figures are taken as {role}. If they are {other}: --column {other}=value."
        self.notes.append(Caution(f"{_UNNAMED} are taken as {_WORDS[role]}.", warning))
        return role

    def _are_births(self, unnamed: list[Figures], text: str) -> bool:
        return "births" in text.lower() and bool((self._trial(unnamed).main > 1000).any())

    def _note_role(self, reason: str, role: str) -> None:
        """Say what unnamed figures are taken for, unless the method could take nothing else."""
        if set(lone_roles(self.kinds)) - {"exposure"} != {role}:
            self.notes.append(f"{reason} are taken as {_WORDS.get(role, role)}.")

    def _refusal(self, figures: list[Figures]) -> NoTableError:
        """The refusal, with the columns of unknown name whose figures suit what is wanted."""
        unnamed = [each for each in figures if each.role == "value"]
        sets = [[Figures(n, "value", Heading())] for n in self._spare(figures)]
        sets += [[each] for each in unnamed] if unnamed and unnamed[0].series else [unnamed]
        tries: list[tuple[str, Mapping[str, Any]]] = []
        for some in filter(None, sets[:_MOST_TRIED]):
            name = self._name(some[0]) if len(some) == 1 else "value"
            with contextlib.suppress(prodemog.ProdemogError):
                roles = lone_roles(self.kinds)[:1] if self.kinds else ["count"]
                if self.along == "age":
                    roles = suited_roles(self._trial(some), self.kinds)
                tries += [(_WORDS.get(role, role), {role: name}) for role in roles]
        return no_figures(self.sheet, self.layout, self.kinds, tries)


def _with_role(figures: list[Figures], some: list[Figures], role: str) -> list[Figures]:
    changing = set(some)
    return [attrs.evolve(each, role=role) if each in changing else each for each in figures]


def _taken(recipe: Recipe, figures: list[Figures]) -> list[Figures]:
    roles = dict.fromkeys([*recipe.needs, *recipe.uses])
    if recipe.needs == ("qx",) and any(each.given and each.role == "qx" for each in figures):
        del roles["lx"]  # It could overrule the user's choice.
    taken = [each for role in roles for each in figures if each.role == role]
    if recipe.needs[0] != "births":
        return taken
    # Births are of both sexes, and the people who have them are women.
    for role, sex in zip(recipe.needs, ("both", "female"), strict=False):
        if any(each.role == role and (each.says.sex or "both") == sex for each in taken):
            taken = [e for e in taken if e.role != role or (e.says.sex or "both") == sex]
            unsexed = {e: attrs.evolve(e.says, sex=None) for e in taken if e.role == role}
            taken = [attrs.evolve(each, says=unsexed.get(each, each.says)) for each in taken]
    return taken
