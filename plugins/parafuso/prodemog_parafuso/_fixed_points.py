"""The five parameters from five fixed points."""

from typing import Any

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array

from ._resistance import LAST_AGE, resistance, slopes, terms

FIXED_AGES = (1.0, 10.0, 75.0)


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


def observed_peak(ages: Array, p: Array, xm: float | None = None) -> tuple[Array, Array]:
    """XM and r(XM) of observed tables, from a parabola through the highest r and its neighbours.

    `p` is the share alive, series × ages. NaN where r is highest at the first or last age.
    With `xm`, the parabola is the one around that age, and is read there.
    """
    inside = (ages > 0) & (ages < LAST_AGE)
    x, r = ages[inside], resistance(ages[inside], p[:, inside])
    if len(x) < 3:
        return np.full(len(p), np.nan), np.full(len(p), np.nan)
    highest = np.where(np.isnan(r), -np.inf, r).argmax(axis=1)
    centre = highest if xm is None else np.full(len(p), np.abs(x - xm).argmin())
    known = np.isfinite(p[:, inside]).sum(axis=1)
    around = np.clip(centre, 1, np.maximum(known - 2, 1))[:, None] + np.arange(-1, 2)
    (x0, x1, x2), (r0, r1, r2) = x[around].T, np.take_along_axis(r, around, axis=1).T
    with np.errstate(all="ignore"):
        slope = (r1 - r0) / (x1 - x0)
        bend = ((r2 - r1) / (x2 - x1) - slope) / (x2 - x0)
        top = np.where(highest == around[:, 1], (x0 + x1 - slope / bend) / 2, np.nan)
        age = top if xm is None else np.full(len(p), xm)
        return age, r0 + (age - x0) * (slope + bend * (age - x1))


def fit_fixed_points(
    ages: Array,
    p: Array,
    xm: float | None = None,
    r_xm: float | None = None,
    remedy: str = "Use --method least-squares",
) -> Array:
    """The parameters of observed tables, with XM and r(XM) interpolated unless given.

    `remedy` is the caller's way to fit tables that lack one of the fixed ages.
    """
    if absent := [age for age in FIXED_AGES if age not in ages]:
        raise prodemog.ProdemogError(
            f"Fixed points need the survivors at ages 1, 10 and 75, and age {absent[0]:g} is not "
            f"in the table. {remedy}."
        )
    r1, r10, r75 = resistance(FIXED_AGES, p[:, np.searchsorted(ages, FIXED_AGES)]).T
    age, height = observed_peak(ages, p, xm)
    return fixed_points(r1, r10, age, height if r_xm is None else r_xm, r75)
