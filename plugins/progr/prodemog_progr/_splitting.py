"""The smoothest annual rates that keep each group's total.

Smoothness is measured on a root of the rates. On that scale a schedule's tails are nearly
straight, so they need little bending, and no rate can come out negative.
"""

import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array

ROOT = 4

_YOUNGEST_MOTHER, _ONSET, _TEENAGE = 12, 10, 15
# A root moves fast near 0. So, as it shapes the curve, no group counts as less than this share of
# the group five years away; and one under age 15 as no less than half that.
_LEAST_SHARE = 0.02
# Likewise for a group between two peaks, as a share of the lower one.
_VALLEY = 0.4
# Where a schedule takes off and where it ends, bending costs less: each age, and how much less.
_BENDS, _BEND_YEARS = {14.5: 300, 43.0: 30}, 2.2
_TEENAGE_RATE_A_YEAR, _MOST_YEARS_EARLIER = 0.05, 4
_TOLERANCE = 1e-10
_MOST_STEPS = 200
_DAMPING = 0.7
_ROWS_AT_ONCE = 2048


def split(rates: Array, start: int, width: int) -> Array:
    """Annual rates from the age `start`, for rates in groups of `width` years.

    They have the least weighted squares of the second differences of their roots, and vary
    continuously with the rates given. An absent group under age 15 is the same as an empty one.
    """
    absent = max(-((_ONSET - start) // width), 0) if start <= _TEENAGE else 0
    rates = np.pad(rates, ((0, 0), (absent, 0)))
    ages = start - absent * width + np.arange(rates.shape[1] * width)
    by_group = ages.reshape(-1, width)
    shares = _LEAST_SHARE ** (np.abs(by_group[:, :1] - by_group[:, 0]) / 5)
    shares[:, by_group[:, -1] < _TEENAGE] /= 2
    np.fill_diagonal(shares, 1)
    level = np.maximum(rates.max(axis=1, keepdims=True), 1e-300)
    guides = np.maximum(np.sqrt((rates / level) ** 2 @ shares**2), _VALLEY * _brim(rates) / level)
    years = np.arange(_ONSET, max(ages[-1], _ONSET) + 1)
    ease = 1 + sum(n * np.exp(-(((years - at) / _BEND_YEARS) ** 2) / 2) for at, n in _BENDS.items())
    kernel, annual = _kernel(ages - _ONSET, ease), np.empty((len(rates), len(ages)))
    for first in prodemog.progress(range(0, len(rates), _ROWS_AT_ONCE), "Splitting"):
        rows = slice(first, first + _ROWS_AT_ONCE)
        roots = _roots(guides[rows], kernel, by_group >= _ONSET)
        annual[rows] = _scaled(roots, rates[rows], by_group >= _YOUNGEST_MOTHER)
    return annual[:, absent * width :]


def split_evenly(rates: Array, start: int, width: int) -> Array:
    """As release 1.0 did: bending costs the same at all ages, and an empty group bends nothing."""
    ages = start + np.arange(rates.shape[1] * width)
    onsets = _onsets(rates, ages)
    annual = np.empty((len(rates), len(ages)))
    blocks = []
    for onset in np.unique(onsets):
        rows = np.flatnonzero(onsets == onset)
        cuts = range(_ROWS_AT_ONCE, len(rows), _ROWS_AT_ONCE)
        blocks += [(onset, part) for part in np.split(rows, cuts)]
    for onset, rows in prodemog.progress(blocks, "Splitting"):
        possible = (ages >= onset).reshape(-1, width)
        roots = _roots(rates[rows], _kernel(ages - onset), possible)
        annual[rows] = _scaled(roots, rates[rows], possible)
    return annual


def deepest_dip(rates: Array) -> Array:
    """How far each schedule sinks between two peaks, as a share of its highest rate."""
    return np.asarray((_brim(rates) - rates).max(axis=1) / rates.max(axis=1))


def _brim(rates: Array) -> Array:
    """The rates with every dip filled up to the lower of the peaks beside it."""
    before = np.maximum.accumulate(rates, axis=1)
    after = np.maximum.accumulate(rates[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(np.minimum(before, after))


def _onsets(rates: Array, ages: Array) -> Array:
    """The first age with births: earlier where teenage fertility is high.

    From a late onset, the climb to a high rate at 15-19 would overshoot into a false peak at 20.
    """
    holds_17 = (ages == 17).reshape(rates.shape[1], -1).any(axis=1)
    earlier = rates[:, holds_17].sum(axis=1) // _TEENAGE_RATE_A_YEAR
    return np.asarray(_YOUNGEST_MOTHER - np.minimum(earlier, _MOST_YEARS_EARLIER))


def _kernel(years: Array, ease: Array | float = 1.0) -> Array:
    """The inverse of the roughness matrix, for a curve that is 0 before year 0."""
    response = np.maximum(years[:, None] - np.arange(max(years[-1], 0) + 1) + 1, 0.0)
    return np.asarray((response * ease) @ response.T)


def _roots(rates: Array, kernel: Array, possible: NDArray[np.bool_]) -> Array:
    """Solve with each group's constraint linearised, until the roots no longer move."""
    level = rates.max(axis=1, keepdims=True)
    targets = (rates / np.where(level > 0, level, 1)) ** (1 / ROOT) * possible.any(axis=1)
    roots = targets[:, :, None] * possible
    moving = np.arange(len(rates))
    for _ in range(_MOST_STEPS):
        step = _smoothest(roots[moving], targets[moving], kernel) - roots[moving]
        roots[moving] += _DAMPING * step
        moving = moving[np.abs(step).max(axis=(1, 2)) > _TOLERANCE]
        if not moving.size:
            break
    return np.asarray(roots)


def _scaled(roots: Array, rates: Array, possible: NDArray[np.bool_]) -> Array:
    """The roots' shape within each group. Scaling makes the totals exact."""
    shapes = _within_groups(roots) ** ROOT * possible
    with np.errstate(invalid="ignore"):
        annual = rates[:, :, None] * shapes / shapes.mean(axis=2, keepdims=True)
    return np.where(rates[:, :, None] > 0, annual, 0).reshape(len(rates), -1)


def _within_groups(roots: Array) -> Array:
    """The roots that are above 0, each as a share of the highest in its group."""
    positive = np.maximum(roots, 1e-300)
    return np.asarray(positive / positive.max(axis=2, keepdims=True))


def _smoothest(roots: Array, targets: Array, kernel: Array) -> Array:
    """The smoothest curve on which each group's power mean, linearised at `roots`, is met."""
    count, groups, width = roots.shape
    shares = _within_groups(roots)
    means = (shares**ROOT).mean(axis=2, keepdims=True) ** (1 / ROOT)
    slopes = (shares / means) ** (ROOT - 1) / width
    by_group = np.matmul(slopes.transpose(1, 0, 2), kernel.reshape(groups, width, -1))
    responses = by_group.transpose(1, 0, 2).reshape(count, groups, groups, width)
    system = np.einsum("sghw,shw->sgh", responses, slopes)
    bound = targets > 0
    system = np.where(bound[:, :, None] & bound[:, None, :], system, np.eye(groups))
    multipliers = np.linalg.solve(system, targets[:, :, None])[:, :, 0]
    return np.asarray(np.einsum("sg,sghw->shw", multipliers, responses))
