"""Straight lines, and how well a model follows its observations."""

from typing import Any

import attrs
import numpy as np

from .._base.arrays import Array


def determination(observed: Array, theoretical: Array) -> Array:
    """PRODEMOG's RR for each row: 1 less the squared error over the squares about the mean."""
    error, spread = observed - theoretical, observed - observed.mean(axis=1, keepdims=True)
    with np.errstate(all="ignore"):
        return np.asarray(
            1 - np.einsum("sn,sn->s", error, error) / np.einsum("sn,sn->s", spread, spread)
        )


def aicc(sse: Array, points: Any, parameters: int) -> Array:
    """Akaike's criterion for small samples; NaN where the points are too few for it.

    The variance of the errors counts as one more parameter.
    """
    count = parameters + 1
    spare = np.where(points > count + 1, points - count - 1, np.nan)
    with np.errstate(all="ignore"):
        # An exact fit still ranks by its parameters, where ln 0 would leave it no number.
        return np.asarray(
            points * np.log(np.maximum(sse, 1e-300) / points) + 2 * count * points / spare
        )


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
    """Fit y = intercept + slope x along each row, leaving out points that are not finite."""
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
