"""Straight lines, and how well a model follows its observations."""

from typing import Any

import attrs
import numpy as np

from .._base.arrays import Array


def determination(observed: Array, theoretical: Array) -> Array:
    """R² of `theoretical` for each row of `observed`: PRODEMOG's RR. Missing points are left out.

    >>> determination(np.array([[1, 2, 3, np.nan]]), np.array([[1, 2, 4, 9]]))
    array([0.5])
    """
    with np.errstate(all="ignore"):
        error, spread = observed - theoretical, observed - observed.mean(axis=1, keepdims=True)
        if not (seen := ~np.isnan(observed)).all():
            mean = np.nansum(observed, axis=1, keepdims=True) / seen.sum(axis=1, keepdims=True)
            error, spread = np.where(seen, error, 0), np.where(seen, observed - mean, 0)
        return np.asarray(1 - np.vecdot(error, error) / np.vecdot(spread, spread))


def aicc(sse: Array, points: Any, parameters: int) -> Array:
    """Akaike's criterion for small samples, from each `sse`; NaN where the `points` are too few.

    The variance of the errors counts as one more of the `parameters`.

    >>> aicc(np.array([10.0]), points=10, parameters=1).round(2)
    array([5.71])
    """
    count = parameters + 1
    spare = np.where(points > count + 1, points - count - 1, np.nan)
    # An exact fit still ranks by its parameters, where ln 0 would leave it no number.
    sse = np.maximum(sse, 1e-300)
    with np.errstate(all="ignore"):
        return np.asarray(points * np.log(sse / points) + 2 * count * points / spare)


@attrs.frozen(eq=False)
class Lines:
    """A least-squares line for each series, with standard errors, RR and the points used."""

    intercept: Array
    slope: Array
    intercept_error: Array
    slope_error: Array
    rr: Array
    points: Array


def fit_lines(x: Array, y: Array) -> Lines:
    """Fit `y` = intercept + slope `x` along each row, leaving out points that are not finite.

    >>> fit_lines(np.arange(3.0), np.array([[1.0, 3.0, 5.0]])).slope
    array([2.])
    """
    used = np.atleast_2d(np.isfinite(x) & np.isfinite(y))
    count = used.sum(axis=1)
    with np.errstate(all="ignore"):
        x_mean, y_mean = (np.where(used, v, 0).sum(axis=1) / count for v in (x, y))
        dx, dy = np.where(used, x - x_mean[:, None], 0), np.where(used, y - y_mean[:, None], 0)
        spread = (dx**2).sum(axis=1)
        slope = (dx * dy).sum(axis=1) / spread
        sse = ((dy - slope[:, None] * dx) ** 2).sum(axis=1)
        variance = np.where(count > 2, sse / (count - 2), np.nan)
        return Lines(
            intercept=y_mean - slope * x_mean,
            slope=slope,
            intercept_error=np.sqrt(variance * (1 / count + x_mean**2 / spread)),
            slope_error=np.sqrt(variance / spread),
            rr=1 - sse / (dy**2).sum(axis=1),
            points=count,
        )
