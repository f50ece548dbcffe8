"""The five parameters by least squares on the survivors, which must fall."""

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Parameter

from ._resistance import LAST_AGE, WHOLE_AGES, is_valid, resistance, shares_alive, survival, terms

_PARAMETERS = (
    Parameter("P1"),
    Parameter("P2"),
    Parameter("P3", typical=1e-4),
    Parameter("P4", typical=1e-2),
    Parameter("P5"),
)
# The size of each term of ln r. Dividing by it keeps the linear algebra well conditioned.
_SIZES = np.array([5.0, 5.0, 1e4, 1e2, 1.0])
_LEAST_FALL = 1e-6
_MOST_STEPS = 60


@attrs.frozen(eq=False, kw_only=True)
class Fit:
    """The fit of each series. `held` marks those kept from rising, which have no `errors`."""

    start: Array
    values: Array
    errors: Array
    converged: NDArray[np.bool_]
    remarks: NDArray[np.object_]
    held: NDArray[np.bool_]


def fit_least_squares(ages: Array, p: Array, tolerance: float | None = None) -> Fit:
    """Least squares on the shares alive (series × ages), from the linear fit of ln r.

    Birth, ages from 110 and NaN are left out. Where the best curve has rising survivors, the
    result is the best of those that fall. A table with under five shares between 0 and 1 gets NaN.
    """
    inside = (ages > 0) & (ages < LAST_AGE)
    ages, p = ages[inside], p[:, inside]
    start = _linear_fit(ages, p)
    free = prodemog.least_squares(survival, ages, p, _PARAMETERS, start, tolerance=tolerance)
    values, converged, remarks = free.values.copy(), free.converged.copy(), free.remarks.copy()
    held = np.isfinite(free.sse) & ~is_valid(values)
    if held.any():
        values[held], converged[held] = _best_falling(ages, p[held], values[held])
        remarks[held] = "held to falling survivors, since they rise on the closest curve"
        remarks[held & ~converged] = "the search stopped before it reached an optimum"
    return Fit(
        start=start,
        values=values,
        errors=np.where(held[:, None], np.nan, free.errors),
        converged=converged,
        remarks=remarks,
        held=held,
    )


def _sum_of_squares(ages: Array, p: Array, values: Array) -> Array:
    return np.asarray(((p - shares_alive(ages, values)) ** 2).sum(axis=1, where=~np.isnan(p)))


def _linear_fit(ages: Array, p: Array) -> Array:
    """The least-squares fit of ln r, which is linear in the parameters."""
    usable = (p > 0) & (p < 1)
    # An error in ln r moves p by p(1 - p) times as much, so these weights start near the optimum.
    weights = np.where(usable, p * (1 - p), 0.0)
    known = weights * np.log(resistance(ages, np.where(usable, p, 0.5)))
    design = weights[:, :, None] * terms(ages) / _SIZES
    values = (np.linalg.pinv(design) @ known[:, :, None])[..., 0] / _SIZES
    return np.where(usable.sum(axis=1, keepdims=True) >= len(_SIZES), values, np.nan)


def _best_falling(ages: Array, p: Array, values: Array) -> tuple[Array, NDArray[np.bool_]]:
    """Gauss-Newton among the curves that fall, and whether each search settled.

    The log-odds of surviving are linear in the parameters. So those curves form a convex set,
    and a step shortened between two of them stays inside it.
    """
    values = _falling_step(ages, p, values)
    sse, active = _sum_of_squares(ages, p, values), np.arange(len(p))
    for _ in range(_MOST_STEPS):
        here, observed = values[active], p[active]
        step = _falling_step(ages, observed, here) - here
        trials = here + 0.5 ** np.arange(8)[:, None, None] * step
        sums = np.array([_sum_of_squares(ages, observed, trial) for trial in trials])
        best, rows = np.nan_to_num(sums, nan=np.inf).argmin(axis=0), np.arange(len(active))
        gains = sums[best, rows] < sse[active] * (1 - 1e-10)
        active, best, rows = active[gains], best[gains], rows[gains]
        values[active], sse[active] = trials[best, rows], sums[best, rows]
        if not len(active):
            break
    return values, np.isfinite(sse) & ~np.isin(np.arange(len(p)), active)


def _falling_step(ages: Array, p: Array, values: Array) -> Array:
    """The best falling curve for the problem made linear at `values`.

    Lawson and Hanson's reduction turns it into a non-negative least-squares problem.
    """
    from scipy.optimize import nnls

    fitted = shares_alive(ages, values)
    # The floor keeps the system regular where a curve is flat at 0 or 1.
    weights = np.maximum(fitted * (1 - fitted), 1e-9) * ~np.isnan(p)
    q, r = np.linalg.qr(weights[:, :, None] * terms(ages) / _SIZES)
    back = np.linalg.inv(r) / _SIZES[:, None]
    free = values + np.einsum("skj,snj,sn->sk", back, q, np.where(np.isnan(p), 0, p - fitted))
    whole = WHOLE_AGES[1:-1]
    yearly = np.diff(terms(whole), axis=0)
    excess = free @ yearly.T + np.diff(np.log((LAST_AGE - whole) / whole)) + _LEAST_FALL
    systems = np.concatenate([-yearly @ back, excess[:, :, None]], axis=2)
    systems /= np.linalg.norm(systems, axis=2, keepdims=True)
    target, moves = np.eye(6)[-1], np.full_like(values, np.nan)
    for row in np.flatnonzero(np.isfinite(systems).all(axis=(1, 2))):
        residual = nnls(systems[row].T, target, maxiter=5000)[0] @ systems[row] - target
        moves[row] = -residual[:-1] / residual[-1]
    return np.asarray(free + np.einsum("skj,sj->sk", back, moves))
