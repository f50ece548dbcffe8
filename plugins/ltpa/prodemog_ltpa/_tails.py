"""Survival past a table's open age.

Each tail gives the share of those at the open age who are alive some years later, and the life
expectancy at the last of these years.
"""

from collections.abc import Callable

import numpy as np

import prodemog_parafuso as parafuso
from prodemog_core import Array

_YEARS_AHEAD = 100 * np.linspace(0, 1, 81) ** 2
_RISE = (0.03, 0.3)
_LEVEL = (-12.0, 6.0)
_HAZARD = (1e-5, 0.95)
_HALVINGS = 30


def logistic(ages: Array, lx: Array, open_ex: Array, years: Array) -> tuple[Array, Array]:
    """Kannisto's hazard, logit μ = level + rise × years, that gives the open group its ex.

    The line passes through the hazard of the last five years. Where no plausible rise then
    gives that life expectancy, the level gives way.
    """
    start = np.flatnonzero(ages <= ages[-1] - 5)[-1]
    width = ages[-1] - ages[start]
    hazard = np.log(lx[:, start] / lx[:, -1]) / width
    hazard = np.clip(np.where(lx[:, -1] > 0, hazard, 1), *_HAZARD)
    anchor = np.log(hazard / (1 - hazard))
    rise = _bisect(lambda rise: _expectancy(anchor + rise * width / 2, rise), open_ex, *_RISE)
    level = _bisect(lambda level: _expectancy(level, rise), open_ex, *_LEVEL)
    return _alive(level, rise, years), _expectancy(level + rise * years[-1], rise)


def resistance(open_age: float, parameters: Array, years: Array) -> tuple[Array, Array]:
    """The fitted resistance curve, scaled to meet the survivors at the open age."""
    alive = parafuso.shares_alive(open_age + np.append(0, years), parameters)
    beyond = parafuso.shares_alive(open_age + years[-1] + _YEARS_AHEAD, parameters)
    return alive[:, 1:] / alive[:, :1], _integral(beyond / beyond[:, :1])


def _alive(level: Array, rise: Array, years: Array) -> Array:
    level, rise = level[:, None], rise[:, None]
    return np.asarray(
        np.exp(np.log((1 + np.exp(level)) / (1 + np.exp(level + rise * years))) / rise)
    )


def _expectancy(level: Array, rise: Array) -> Array:
    return _integral(_alive(level, rise, _YEARS_AHEAD))


def _integral(alive: Array) -> Array:
    return np.asarray((alive[:, 1:] + alive[:, :-1]) @ np.diff(_YEARS_AHEAD) / 2)


def _bisect(falling: Callable[[Array], Array], target: Array, low: float, high: float) -> Array:
    """Where a falling function meets each target, or the nearer bound if it never does."""
    middle, step = np.full(len(target), (low + high) / 2), (high - low) / 4
    for _ in range(_HALVINGS):
        middle, step = middle + np.where(falling(middle) > target, step, -step), step / 2
    return middle
