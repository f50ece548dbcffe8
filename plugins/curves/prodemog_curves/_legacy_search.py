"""PRODEMOG's search for Beta: the lowest sum of squares on a wide grid, then on a finer one.

The grids were inferred from the manual's two printed cases, Italy 1932 and Italy 1960.
"""

import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Curve, Fertility

from ._arithmetic import legacy_gamma, single
from ._estimation import Estimate, moment_values

# Factors of the pair that each grid is laid around.
_WIDE = 1 + 0.02 * np.arange(-25, 26)
_FINE = (1 + 0.01 * np.arange(11)) / 1.05
_ROWS_AT_ONCE = 256


def by_legacy_search(
    beta: Curve, rates: Fertility, moments: tuple[Array, Array, Array]
) -> Estimate:
    """A and B from the two grids, with C held at the TFR."""
    start = moment_values(beta, *moments)
    values, on_edge = start.copy(), np.zeros(len(rates), dtype=bool)
    for first in prodemog.progress(range(0, len(rates), _ROWS_AT_ONCE), "Searching"):
        rows = slice(first, first + _ROWS_AT_ONCE)
        for grid in (_WIDE, _FINE):
            places = _lowest(beta, rates.mid_ages, rates.values[rows], values[rows], grid)
            values[rows, :2] *= grid[places]
            if grid is _WIDE:
                on_edge[rows] = np.isin(places, [0, len(grid) - 1]).any(axis=1)
    remark = "the best pair lies on the edge of the grid; --method iterative has no such limit"
    found = np.isfinite(start).all(axis=1)
    return Estimate(
        start=start,
        values=values,
        converged=found & ~on_edge,
        remarks=np.where(found & on_edge, remark, np.array(None)),
    )


def _lowest(
    beta: Curve, ages: Array, observed: Array, around: Array, grid: Array
) -> NDArray[np.int_]:
    """The places of A and B on the grid at which each series' sum of squares is lowest."""
    low, high = beta.span()
    inside = (ages > low) & (ages < high)
    t = (ages[inside] - low) / (high - low)
    a, b = (single(around[:, [k]] * grid) for k in (0, 1))
    # The curve is level(A, B) rising(A, x) falling(B, x), so its sums over x are matrix products.
    rising, falling = t ** (a[:, :, None] - 1), (1 - t[:, None]) ** (b[:, None] - 1)
    a, b = a[:, :, None], b[:, None]
    level = around[:, 2, None, None] / (high - low) * legacy_gamma(a + b)
    level /= legacy_gamma(a) * legacy_gamma(b)
    cross = (rising * observed[:, None, inside]) @ falling
    excess = level * (level * (rising**2 @ falling**2) - 2 * cross)
    best = np.where(np.isfinite(excess), excess, np.inf).reshape(len(around), -1).argmin(axis=1)
    return np.column_stack(np.divmod(best, len(grid)))
