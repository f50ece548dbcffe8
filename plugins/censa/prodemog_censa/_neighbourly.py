"""The smoothers that set each five-year group by its neighbours, whatever the decade.

Each gives the groups anew, and a mask of the rows in which some had to stay as observed.
"""

import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array

Smoothed = tuple[Array, NDArray[np.bool_]]

UNITED_NATIONS = np.array([-1, 4, 10, 4, -1]) / 16
_GIVERS = np.array([45, 55, 65, 75])


def weighted(groups: Array, weights: Array) -> Smoothed:
    """A moving average. The groups that it cannot reach, or makes negative, stay as observed."""
    reach, result = len(weights) // 2, groups.copy()
    if groups.shape[1] > 2 * reach:
        windows = np.lib.stride_tricks.sliding_window_view(groups, len(weights), axis=1)
        result[:, reach:-reach] = windows @ weights
    return np.where(result < 0, groups, result), np.asarray((result < 0).any(axis=1))


def zigzag(ages: Array, groups: Array) -> Smoothed:
    """Feeney's smoother: every second group gives a share to its neighbours, half to each."""
    result, failed = groups.copy(), np.ones(len(groups), dtype=bool)
    fives, tens = (_givers(ages, starts) for starts in (_GIVERS, _GIVERS - 5))
    on_five = _excess(groups, fives) > _excess(groups, tens)
    for givers, rows in ((fives, on_five), (tens, ~on_five)):
        if givers.size:
            rows = rows & (groups[:, givers[0] - 2 : givers[-1] + 3] > 0).all(axis=1)
            if rows.any():
                result[rows], failed[rows] = _smoothest(groups[rows], givers), False
    failed |= ~(result >= 0).all(axis=1)
    return np.where(failed[:, None], groups, result), failed


def _givers(ages: Array, starts: Array) -> NDArray[np.intp]:
    """The positions of the groups at these starts that have two more on either side."""
    return np.flatnonzero(np.isin(ages, starts) & (ages >= ages[0] + 10) & (ages <= ages[-1] - 10))


def _excess(groups: Array, givers: NDArray[np.intp]) -> Array:
    """How far the givers stand above their neighbours, on the scale of logarithms."""
    logs = np.log(groups + 1e-9)
    return np.asarray((2 * logs[:, givers] - logs[:, givers - 1] - logs[:, givers + 1]).sum(axis=1))


def given_up(groups: Array, givers: NDArray[np.intp], shares: Array) -> tuple[Array, Array]:
    """The groups once the givers have parted with these shares; and the roughness, as residuals."""
    moved, adjusted = groups[:, givers] * shares, groups.copy()
    adjusted[:, givers] -= moved
    adjusted[:, givers - 1] += moved / 2
    adjusted[:, givers + 1] += moved / 2
    near = adjusted[:, givers[0] - 2 : givers[-1] + 3]
    return adjusted, np.diff(near, 2) / 2 / np.sqrt(near[:, 1:-1])


def _smoothest(groups: Array, givers: NDArray[np.intp]) -> Array:
    count = len(givers)

    def residuals(_: Array, *values: Array) -> Array:
        rows = np.column_stack(np.broadcast_arrays(*values))
        return given_up(rows[:, count:], givers, rows[:, :count])[1].T

    points = np.arange(2.0 * count + 1)
    shares = prodemog.least_squares(
        residuals,
        points,
        np.zeros((len(groups), len(points))),
        [prodemog.Parameter(f"p{k}") for k in range(count)],
        np.zeros((len(groups), count)),
        constants=list((groups / groups.sum(axis=1, keepdims=True)).T),
    ).values
    return given_up(groups, givers, shares)[0]
