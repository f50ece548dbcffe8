"""Schedules that meet a target: a TFR and a mean age, or a life expectancy."""

from collections.abc import Callable

import numpy as np

from prodemog_core import Array, find_root
from prodemog_projection import years_lived

# The bounds of k: at a factor of e a year of age, and of 1/22,000 to 400 on young adults' rates.
_STEEPEST_TILT = 1.0
_SHIFTS = (-10.0, 6.0)
_TABULATED_SHIFTS = np.arange(-64, 65) / 16


def _solved(value: Callable[[Array], Array], target: Array, low: float, high: float) -> Array:
    # Rounding ends the search once the target is met, and not at the last bit.
    return find_root(lambda k: (value(k) - target).round(11), np.full(target.shape, low), high)


def mean_age(rates: Array) -> Array:
    """The mean age at childbearing of rates by single year from age 0, along the last axis."""
    return np.asarray(rates @ (np.arange(rates.shape[-1]) + 0.5) / rates.sum(axis=-1))


def with_tfr(rates: Array, tfr: Array) -> Array:
    """The rates scaled to a TFR; NaN where there are none to scale."""
    totals = rates.sum(axis=-1)
    return np.asarray(rates * np.where(tfr == totals, 1, tfr / totals)[..., None])


def with_mean_age(rates: Array, target: Array) -> Array:
    """The rates times exp(kx), at the same TFR; NaN where no k gives the target."""
    centred = np.arange(rates.shape[-1]) - 30.0

    def tilted(k: Array) -> Array:
        return np.asarray(rates * np.exp(k[..., None] * centred))

    k = _solved(lambda k: mean_age(tilted(k)), target, -_STEEPEST_TILT, _STEEPEST_TILT)
    return with_tfr(tilted(k), rates.sum(axis=-1))


def shifted(mx: Array, k: Array) -> Array:
    """mx exp(k b(x)), where b is 1 to age 65, and falls in a line to 0 at 105."""
    b = np.clip((105 - np.arange(mx.shape[-1])) / 40, 0, 1)
    return np.asarray(mx * np.exp(k[..., None] * b))


def expectancy(mx: Array, ax: Array) -> Array:
    """Life expectancy at birth."""
    return np.asarray(years_lived(mx, ax).sum(axis=-1))


def with_e0(mx: Array, ax: Array, target: Array) -> Array:
    """The death rates shifted to a life expectancy; NaN where no shift gives it."""
    return shifted(mx, _solved(lambda k: expectancy(shifted(mx, k), ax), target, *_SHIFTS))


def shifts_for(mx: Array, ax: Array, changes: Array) -> Array:
    """The k that change the e0 of each table (year × sex) by `changes` (draw × year × sex).

    They are read off a grid, which is far quicker than solving, and within 0.002 years.
    """
    grid = expectancy(shifted(mx[..., None, :], _TABULATED_SHIFTS), ax[..., None, :])
    losses = grid[..., _TABULATED_SHIFTS == 0] - grid
    shifts = np.empty(changes.shape)
    for year, sex in np.ndindex(*mx.shape[:2]):
        wanted_losses = -changes[:, year, sex]
        shifts[:, year, sex] = np.interp(wanted_losses, losses[year, sex], _TABULATED_SHIFTS)
    return shifts
