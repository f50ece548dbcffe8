"""Rates by year and age, as arrays, for populations that have the same years and ages."""

from collections.abc import Callable
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, LifeTable, Problems

from ._dates import Dates, Whole


def without_zeros(rates: Array) -> Array:
    """Each zero or missing rate becomes the mean of the nearest positive ones before and after."""
    sound = rates > 0
    if sound.all():
        return rates
    count = rates.shape[1]
    years = np.arange(count)[:, None]
    before = np.maximum.accumulate(np.where(sound, years, -1), axis=1)
    after = np.minimum.accumulate(np.where(sound, years, count)[:, ::-1], axis=1)[:, ::-1]
    before, after = np.where(before < 0, after, before), np.where(after == count, before, after)
    known = np.where(sound, rates, np.nan)
    earlier, later = (np.take_along_axis(known, at.clip(0, count - 1), 1) for at in (before, after))
    return np.asarray((earlier + later) / 2)


@attrs.frozen(eq=False)
class History:
    """`rates`, `deaths` and `exposures` are population × year × age, and NaN where not given.

    `rows` are the populations' places among all. Those of one of the `families` stand together.
    """

    rows: Whole
    families: Whole
    sexes: NDArray[Any]
    dates: Dates
    ages: Array
    rates: Array
    deaths: Array
    exposures: Array

    def __len__(self) -> int:
        return len(self.rows)

    def expectancy(self, rates: Array, places: Whole | slice = slice(None)) -> Array:
        """Life expectancy at the first age, from any years' rates of all populations, or some."""
        labels = {"sex": np.repeat(self.sexes[places], rates.shape[1])}
        tables = LifeTable.from_mx(self.ages, rates.reshape(-1, len(self.ages)), labels=labels)
        return tables.ex[:, 0].reshape(rates.shape[:2]).copy()

    def observed(self) -> Array:
        """Each year's life expectancy. A zero rate counts as it is, and a missing one is filled."""
        return self.expectancy(np.where(self.rates == 0, 0, without_zeros(self.rates)))

    def during(self, which: Any) -> Self:
        """The years in a slice, or under a mask."""
        arrays = {name: getattr(self, name)[:, which] for name in ("rates", "deaths", "exposures")}
        return attrs.evolve(self, dates=self.dates.take(which), **arrays)

    def failing(self, problems: Problems, where: Any, reason: str | Callable[[int], str]) -> Self:
        """The populations that are left, once those under a mask have failed for a reason."""
        failed = np.broadcast_to(where, len(self))
        if not failed.any():
            return self
        for place in np.flatnonzero(failed).tolist():
            problems.reasons[self.rows[place]] = reason(place) if callable(reason) else reason
        names = ("rows", "families", "sexes", "rates", "deaths", "exposures")
        return attrs.evolve(self, **{name: getattr(self, name)[~failed] for name in names})

    @property
    def family(self) -> Whole:
        """Each population's family, counted from 0."""
        return np.cumsum(np.diff(self.families, prepend=self.families[:1]) != 0)

    @property
    def family_size(self) -> Whole:
        """How many populations each one's family has."""
        return np.bincount(self.family)[self.family]

    def family_mean(self, values: Array) -> Array:
        """The mean of each family's values, with a row a family."""
        sizes = np.bincount(self.family)
        sums = np.add.reduceat(values, np.cumsum(sizes) - sizes, axis=0)
        return np.asarray((sums.T / sizes).T)

    @property
    def counted(self) -> NDArray[np.bool_]:
        """A mask of the populations with deaths and exposures throughout."""
        return np.asarray(~np.isnan(self.deaths + self.exposures).any(axis=(1, 2)))

    def pooled(self) -> Self:
        """Each family as one population. Without counts, its members weigh alike."""
        deaths, exposures = self.family_mean(self.deaths), self.family_mean(self.exposures)
        counted = self.family_mean(self.counted.astype(float)) == 1
        plain = self.family_mean(without_zeros(self.rates))
        rates = np.where(counted[:, None, None], deaths / exposures, plain)
        first = np.unique(self.family, return_index=True)[1]
        one_sex = self.family_mean((self.sexes == self.sexes[first][self.family]) * 1.0) == 1
        sexes = np.where(one_sex, self.sexes[first], "both")
        own = self.rows[first], self.families[first], sexes
        return type(self)(*own, self.dates, self.ages, rates, deaths, exposures)
