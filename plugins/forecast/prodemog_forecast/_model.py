"""The mathematics of Lee and Carter's model. Arrays run by population, then year, then age."""

from collections.abc import Callable
from functools import partial

import numpy as np

from prodemog_core import Array, find_root

from ._dates import Whole

# How far the fastest age's log rate may move in the search for a k: near at first, then further.
_REACHES = (0.25, 1.0, 4.0, 16.0)
_CLOSE_ENOUGH = 1e-10
_LOG_RATES = (-60.0, 10.0)
_FEWEST_PAIRS = 4


def rates_from(logs: Array) -> Array:
    """Rates from their logarithms, kept finite however far a trend is carried."""
    return np.asarray(np.exp(np.clip(logs, *_LOG_RATES)))


def product(b: Array, k: Array) -> Array:
    """b(x) k(t) for each population."""
    return k[:, :, None] * b[:, None, :]


def first_pair(centred: Array) -> tuple[Array, Array]:
    """The first singular pair as b and k, with Σb = 1."""
    left, sizes, right = np.linalg.svd(centred, full_matrices=False)
    total = right[:, 0].sum(axis=1, keepdims=True)
    # Rises and falls may cancel, and then no scale gives a sum of 1.
    total = np.where(np.abs(total) < 1e-9, 1, total)
    return right[:, 0] / total, left[:, :, 0] * sizes[:, :1] * total


def solved(miss: Callable[[Whole, Array], Array], start: Array, steepest: Array) -> Array:
    """For each population and year, a k near its `start` at which `miss(populations, k)` is 0.

    `steepest` is each population's largest |b|. Where there is no such k, it is NaN.
    """

    def gap(rows: Whole, k: Array) -> Array:
        off = miss(rows, k)
        return np.where(np.abs(off) < _CLOSE_ENOUGH, 0, off)

    found = np.full(start.shape, np.nan)
    for reach in _REACHES:
        if not (rows := np.flatnonzero(np.isnan(found).any(axis=1))).size:
            break
        width = reach / steepest[rows, None]
        roots = find_root(partial(gap, rows), start[rows] - width, start[rows] + width)
        found[rows] = np.where(np.isnan(found[rows]), roots, found[rows])
    return found


def explained(centred: Array, fitted: Array) -> Array:
    """The share of the variance of centred log rates that the fitted terms explain."""
    left = ((centred - fitted) ** 2).sum(axis=(1, 2))
    return np.asarray(1 - left / (centred**2).sum(axis=(1, 2)))


def random_walk(times: Array, k: Array) -> tuple[Array, Array]:
    """The drift of k in a year, and the standard deviation of a year's step about it.

    With even steps these come from their mean and sample variance.
    """
    gaps, drift = np.diff(times), (k[:, -1] - k[:, 0]) / (times[-1] - times[0])
    squares = (np.diff(k) - drift[:, None] * gaps) ** 2 / gaps
    return drift, np.sqrt(squares.sum(axis=1) / (len(gaps) - 1))


def walk_error(sigma: Array, span: float, years: Array) -> Array:
    """The standard error of k so many years on, with that of a drift measured over a span."""
    return np.asarray(sigma[:, None] * np.sqrt(years + years**2 / span))


def autoregression(k: Array, adjacent: Whole, steps: Array) -> tuple[Array, Array, Array]:
    """φ of k(t+1) = c + φ k(t), and k's move and standard error so many whole steps on.

    The pairs start at the positions `adjacent`. Unless |φ| < 1, k walks without drift.
    """
    now, then = k[:, adjacent], k[:, adjacent + 1]
    centred = now - now.mean(axis=1, keepdims=True)
    phi = (centred * then).sum(axis=1) / (centred**2).sum(axis=1)
    if len(adjacent) < _FEWEST_PAIRS:
        phi = np.full(len(k), np.nan)
    settles = (np.abs(phi) < 1)[:, None]
    slope = np.where(settles, phi[:, None], 1)
    level = np.where(settles, (then - slope * now).mean(axis=1, keepdims=True), 0)
    squares = ((then - level - slope * now) ** 2).sum(axis=1, keepdims=True)
    variance = squares / (len(adjacent) - 2 * settles)
    move = np.where(settles, (level / (1 - slope) - k[:, -1:]) * (1 - slope**steps), 0)
    terms = np.where(settles, (1 - slope ** (2 * steps)) / (1 - slope**2), steps)
    return phi, move, np.sqrt(variance * terms)
