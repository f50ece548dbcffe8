"""The five parameters from five fixed points, or by least squares on the survivors."""

from typing import Any

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Parameter

from ._resistance import LAST_AGE, resistance, slopes, survival, terms

FIXED_AGES = (1.0, 10.0, 75.0)

_PARAMETERS = (
    Parameter("P1"),
    Parameter("P2"),
    Parameter("P3", typical=1e-4),
    Parameter("P4", typical=1e-2),
    Parameter("P5"),
)


def fixed_points(r1: Any, r10: Any, xm: Any, r_xm: Any, r75: Any) -> Array:
    """The parameters (series × 5) of the curve through r(1), r(10), r(XM) and r(75), level at XM.

    A row is NaN where there is no such curve.
    """
    r1, r10, xm, r_xm, r75 = np.broadcast_arrays(*np.atleast_1d(r1, r10, xm, r_xm, r75))
    ages = np.stack(np.broadcast_arrays(*FIXED_AGES, xm), axis=1)
    with np.errstate(all="ignore"):
        matrix = np.concatenate([terms(ages), slopes(xm)[:, None]], axis=1)
        known = np.log(np.stack([r1, r10, r75, r_xm, np.ones(len(xm))], axis=1))
    apart = np.abs(xm[:, None] - FIXED_AGES).min(axis=1) > 1e-3
    usable = apart & np.isfinite(matrix).all(axis=(1, 2)) & np.isfinite(known).all(axis=1)
    parameters = np.full(known.shape, np.nan)
    parameters[usable] = np.linalg.solve(matrix[usable], known[usable, :, None])[..., 0]
    return parameters


def observed_peak(ages: Array, p: Array) -> tuple[Array, Array]:
    """XM and r(XM) of observed tables, from a parabola through the highest r and its neighbours.

    `p` is the share alive, series × ages. NaN where r is highest at the first or last age.
    """
    inside = (ages > 0) & (ages < LAST_AGE)
    x, r = ages[inside], resistance(ages[inside], p[:, inside])
    if len(x) < 3:
        return np.full(len(p), np.nan), np.full(len(p), np.nan)
    highest = np.where(np.isnan(r), -np.inf, r).argmax(axis=1)
    around = np.clip(highest, 1, len(x) - 2)[:, None] + [-1, 0, 1]
    (x0, x1, x2), (r0, r1, r2) = x[around].T, np.take_along_axis(r, around, axis=1).T
    with np.errstate(all="ignore"):
        slope = (r1 - r0) / (x1 - x0)
        bend = ((r2 - r1) / (x2 - x1) - slope) / (x2 - x0)
        xm = np.where(highest == around[:, 1], (x0 + x1 - slope / bend) / 2, np.nan)
        return xm, r0 + (xm - x0) * (slope + bend * (xm - x1))


def fit_fixed_points(ages: Array, p: Array, xm: Any = None, r_xm: Any = None) -> Array:
    """The fixed-points parameters of observed tables. XM and r(XM) are interpolated unless given."""
    if absent := [age for age in FIXED_AGES if age not in ages]:
        raise prodemog.ProdemogError(
            f"Fixed points need the survivors at ages 1, 10 and 75, and age {absent[0]:g} is not "
            "in the table. Use --method least-squares."
        )
    r1, r10, r75 = resistance(FIXED_AGES, p[:, np.searchsorted(ages, FIXED_AGES)]).T
    found_xm, found_r = observed_peak(ages, p)
    return fixed_points(
        r1, r10, found_xm if xm is None else xm, found_r if r_xm is None else r_xm, r75
    )


def _linear_fit(ages: Array, p: Array, weights: Array) -> Array:
    """The weighted least-squares fit of ln r, which is linear in the parameters."""
    with np.errstate(all="ignore"):
        log_r = np.log(resistance(ages, p))
    weights = np.where(np.isfinite(log_r), weights, 0.0)
    size = np.abs(terms(ages)).max(axis=0)
    design = weights[:, :, None] * terms(ages) / size
    known = weights * np.where(weights > 0, log_r, 0.0)
    return np.asarray((np.linalg.pinv(design) @ known[:, :, None])[..., 0] / size)


def fit_least_squares(ages: Array, p: Array) -> prodemog.Solution:
    """Least squares on the shares alive (series × ages), from the linear fit of ln r.

    Birth and ages from 110 are left out. The result may not be a valid table: see `is_valid`.
    """
    inside = (ages > 0) & (ages < LAST_AGE)
    ages, p = ages[inside], p[:, inside]
    # An error in ln r moves p by p(1 - p) times as much, so these weights start near the optimum.
    start = _linear_fit(ages, p, p * (1 - p))
    return prodemog.least_squares(survival, ages, p, _PARAMETERS, start)
