"""Measures of the variation in length of life, from a table's first age."""

import numpy as np

from prodemog_core import Array, LifeTable


def _deaths(tables: LifeTable) -> tuple[Array, Array, Array]:
    """Each group's share of the deaths, the years that those deaths have lived, and their mean."""
    return tables.dx / tables.radix, tables.ages - tables.ages[0] + tables.ax, tables.ex[:, :1]


def expectancy(tables: LifeTable) -> Array:
    """Life expectancy."""
    return tables.ex[:, 0]


def sd(tables: LifeTable) -> Array:
    """The standard deviation of age at death."""
    shares, years, mean = _deaths(tables)
    return np.asarray(np.sqrt((shares * (years - mean) ** 2).sum(axis=1)))


def e_dagger(tables: LifeTable) -> Array:
    """The mean life expectancy at the moment of death."""
    lost = tables.ex.copy()
    lost[:, :-1] += tables.ax[:, :-1] / np.diff(tables.ages) * np.diff(tables.ex)
    return np.asarray((tables.dx * lost).sum(axis=1) / tables.radix)


def entropy(tables: LifeTable) -> Array:
    """Keyfitz's H."""
    return e_dagger(tables) / expectancy(tables)


def gini(tables: LifeTable) -> Array:
    """Half the mean difference between two lives, over the mean life."""
    shares, years, mean = _deaths(tables)
    # Ages are in order, so each life counts for those that end sooner, and against the rest.
    balance = 2 * shares.cumsum(axis=1) - shares - 1
    return np.asarray((shares * years * balance / mean).sum(axis=1))


def theil(tables: LifeTable) -> Array:
    """Theil's index."""
    shares, years, mean = _deaths(tables)
    ratio = years / mean
    return np.asarray((shares * ratio * np.log(np.where(ratio > 0, ratio, 1))).sum(axis=1))


def age_at(tables: LifeTable, dead: float) -> Array:
    """The age by which a share has died, by straight lines; NaN if it lies in the open group."""
    alive, rows = (1 - dead) * tables.radix, np.arange(len(tables))
    after = (tables.lx <= alive).argmax(axis=1)
    before, ages = after - 1, tables.ages
    part = (tables.lx[rows, before] - alive) / tables.dx[rows, before]
    return np.where(after > 0, ages[before] + part * (ages[after] - ages[before]), np.nan)


def open_group_warnings(open_shares: Array, first_age: float) -> list[str]:
    """A warning if any table has over a quarter of its deaths in the open group."""
    warning = (
        f"Of those who reach age {first_age:g}, up to {np.nanmax(open_shares):.0%} die in the open "
        "group. They all fall at one age, so their spread is left out. Give a lower --from-age, "
        "or tables that go on to a higher age."
    )
    return [warning] if np.nanmax(open_shares) > 0.25 else []


INDICES = {each.__name__: each for each in (sd, e_dagger, entropy, gini, theil)}
