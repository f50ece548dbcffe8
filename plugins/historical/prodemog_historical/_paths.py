"""The arithmetic of the paths ahead. Each gives runs × steps × ages."""

import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array

# The ages between which `fit bilogistic` lays its curve.
_YOUNGEST, _OLDEST = 10, 55
# Few deaths often give equal rates, which rounding must not turn into a fall.
_BELOW = 1 - 1e-9


def markov(earlier: Array, later: Array, steps: int) -> Array:
    """Survivors under the lower triangular matrix that turned `earlier` deaths into `later`."""
    reaching = later[:, :-1] - earlier[:, 1:]
    dying = np.divide(-np.diff(later), reaching, out=np.ones(reaching.shape), where=reaching > 0)
    path = np.repeat(later[:, None], steps + 1, axis=1)
    for step in range(steps):
        before, after = path[:, step], path[:, step + 1]
        for age in range(dying.shape[1]):
            after[:, age + 1] = after[:, age] - dying[:, age] * (after[:, age] - before[:, age + 1])
    return path


def logistic(three: Array, floor: Array, spacings: Array) -> tuple[Array, NDArray[np.bool_]]:
    """Rates along the logistic through `three` values (runs × 3 × ages) that falls to `floor`.

    The steps are `spacings` of those values ahead. Also a mask of the rates that stay as they are.
    """
    u0, u1, u2 = (1 / (three - floor[:, None])).swapaxes(0, 1)
    held = ~((three[:, 2] < three[:, 1] * _BELOW) & (three[:, 2] > floor))
    w = (u0 * u2 - u1**2) / (u0 + u2 - 2 * u1)
    w = np.where((w > 0) & (w < u0) & (u0 < u1 * _BELOW), w, 0)
    growth = ((u2 - w) / (u1 - w))[:, None] ** spacings[:, :, None]
    falling = floor[:, None] + 1 / (w[:, None] + (u2 - w)[:, None] * growth)
    return np.where(held[:, None], three[:, 2:], falling), held


def bilogistic_shares(m: Array, a: Array, b: Array) -> Array:
    """The curve's share of births at 10-14 ... 45-49. Later births go into the last group."""
    x = np.arange(15.0, 50, 5)
    age_logits = np.log((x - _YOUNGEST) / (_OLDEST - x))
    logits = m[..., None] * age_logits + a[..., None] - b[..., None] * x
    return np.asarray(np.diff(1 / (1 + np.exp(-logits)), prepend=0, append=1))
