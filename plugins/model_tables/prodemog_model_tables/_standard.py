"""Model tables for other plugins: whole, or as the standard of Brass's logit system."""

import functools
from typing import Any, Self

import attrs
import numpy as np

from prodemog_core import Array, LifeTable, ProdemogError, Selection, pick_base

from ._constants import constants
from ._families import family_of
from ._tables import FIGURES, SEX_RATIO, SEXES, logit

STANDARD_E0 = 60.0
_SEX_NAMES = {"female": "females", "male": "males", "both": "both sexes"}


def model_tables(family: str, sex: str, **figure: Any) -> LifeTable:
    """A family's tables on the ages 0, 1, 5 ... 100+, one for each value of a figure.

    `sex` is female, male or both. The figure is one of `e0`, `q0`, `q0_5` and `q15_45`.

    >>> model_tables("west", "female", e0=[50, 60]).qx[:, 0].round(3)
    array([0.119, 0.071])
    """
    if sex not in SEXES or len(figure) != 1 or figure.keys() - set(FIGURES):
        raise ProdemogError(f"Give female, male or both, and one of: {', '.join(FIGURES)}.")
    ((name, values),) = figure.items()
    found = family_of(family, sex)
    return found.tables(found.needed_levels(name, np.array(values, dtype=float).ravel()))


@attrs.frozen(eq=False)
class Standard:
    """The logits Y = ½ ln((1 − l) / l) of one life table, at `ages` from 1 up.

    Y is linear between those ages, and carries on its last slope. At the level α, survivors
    are 1 / (1 + exp(2α + 2Y)), so a higher α is higher mortality.

    >>> Standard.of("west", "female").survivors(0.0, 5).round(3)
    array(0.897)
    """

    ages: Array
    logits: Array

    @staticmethod
    @functools.cache
    def of(family: str, sex: str) -> "Standard":
        """A family's table at e0 = 60. That of both sexes mixes the two at 1.05 boys to a girl."""
        if sex == "both":
            return Standard.of(family, "female").with_males(Standard.of(family, "male"))
        return Standard.from_table(model_tables(family, sex, e0=STANDARD_E0), family, sex)

    @classmethod
    def from_table(cls, table: LifeTable, family: str = "west", sex: str = "both") -> Self:
        """From the first series of a table. If it lacks ages 2 to 4, the family shapes them."""
        table.need_birth("A standard")
        ages, alive = table.ages, table.lx[0] / table.radix
        kept = (alive > 0) & (alive < 1) & np.append(False, table.closed[0, :-1])
        ages, alive = ages[kept], alive[kept]
        if len(ages) < 2:
            raise ProdemogError(f"The standard in {table.source} needs two ages or more above 0.")
        if ages[:2].tolist() == [1, 5]:
            by_sex = constants("childhood")[family]
            shares = np.mean([by_sex[s] for s in by_sex if sex in (s, "both")], axis=0)
            ages = np.insert(ages, 1, [2, 3, 4])
            alive = np.insert(alive, 1, alive[0] - shares * (alive[0] - alive[1]))
        return cls(ages, logit(1 - alive))

    def with_males(self, males: "Standard") -> "Standard":
        """The standard of both sexes, where this one is the females'."""
        mixed = self.survivors(0.0, self.ages) + SEX_RATIO * males.survivors(0.0, self.ages)
        return Standard(self.ages, logit(1 - mixed / (1 + SEX_RATIO)))

    def logit(self, ages: Any) -> Array:
        """Y at any ages from 1 up."""
        slope = (self.logits[-1] - self.logits[-2]) / (self.ages[-1] - self.ages[-2])
        beyond = np.maximum(np.subtract(ages, self.ages[-1]), 0)
        return np.asarray(np.interp(ages, self.ages, self.logits) + slope * beyond)

    def survivors(self, alpha: Any, ages: Any) -> Array:
        """The share of births alive at these ages, at the level `alpha`. The two broadcast."""
        # Apart, since there are far fewer levels and ages than pairs, and the rest in place.
        level, odds = (np.exp(2 * np.minimum(each, 175)) for each in (alpha, self.logit(ages)))
        alive = np.asarray(level * odds)
        alive += 1
        return np.asarray(np.reciprocal(alive, out=alive))

    def alpha(self, survival: Any, start: Any, end: Any) -> Array:
        """The level at which l(end) / l(start) is `survival`; NaN where there is none."""
        odds_at_start = np.where(np.equal(start, 0), 0, np.exp(2 * self.logit(start)))
        below = survival * np.exp(2 * self.logit(end)) - odds_at_start
        possible = (survival < 1) & (below > 0)
        return np.asarray(np.log((1 - survival) / np.where(possible, below, np.nan)) / 2)


@attrs.define
class Standards:
    """Gives the standard of each sex, and gathers what is to be said of those it gave."""

    family: str
    base_file: LifeTable | None
    base: Selection | None
    needed_ages: tuple[int, int]
    notes: list[str] = attrs.field(factory=list)
    warnings: list[str] = attrs.field(factory=list)

    def of(self, sex: str) -> Standard:
        """The family's table at e0 = 60, or that of the user's file."""
        family, pool = self.family, self.base_file
        if pool is None:
            if self.base:
                raise ProdemogError("--base picks a table of --base-file. Give that too.")
            self.notes.append(
                f"The standard is the {family} model table with e0 = 60, for {_SEX_NAMES[sex]}."
            )
            return Standard.of(family, sex)
        pool = pool.select(**(self.base or {}))
        if family in _distinct(pool, "family"):
            pool = pool.select(family=family)
        sexes = _distinct(pool, "sex")
        if sex in sexes:
            pool = pool.select(sex=sex)
        elif sex == "both" and sexes >= {"female", "male"}:
            return self.of("female").with_males(self.of("male"))
        table = pick_base(pool, None, pool)
        if sexes and sex not in sexes:
            self.warnings.append(f"The standard {table.name(0)} is used for the sex '{sex}'.")
        standard, (low, high) = Standard.from_table(table, family, sex), self.needed_ages
        if standard.ages[0] > low or standard.ages[-1] < high:
            raise ProdemogError(
                f"The standard in {table.source} must give survivors from age {low} to {high}."
            )
        self.notes.append(f"The standard is {table.name(0)}, from {table.source}.")
        return standard


def _distinct(tables: LifeTable, label: str) -> set[Any]:
    values = tables.label(label)
    return set() if values is None else set(values.tolist())
