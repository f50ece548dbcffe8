"""What a law is fitted to: the age groups of each table that lie in a range, and can be used."""

from functools import cached_property
from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, ProdemogError, SurvivalLaw

from ._shared import Mask, ages_between, reaches

Scale = Literal["survivors", "log-hazards", "poisson"]

_ADULT_AGES = (40, 90)
_USUAL_SLOPE, _SLOPES = 0.09, (0.02, 0.2)
_USUAL_Q0, _Q0S = 0.02, (0.001, 0.5)
# From this age on, a group with nobody in it is where the population ends.
_OLDEST_AGES = 80


def has_counts(tables: LifeTable) -> Mask:
    """A mask of the series that have deaths and exposures."""
    if tables.deaths is None or tables.exposures is None:
        return np.zeros(len(tables), dtype=bool)
    return np.asarray(np.isfinite(tables.deaths + tables.exposures).any(axis=1))


def observed_hazards(tables: LifeTable) -> Array:
    """The mean hazard in each closed age group; NaN where nobody enters it or nobody leaves it."""
    hazards = -np.log1p(-tables.qx[:, :-1]) / np.diff(tables.ages)
    return np.where(tables.closed[:, :-1] & (tables.lx[:, 1:] != 0), hazards, np.nan)


def logs(hazards: Array) -> Array:
    """The logarithms; NaN for a hazard of 0."""
    return np.log(np.where(hazards > 0, hazards, np.nan))


@attrs.frozen(eq=False, slots=False)
class Observations:
    """The `tables` between the exact ages under the mask `span`, on the `scale` of a fit."""

    tables: LifeTable
    span: Mask
    scale: Scale

    @classmethod
    def of(
        cls, tables: LifeTable, first: float, last: float, scale: Scale, needed: int, name: str
    ) -> "Observations":
        """The tables from age `first` to `last`, where what is `name`d has the ages `needed`."""
        span = ages_between(tables, first, last, max(needed, 2), name)
        for age in tables.ages[(tables.ages % 1 != 0) & (tables.ages >= first)][:1]:
            raise ProdemogError(
                f"A law needs whole ages, and {tables.source} has age {age:g}. Regroup the table, "
                "or start later with --from-age."
            )
        return cls(tables, span, scale)

    def take(self, rows: Mask) -> "Observations":
        """The series under a mask."""
        return self if rows.all() else attrs.evolve(self, tables=self.tables.take(rows))

    @cached_property
    def ages(self) -> Array:
        """The exact ages that bound the groups."""
        return np.asarray(self.tables.ages[self.span])

    @cached_property
    def groups(self) -> Mask:
        """A mask of the groups in the range, among all but the tables' last."""
        return np.asarray(self.span[:-1] & self.span[1:])

    @cached_property
    def closed(self) -> Mask:
        """A series × groups mask of those below each series' open age."""
        return np.asarray(self.tables.closed[:, :-1][:, self.groups])

    @cached_property
    def last_ages(self) -> Array:
        """The exact age at which each series' fit ends."""
        return np.asarray(self.tables.age_column[self.span][self.closed.sum(axis=1)])

    @cached_property
    def _empty(self) -> Mask:
        exposures = self.tables.exposures
        return np.zeros(self.tables.values.shape, bool) if exposures is None else exposures == 0

    @cached_property
    def life_tables(self) -> LifeTable:
        """The tables, each open from its first group at the oldest ages that has nobody in it."""
        tables = self.tables
        oldest = tables.ages >= max(_OLDEST_AGES, tables.ages[1])
        ends = self._empty & oldest & reaches(tables, tables.ages)
        if not (ends & tables.missing()).any():
            return tables
        return attrs.evolve(tables, open_ages=tables.ages[(ends | ~tables.closed).argmax(axis=1)])

    @cached_property
    def log_hazards(self) -> Array:
        """The log of each group's mean hazard; NaN where it has no deaths or no survivors."""
        return logs(observed_hazards(self.tables)[:, self.groups])

    @cached_property
    def survivors(self) -> Array:
        """The survivors at all of the tables' ages; NaN above a series' open age."""
        return np.where(reaches(self.life_tables, self.tables.ages), self.life_tables.lx, np.nan)

    @cached_property
    def entering(self) -> Array:
        """The survivors at the first age of the range, or the radix where they are unknown."""
        return np.nan_to_num(self.survivors[:, self.span.argmax()], nan=LifeTable.radix)

    @cached_property
    def counts(self) -> tuple[Array, Array]:
        """Each group's deaths and exposure; both 0 where it is open, or nobody is exposed."""
        both = np.array([self.tables.deaths, self.tables.exposures])[..., :-1][..., self.groups]
        deaths, exposures = np.where(self.closed & (both[1] > 0) & (both[0] >= 0), both, 0.0)
        return deaths, exposures

    @cached_property
    def used(self) -> Mask:
        """A mask of the points that count: series × exact ages for survivors, else × groups."""
        if self.scale == "poisson":
            return self.counts[1] > 0
        on_survivors = self.scale == "survivors"
        return np.isfinite(self.survivors[:, self.span] if on_survivors else self.log_hazards)

    def gaps(self) -> prodemog.Problems:
        """The series that lack a figure which the fit needs. Other ages do not matter."""
        tables, problems = self.tables, prodemog.Problems(self.tables.labels)
        if self.scale == "poisson":
            problems.add(~has_counts(tables), "it has no counts; give --method least-squares")
        missing, needed = tables.missing() & ~self._empty, np.append(self.groups, False)
        if tables.basis in ("lx", "Lx"):
            needed = self.span
        elif self.scale == "survivors":
            missing, needed = self.life_tables.missing(), tables.ages < self.ages[-1]
        gaps = missing & needed
        ages, lacking = tables.ages[gaps.argmax(axis=1)], gaps.any(axis=1)
        problems.add(lacking, lambda row: f"the {tables.basis} at age {ages[row]:g} is missing")
        return problems

    def starts(self, law: SurvivalLaw) -> Array:
        """A law's guesses, as guesses × series × parameters."""
        return law.starts(*self._traits)

    @cached_property
    def _traits(self) -> tuple[Array, Array, Array]:
        """What a guess takes: the level and slope of the adult hazard, and q0."""
        tables, middles = self.tables, (self.ages[:-1] + self.ages[1:]) / 2
        adult = (middles >= _ADULT_AGES[0]) & (middles <= _ADULT_AGES[1]) & self.closed
        chosen = adult | (adult.sum(axis=1, keepdims=True) < 3)
        if self.scale == "poisson":
            deaths, exposures = self.counts
            counted = chosen | ((deaths * chosen).sum(axis=1, keepdims=True) == 0)
            level, slope = _line_of_counts(middles, deaths * counted, exposures * counted)
        else:
            level, slope = _line_of_logs(middles, np.where(chosen, self.log_hazards, np.nan))
        has_infants = tables.ages[0] == 0 and tables.ages[1] <= 5
        q0 = tables.qx[:, 0] if has_infants else np.full(len(tables), np.nan)
        return level, slope, np.clip(np.nan_to_num(q0, nan=_USUAL_Q0), *_Q0S)


def _line_of_logs(x: Array, y: Array) -> tuple[Array, Array]:
    slope = np.clip(np.nan_to_num(prodemog.fit_lines(x, y).slope, nan=_USUAL_SLOPE), *_SLOPES)
    return np.exp(np.nansum(y - slope[:, None] * x, axis=1) / np.isfinite(y).sum(axis=1)), slope


def _line_of_counts(x: Array, deaths: Array, exposures: Array) -> tuple[Array, Array]:
    """The exponential hazard that gives the observed number of deaths, and their mean age."""
    total = deaths.sum(axis=1)

    def too_late(slope: Array) -> Array:
        expected = exposures * np.exp(np.asarray(slope)[..., None] * x)
        return np.asarray(expected @ x / expected.sum(axis=1) - deaths @ x / total)

    slope = prodemog.find_root(too_late, *_SLOPES, clip=True)
    return total / (exposures * np.exp(slope[:, None] * x)).sum(axis=1), slope
