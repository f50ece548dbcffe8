"""The stable population of a life table, and the manual's indicators (section 9.2)."""

import numpy as np

from prodemog_core import Array, LifeTable

_ADULT, _OLD = 15, 65


def stable_population(table: LifeTable, growth: float) -> tuple[Array, Array]:
    """People and yearly deaths by single year of age, for 100,000 births a year.

    All who die in a year of age are taken to die at its ax, so births less deaths are exactly
    the growth.
    """

    def discounted(years: Array | float) -> Array:
        return np.asarray(-np.expm1(-growth * years) / growth if growth else years)

    lx, dx, ax = table.lx[0], table.dx[0], table.ax[0]
    cohort = np.exp(-growth * table.ages)
    people = cohort * ((lx - dx) * discounted(1.0) + dx * discounted(ax))
    return people, cohort * dx * np.exp(-growth * ax)


def indicators(people: Array, deaths: Array) -> dict[str, float]:
    """The vital rates per person, the age ratios, and the manual's estimate of the TFR."""
    young, adult, old = np.add.reduceat(people, [0, _ADULT, _OLD])
    birth_rate = LifeTable.radix / people.sum()
    tfr = -0.241716 + 0.146126 * 1000 * birth_rate
    return {
        "birth_rate": birth_rate,
        "death_rate": deaths.sum() / people.sum(),
        "aged_child_ratio": old / young,
        "dependency_ratio": (young + old) / adult,
        "tfr": tfr if tfr > 0 else np.nan,
    }


def convexity(table: LifeTable, e0: float) -> float:
    """CON: the sum of -p ln p over ages 1 to 108, divided by E0."""
    p = table.lx[0, 1:109] / table.radix
    return float(-(p * np.log(np.where(p > 0, p, 1.0))).sum() / e0)
