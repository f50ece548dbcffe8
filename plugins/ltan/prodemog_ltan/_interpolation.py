"""Survivors at every whole age, by a monotone spline through the given ones."""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, LifeTable, ProdemogError

# Keeps the logarithm finite at ages before which nobody has died.
_LEAST_HAZARD = 1e-7
# Without an age 1, the cumulated hazard grows as this power of age over the first group.
_EARLY_POWER = 0.2


def by_open_age(tables: LifeTable) -> tuple[list[LifeTable], NDArray[np.intp]]:
    """The tables in parts that each end at one open age, and the order that undoes the parting."""
    ends = tables.open_group
    if (ends == len(tables.ages) - 1).all():
        return [tables], np.arange(len(tables))
    parts = [tables.take(ends == end).select() for end in np.unique(ends)]
    return parts, ends.argsort(kind="stable").argsort()


def single_years(tables: LifeTable) -> LifeTable:
    """Each table by single year up to its open age, with the given survivors and open group."""
    tables.need_birth("A table by single year")
    parts, order = by_open_age(tables)
    if len(parts) == 1:
        return _split(parts[0])
    joined = LifeTable.join([_split(part) for part in parts]).take(order)
    return attrs.evolve(joined, labels=tables.labels)


def _split(tables: LifeTable) -> LifeTable:
    ages = tables.ages
    if ages[-1] % 1:
        raise ProdemogError(
            f"Single years need a whole last age, but {tables.source} ends at {ages[-1]:g}. "
            "Regroup it with `prodemog fit life-table --open-age`."
        )
    whole = np.arange(ages[-1] + 1)
    ax = np.full((len(tables), len(whole)), np.nan)
    if tables.given_ax is not None:
        undivided = np.flatnonzero((np.diff(ages) == 1) & (ages[:-1] % 1 == 0))
        ax[:, ages[undivided].astype(int)] = tables.ax[:, undivided]
    return LifeTable.from_lx(
        whole,
        interpolate(ages, tables.lx, whole),
        labels=tables.labels,
        title=tables.title,
        given_ax=ax,
        open_mx=tables.mx[:, -1],
    )


def interpolate(ages: Array, lx: Array, wanted: Array) -> Array:
    """Survivors (series × ages, from age 0) at the ages wanted. They never rise."""
    shares = lx[:, 1:] / lx[:, :1]
    # Survivors of 0 have no logarithm: they stand in as a fraction of the fewest seen.
    floor = np.where(shares > 0, shares, 1).min(axis=1, keepdims=True).clip(1e-200, 1e-5) / 4
    hazard = _LEAST_HAZARD - np.log(np.maximum(shares, floor))
    found = hazard[:, :1] * (wanted / ages[1]) ** _EARLY_POWER
    if len(ages) > 2:
        later = wanted >= ages[1]
        curve = _monotone_spline(_stretched(ages[1:]), np.log(hazard), _stretched(wanted[later]))
        found[:, later] = np.exp(curve)
    before = np.searchsorted(ages, wanted, side="right") - 1
    after = np.searchsorted(ages, wanted, side="left")
    between = np.clip(lx[:, :1] * np.exp(_LEAST_HAZARD - found), lx[:, after], lx[:, before])
    return np.minimum.accumulate(between, axis=1)


def _stretched(age: Array) -> Array:
    """An age scale on which ln(-ln p) bends little: logarithmic in childhood, then linear."""
    return np.log(age + 0.5) + age / 20


def _monotone_spline(x: Array, y: Array, wanted: Array) -> Array:
    """A cubic spline through rising rows, with its slopes cut back by Hyman's (1983) filter."""
    from scipy.interpolate import CubicHermiteSpline, CubicSpline

    slopes = CubicSpline(x, y, axis=1)(x, 1)
    secants = np.pad(np.diff(y, axis=1) / np.diff(x), ((0, 0), (1, 1)), mode="edge")
    steepest = 3 * np.minimum(secants[:, :-1], secants[:, 1:])
    return np.asarray(CubicHermiteSpline(x, y, np.clip(slopes, 0, steepest), axis=1)(wanted))
