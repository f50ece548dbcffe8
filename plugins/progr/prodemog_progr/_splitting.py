"""The smoothest annual rates that keep each group's total.

Smoothness is measured on a root of the rates. On that scale a schedule's tails are nearly
straight, so they need little bending, and no rate can come out negative.
"""

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array

ROOT = 4

_LATEST_ONSET = 12
_TEENAGE_RATE_A_YEAR = 0.05
_MOST_YEARS_EARLIER = 4
_TOLERANCE = 1e-10
_MOST_STEPS = 200
_DAMPING = 0.7
_ROWS_AT_ONCE = 2048


def split(rates: Array, start: int, width: int, root: int = ROOT) -> Array:
    """Annual rates from the age `start`, for rates in groups of `width` years.

    They have the least squared second differences of their roots, which rise from 0 at an onset.
    A group without births is often one that was not recorded, so it does not bend its neighbours.
    """
    ages = start + np.arange(rates.shape[1] * width)
    onsets = _onsets(rates, ages)
    annual = np.empty((len(rates), len(ages)))
    blocks = [
        (onset, rows[first : first + _ROWS_AT_ONCE])
        for onset in np.unique(onsets)
        for rows in [np.flatnonzero(onsets == onset)]
        for first in range(0, len(rows), _ROWS_AT_ONCE)
    ]
    for onset, rows in prodemog.progress(blocks, "Splitting"):
        possible = (ages >= onset).reshape(-1, width)
        annual[rows] = _split(rates[rows], _kernel(ages - onset), possible, root)
    return annual


def deepest_dip(rates: Array) -> Array:
    """How far each schedule sinks between two peaks, as a share of its highest rate."""
    before = np.maximum.accumulate(rates, axis=1)
    after = np.maximum.accumulate(rates[:, ::-1], axis=1)[:, ::-1]
    return np.asarray((np.minimum(before, after) - rates).max(axis=1) / rates.max(axis=1))


def _onsets(rates: Array, ages: Array) -> Array:
    """The first age with births: earlier where teenage fertility is high.

    From a late onset, the climb to a high rate at 15-19 would overshoot into a false peak at 20.
    """
    holds_17 = (ages == 17).reshape(rates.shape[1], -1).any(axis=1)
    earlier = rates[:, holds_17].sum(axis=1) // _TEENAGE_RATE_A_YEAR
    return np.asarray(_LATEST_ONSET - np.minimum(earlier, _MOST_YEARS_EARLIER))


def _kernel(years: Array) -> Array:
    """The inverse of the roughness matrix, for a curve that is 0 before year 0."""
    response = np.maximum(years[:, None] - np.arange(max(years[-1], 0) + 1) + 1, 0.0)
    return np.asarray(response @ response.T)


def _split(rates: Array, kernel: Array, possible: Array, root: int) -> Array:
    """Solve with each group's constraint linearised, until the roots no longer move."""
    level = rates.max(axis=1, keepdims=True)
    targets = (rates / np.where(level > 0, level, 1)) ** (1 / root) * possible.any(axis=1)
    roots = targets[:, :, None] * possible
    moving = np.arange(len(rates))
    for _ in range(_MOST_STEPS):
        step = _smoothest(roots[moving], targets[moving], kernel, root) - roots[moving]
        roots[moving] += _DAMPING * step
        moving = moving[np.abs(step).max(axis=(1, 2)) > _TOLERANCE]
        if not moving.size:
            break
    # Scaling makes the totals exact, however far the search came.
    shapes = _within_groups(roots) ** root * possible
    with np.errstate(invalid="ignore"):
        annual = rates[:, :, None] * shapes / shapes.mean(axis=2, keepdims=True)
    return np.where(rates[:, :, None] > 0, annual, 0).reshape(len(rates), -1)


def _within_groups(roots: Array) -> Array:
    """The roots that are above 0, each as a share of the highest in its group."""
    positive = np.maximum(roots, 1e-300)
    return np.asarray(positive / positive.max(axis=2, keepdims=True))


def _smoothest(roots: Array, targets: Array, kernel: Array, root: int) -> Array:
    """The smoothest curve on which each group's power mean, linearised at `roots`, is met."""
    count, groups, width = roots.shape
    shares = _within_groups(roots)
    means = (shares**root).mean(axis=2, keepdims=True) ** (1 / root)
    slopes = (shares / means) ** (root - 1) / width
    by_group = np.matmul(slopes.transpose(1, 0, 2), kernel.reshape(groups, width, -1))
    responses = by_group.transpose(1, 0, 2).reshape(count, groups, groups, width)
    system = np.einsum("sghw,shw->sgh", responses, slopes)
    bound = targets > 0
    system = np.where(bound[:, :, None] & bound[:, None, :], system, np.eye(groups))
    multipliers = np.linalg.solve(system, targets[:, :, None])[:, :, 0]
    return np.asarray(np.einsum("sg,sghw->shw", multipliers, responses))
