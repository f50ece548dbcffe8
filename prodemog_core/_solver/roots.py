"""find_root: one equation for each series, all solved at once."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.arrays import Array


def find_root(function: Callable[[Array], Array], low: Any, high: Any, clip: bool = False) -> Array:
    """Where `function`, which works element by element, is 0 between `low` and `high`.

    Where its sign does not change, the root is NaN; or with `clip`, the end at which it is nearer
    to 0. This is Chandrupatla's method, which scipy has too, but at the cost of a slow import.

    >>> find_root(lambda x: x**2 - np.array([4.0, 9.0, 200.0]), 0, np.full(3, 10.0)).round(9)
    array([ 2.,  3., nan])
    """
    a, b = (np.array(end, dtype=float) for end in np.broadcast_arrays(low, high))
    with np.errstate(all="ignore"):
        a, b, fa, fb = np.broadcast_arrays(a, b, function(a), function(b))
        bracketed, t = np.sign(fa) * np.sign(fb) <= 0, np.full(a.shape, 0.5)
        margin = 1e-15 * np.maximum(np.abs(a), np.abs(b))
        for _ in range(200):
            if not (going := bracketed & (np.abs(b - a) > 2 * margin) & (fa * fb != 0)).any():
                break
            x = np.where(going, a + t * (b - a), a)
            fx = np.where(going, function(x), fa)
            same = np.sign(fx) == np.sign(fa)
            (c, fc), (b, fb) = np.where(same, [[a, fa], [b, fb]], [[b, fb], [a, fa]])
            a, fa = x, fx
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            parabola = fa / (fb - fc) * (fc / (fb - fa) - (c - a) / (b - a) * fb / (fc - fa))
            t = np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), parabola, 0.5)
            t = np.clip(t, margin / np.abs(b - a), 1 - margin / np.abs(b - a))
        found = (bracketed | clip) & ~np.isnan(fa) & ~np.isnan(fb)
        return np.where(found, np.where(np.abs(fa) < np.abs(fb), a, b), np.nan)
