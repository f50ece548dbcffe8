"""The arithmetic of the death distribution methods. Arrays are series × five-year groups."""

from collections.abc import Callable
from typing import Self

import attrs
import numpy as np

from prodemog_core import Array

from ._counts import Grouped, Mask

_MOST_ROUNDS, _SETTLED = 200, 1e-9


def _above(values: Array) -> Array:
    return values[:, ::-1].cumsum(axis=1)[:, ::-1]


def mean_of(values: Array, used: Mask) -> Array:
    """Each row's mean over the points used."""
    return np.asarray(np.where(used, values, 0).sum(axis=1) / used.sum(axis=1))


@attrs.frozen(eq=False)
class Records:
    """Two censuses `years` apart, with yearly deaths and migrants. One census serves as both."""

    groups: Grouped
    first: Array
    second: Array
    deaths: Array
    migrants: Array
    years: float

    @property
    def exposure(self) -> Array:
        """The mean population of each group."""
        return np.asarray(np.sqrt(self.first * self.second))

    @property
    def entries(self) -> Array:
        """Yearly birthdays at each group's first age; NaN at birth and from the open age on."""
        younger = np.pad(self.first[:, :-1], ((0, 0), (1, 0)), constant_values=np.nan)
        return np.where(self.groups.closed, np.sqrt(younger * self.second) / 5, np.nan)

    @property
    def growth(self) -> Array:
        """Each group's growth rate between the censuses."""
        return np.asarray(np.log(self.second / self.first) / self.years)

    def balanced(self, census_ratio: Array) -> Self:
        """The records with the less complete census raised to the other's coverage."""
        ratio = census_ratio[:, None]
        first, second = self.first / np.minimum(ratio, 1), self.second * np.maximum(ratio, 1)
        return attrs.evolve(self, first=first, second=second)


@attrs.frozen(eq=False)
class Line:
    """The balance of the population above each age: y = intercept + slope × z."""

    z: Array
    y: Array
    intercept: Array
    slope: Array

    @classmethod
    def of(cls, records: Records, used: Mask, stable: bool) -> Self:
        """Both axes have errors, so the slope is a ratio of standard deviations."""
        first, second = _above(records.first), _above(records.second)
        exposure = np.sqrt(first * second)
        growth = 0 if stable else np.log(second / first) / records.years
        y = (records.entries + _above(records.migrants)) / exposure - growth
        z = _above(records.deaths) / exposure
        dy, dz = (each - mean_of(each, used)[:, None] for each in (y, z))
        slope = np.sqrt(mean_of(dy**2, used) / mean_of(dz**2, used))
        slope = np.where(mean_of(dy * dz, used) > 0, slope, np.nan)
        return cls(z, y, mean_of(y, used) - slope * mean_of(z, used), slope)

    @property
    def theoretical(self) -> Array:
        """y on the line."""
        return np.asarray(self.intercept[:, None] + self.slope[:, None] * self.z)

    @property
    def ratios(self) -> Array:
        """Registered deaths above each age, over those that the balance implies."""
        return np.asarray(self.z / (self.y - self.intercept[:, None]))


def generation_ratios(records: Records, growth: Array, open_e: Array) -> Array:
    """The birthdays that the deaths at older ages imply, over those that the censuses show."""
    growth = growth - records.migrants / records.exposure
    spread = growth * open_e[:, None]
    as_open = records.deaths * (np.exp(spread) - spread**2 / 6)
    implied, closed = as_open.copy(), records.groups.closed
    for x in reversed(range(implied.shape[1] - 1)):
        half = np.exp(2.5 * growth[:, x])
        carried = implied[:, x + 1] * half**2 + records.deaths[:, x] * half
        implied[:, x] = np.where(closed[:, x], carried, as_open[:, x])
    return np.asarray(implied / records.entries)


def settled_open_e(
    records: Records, growth: Array, used: Mask, expectancy: Callable[[Array], Array]
) -> Array:
    """The open group's e that agrees with the completeness that it gives; NaN if none does.

    `expectancy` gives e from the corrected death rates.
    """
    completeness = np.ones(len(used))
    for _ in range(_MOST_ROUNDS):
        open_e = expectancy(records.deaths / (completeness[:, None] * records.exposure))
        before = completeness
        completeness = mean_of(generation_ratios(records, growth, open_e), used)
        if not (moving := np.abs(completeness - before) > _SETTLED).any():
            break
    return np.where(moving, np.nan, open_e)


def late_survival(groups: Grouped, mx: Array) -> Array:
    """The chance of surviving the 30 years before the open age."""
    late = groups.closed & (groups.ages >= groups.open_ages[:, None] - 30)
    return np.asarray(np.exp(-5 * np.where(late, mx, 0).sum(axis=1)))


def own_open_e(groups: Grouped, growth: Array, mx: Array) -> Array:
    """The e that the open group's own rate implies. It is too high where ages are overstated."""
    is_open = groups.ages == groups.open_ages[:, None]
    rate, r = (np.where(is_open, each, 0).sum(axis=1) for each in (mx, growth))
    # To second order, the open group of a stable population has 1 / m = e (1 + r e / 3).
    return np.asarray(2 / (rate + np.sqrt(rate**2 + 4 * r * rate / 3)))


def adult_mortality(groups: Grouped, mx: Array) -> Array:
    """45q15; NaN where the open group starts before 60."""
    adult = (groups.ages >= 15) & (groups.ages < 60)
    survival = np.clip(1 - 5 * mx / (1 + 2.5 * mx), 0, 1)[:, adult].prod(axis=1)
    return np.where(groups.open_ages >= 60, 1 - survival, np.nan)
