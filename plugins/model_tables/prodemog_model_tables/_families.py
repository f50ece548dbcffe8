"""A family of model tables for one sex: built in, or made from a user's own tables."""

import functools
from collections.abc import Callable
from typing import Literal

import attrs
import numpy as np

from prodemog_core import Array, LifeTable, ProdemogError, find_root

from . import _coale_demeny as coale_demeny
from . import _un_patterns as un
from ._tables import both_sexes, figure_of, from_probabilities, of_sex, span

FamilyName = Literal[
    "north", "south", "east", "west",
    "latin-american", "chilean", "south-asian", "far-eastern", "general",
]  # fmt: skip
FAMILIES = coale_demeny.FAMILIES + un.FAMILIES

_UN_E0_RANGE = np.array([20.0, 80.0])
_UN_WIDEST = 12.0


@attrs.frozen(eq=False)
class Family:
    """`tables` gives a life table for each level between the two `ends`."""

    name: str
    sex: str
    ends: Array
    tables: Callable[[Array], LifeTable]

    def extremes(self, figure: str) -> Array:
        """The lowest and the highest value of a figure."""
        return np.sort(figure_of(self.tables(self.ends), figure))

    def levels(self, figure: str, wanted: Array) -> Array:
        """The levels whose tables have these values of a figure; NaN for one out of range."""
        low, high = self.extremes(figure)
        # An end of the range is itself in range, to the last binary digit or not.
        within = (wanted >= low * (1 - 1e-9)) & (wanted <= high * (1 + 1e-9))
        found = np.full(len(wanted), np.nan)
        if within.any():
            found[within] = find_root(
                lambda levels: figure_of(self.tables(levels), figure) - wanted[within],
                np.full(within.sum(), self.ends[0]), self.ends[1], clip=True,
            )  # fmt: skip
        return found

    def needed_levels(self, figure: str, wanted: Array, advice: str = "") -> Array:
        """As `levels`, but a value out of range is refused."""
        levels = self.levels(figure, wanted)
        for value in wanted[np.isnan(levels)][:1]:
            limits = span(figure, self.extremes(figure))
            raise ProdemogError(
                f"In the family {self.name} ({self.sex}), {figure} runs from {limits}, so no table "
                f"has {value:g}. {advice}".strip()
            )
        return levels


def _plain(name: object) -> str:
    """A family's name however it is written: "UN South_Asian" is south-asian."""
    words = str(name).casefold().replace("_", "-").replace(" ", "-")
    return words.removeprefix("cd-").removeprefix("un-")


def names_in(own: LifeTable | None) -> list[str]:
    """The families on offer: the user's own, or else the nine."""
    if own is None:
        return list(FAMILIES)
    names = own.label("family")
    return ["own"] if names is None else list(dict.fromkeys(map(str, names.tolist())))


def family_of(name: str | None, sex: str, own: LifeTable | None = None) -> Family:
    """The family of this name. With no name, it is the only one on offer, or West."""
    offered = names_in(own)
    wanted = _plain(name or (offered[0] if len(offered) == 1 else "west"))
    found = next((each for each in offered if _plain(each) == wanted), None)
    if found is None:
        place = "" if own is None else f" in {own.source}"
        raise ProdemogError(
            f"There is no family '{name or wanted}'{place}. Give --family and one of: "
            f"{', '.join(offered)}."
        )
    return _built_in(found, sex) if own is None else _own(own, found, sex)


@functools.cache
def _built_in(name: str, sex: str) -> Family:
    def tables(levels: Array, sex: str = sex) -> LifeTable:
        if sex == "both":
            return both_sexes(tables(levels, "female"), tables(levels, "male"))
        if name in un.FAMILIES:
            return un.life_tables(name, sex, levels[:, None])
        return from_probabilities(coale_demeny.probabilities(name, sex, levels), sex)

    if name in coale_demeny.FAMILIES:
        return Family(name, sex, coale_demeny.LEVELS[[0, -1]], tables)
    widest = Family(name, sex, np.array([-_UN_WIDEST, _UN_WIDEST]), tables)
    return attrs.evolve(widest, ends=np.sort(widest.levels("e0", _UN_E0_RANGE)))


def _own(own: LifeTable, name: str, sex: str) -> Family:
    """Each death rate is linear between two neighbouring levels."""
    own.need_birth("A set of model tables")
    rows, sexes = np.ones(len(own), dtype=bool), own.label("sex")
    if (names := own.label("family")) is not None:
        rows &= names.astype(str) == name
    if sexes is not None:
        rows &= sexes == sex
    which = f"{own.source} (family {name}, sex {sex})"
    if rows.sum() < 2:
        raise ProdemogError(
            f"Model tables need two levels or more, but there are {rows.sum()} in {which}."
        )
    chosen = own.take(rows)
    for row in np.flatnonzero(chosen.problems().astype(bool))[:1]:
        raise ProdemogError(f"{own.source}: in {chosen.name(row)}, {chosen.problems()[row]}.")
    levels = _levels_of(chosen, which)
    order = levels.argsort()
    levels, mx, steps = levels[order], chosen.mx[order], np.diff(chosen.e0[order])
    if not (np.diff(levels) > 0).all() or not ((steps > 0).all() or (steps < 0).all()):
        raise ProdemogError(
            f"In {which}, each level must stand once, and e0 must rise or fall with the level."
        )

    def tables(wanted: Array) -> LifeTable:
        rates = np.column_stack([np.interp(wanted, levels, column) for column in mx.T])
        return LifeTable.from_mx(own.ages, rates, labels=of_sex(sex, len(wanted)))

    return Family(name, sex, levels[[0, -1]], tables)


def _levels_of(tables: LifeTable, which: str) -> Array:
    given = tables.label("level")
    try:
        return tables.e0 if given is None else given.astype(float)
    except (TypeError, ValueError):
        raise ProdemogError(f"The levels in {which} must be numbers.") from None
