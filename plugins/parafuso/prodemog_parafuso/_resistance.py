"""The resistance function and its survivors.

With p the share alive, r(x) = p / (1 - p) * x / (110 - x), and it is modelled as
ln r = P1 ln x + P2 ln(110 - x) + P3 x^2 + P4 x + P5. Where a function takes `parameters`, they
are series × 5, and a row of NaN gives NaN.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, find_root

LAST_AGE = 110
PARAMETER_NAMES = ("P1", "P2", "P3", "P4", "P5")
WHOLE_AGES = np.arange(LAST_AGE + 1.0)


def resistance(x: Any, p: Any) -> Array:
    """r at age x, where the share p is alive. NaN at birth and from age 110."""
    x, p = np.asarray(x, dtype=float), np.asarray(p, dtype=float)
    with np.errstate(all="ignore"):
        r = p / (1 - p) * x / (LAST_AGE - x)
    return np.where((x > 0) & (x < LAST_AGE), r, np.nan)


def terms(x: Any) -> Array:
    """What each parameter multiplies in ln r, along a new last axis."""
    x = np.asarray(x, dtype=float)
    return np.stack([np.log(x), np.log(LAST_AGE - x), x**2, x, np.ones_like(x)], axis=-1)


def slopes(x: Any) -> Array:
    """The derivatives of `terms`."""
    x = np.asarray(x, dtype=float)
    return np.stack([1 / x, -1 / (LAST_AGE - x), 2 * x, np.ones_like(x), 0 * x], axis=-1)


def _log_odds(x: Any, P1: Any, P2: Any, P3: Any, P4: Any, P5: Any) -> Array:
    log_terms = (P1 - 1) * np.log(x) + (P2 + 1) * np.log(LAST_AGE - x)
    return np.asarray(log_terms + (P3 * x + P4) * x + P5)


def survival(x: Any, P1: Any, P2: Any, P3: Any, P4: Any, P5: Any) -> Array:
    """The share alive at age x: 1 at birth and 0 from age 110. All arguments broadcast."""
    x = np.asarray(x, dtype=float)
    inside = (x > 0) & (x < LAST_AGE)
    with np.errstate(over="ignore"):
        p = 1 / (1 + np.exp(-_log_odds(np.where(inside, x, 1.0), P1, P2, P3, P4, P5)))
    return np.asarray(p if inside.all() else np.where(inside | np.isnan(p), p, x <= 0))


def shares_alive(ages: Any, parameters: Array) -> Array:
    """The share alive at each age: series × ages."""
    return survival(ages, *parameters.T[:, :, None])


def trapezoid_e0(parameters: Array) -> Array:
    """Life expectancy at birth as PRODEMOG gives it: the trapezoid rule on single years."""
    return np.asarray(shares_alive(WHOLE_AGES, parameters).sum(axis=1) - 0.5)


def yearly_change(parameters: Array) -> Array:
    """The change in the log-odds of being alive, from each whole age 1 to 108 to the next."""
    return np.diff(_log_odds(WHOLE_AGES[1:-1], *parameters.T[:, :, None]), axis=1)


def first_rise(parameters: Array) -> Array:
    """The first whole age after which survivors fail to fall; NaN if they always fall."""
    rises = yearly_change(parameters) >= 0
    return np.where(rises.any(axis=1), rises.argmax(axis=1) + 1.0, np.nan)


def is_valid(parameters: Array) -> NDArray[np.bool_]:
    """Whether survivors fall from each whole age to the next."""
    return np.asarray(np.isfinite(parameters).all(axis=1) & np.isnan(first_rise(parameters)))


def peak(parameters: Array) -> tuple[Array, Array]:
    """XM, the age of the highest peak of resistance, and r(XM). NaN where r has no peak."""
    grid = np.linspace(0.25, LAST_AGE - 0.25, 220)
    rising = parameters @ slopes(grid).T > 0
    turns = rising[:, :-1] & ~rising[:, 1:]
    best = np.where(turns, parameters @ terms(grid[:-1]).T, -np.inf).argmax(axis=1)
    top = find_root(lambda x: (parameters * slopes(x)).sum(axis=1), grid[best], grid[best + 1])
    xm = np.where(turns.any(axis=1), top, np.nan)
    with np.errstate(over="ignore"):
        return xm, np.exp((parameters * terms(xm)).sum(axis=1))


def linked_parameters(base: Array, a: Array | float, b: Array | float) -> Array:
    """The parameters whose ln(p/(1-p)) is a + b times the base's (Petrioli 1996, eq. 19)."""
    # ln(p/(1-p)) has the coefficients P1 - 1 and P2 + 1, and these are what b multiplies.
    shift = np.array([1, -1, 0, 0, 0])
    return np.asarray(b * (base - shift) + shift + a * np.array([0, 0, 0, 0, 1]))
