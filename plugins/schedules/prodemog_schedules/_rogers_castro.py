"""The Rogers-Castro migration schedule, and its least-squares fit to one series.

The search takes each peak by its height and its age, which the data show; a and μ, which trade
off along a narrow ridge, are computed from them afterwards.
"""

from typing import Any

import attrs
import numpy as np

from prodemog_core import Array

NAMES = (
    "a1", "alpha1", "a2", "alpha2", "mu2", "lambda2", "c",
    "a3", "alpha3", "mu3", "lambda3", "a4", "lambda4",
)  # fmt: skip
_BASIC, _RETIREMENT, _LATE = list(range(7)), [7, 8, 9, 10], [11, 12]
FORMS = {
    7: _BASIC,
    9: _BASIC + _LATE,
    11: _BASIC + _RETIREMENT,
    13: _BASIC + _RETIREMENT + _LATE,
}
# The search's bounds, in the order of the names, on a series whose highest value is 1.
_LOWER = np.array([0, 0, 0, 0.002, 10, 0.02, 0, 0, 0.002, 45, 0.02, 0, 0])
_UPPER = np.array([np.inf, 2, np.inf, 3, 45, 3, np.inf, np.inf, 3, 85, 3, np.inf, 0.5])
_LATE_AGE = 80  # The late rise is searched by its height here.
_MOST_STEPS = 150


def formula(x: Array, values: Array) -> Array:
    """The schedule at ages `x` from the 13 parameters as published. A part left out is NaN."""
    a1, alpha1, a2, alpha2, mu2, lambda2, c, a3, alpha3, mu3, lambda3, a4, lambda4 = values
    work = a2 * np.exp(-alpha2 * (x - mu2) - np.exp(-lambda2 * (x - mu2)))
    retirement = a3 * np.exp(-alpha3 * (x - mu3) - np.exp(-lambda3 * (x - mu3)))
    further = np.nansum([retirement, a4 * np.exp(lambda4 * x)], axis=0)
    return np.asarray(a1 * np.exp(-alpha1 * x) + work + c + further)


@attrs.frozen(eq=False)
class Fit:
    """One form's parameters as published, with the ages of its two peaks."""

    values: Array
    peaks: Array
    sse: float
    converged: bool


def fit_forms(x: Array, means: Array, observed: Array, forms: list[int]) -> dict[int, Fit]:
    """Each form's best fit. `means` is groups × ages `x`: it averages the curve in each group."""
    level = observed.max()
    search = _Search(x, means, observed / level)
    found = {7: search.best(7, _first_starts(means @ x, search.observed))}
    if {9, 13} & set(forms):
        found[9] = search.best(9, _with_late_rise(found[7].x))
    if {11, 13} & set(forms):
        found[11] = search.best(11, _with_retirement(found[7].x))
    if 13 in forms:
        found[13] = search.best(
            13, _with_late_rise(found[11].x)[:1] + _with_retirement(found[9].x)[1:3]
        )
    return {form: _published(found[form], form, level) for form in forms}


def _first_starts(ages: Array, observed: Array) -> list[Array]:
    peak = ages[np.where((ages > 12) & (ages < 43), observed, -1).argmax()]
    return [
        np.array(
            [observed[0], 0.1, 0.9, fall, peak, rise, observed.min(), 0, 0.3, 65, 0.3, 0, 0.05]
        )
        for fall, rise in ((0.1, 0.4), (0.3, 1.0), (0.15, 0.1))
    ]


def _with_retirement(at: Array) -> list[Array]:
    shapes = ((55, 0.3), (62, 0.3), (68, 0.3), (65, 0.08))
    return [np.r_[at[:7], 0.05, pace, age, pace, at[11:]] for age, pace in shapes]


def _with_late_rise(at: Array) -> list[Array]:
    return [np.r_[at[:11], 0.02, pace] for pace in (0.08, 0.02)]


@attrs.frozen(eq=False)
class _Search:
    x: Array
    means: Array
    observed: Array

    def best(self, form: int, starts: list[Array]) -> Any:
        """scipy's outcome from the best start, with all 13 values as its `x`."""
        return min((self._from(start, FORMS[form]) for start in starts), key=lambda end: end.cost)

    def _from(self, start: Array, free: list[int]) -> Any:
        # The optimum often lies on a bound, which the batch solver can only approach.
        from scipy.optimize import least_squares

        def whole(values: Array) -> Array:
            full = start.copy()
            full[free] = values
            return full

        def residuals(values: Array) -> Array:
            return self.means @ _curve(self.x, whole(values))[0] - self.observed

        def slopes(values: Array) -> Array:
            return self.means @ _curve(self.x, whole(values))[1][free].T

        found = least_squares(
            residuals, start.clip(_LOWER, _UPPER)[free], slopes, (_LOWER[free], _UPPER[free]),
            ftol=1e-9, xtol=1e-10, gtol=1e-12, max_nfev=_MOST_STEPS,
        )  # fmt: skip
        found.x = whole(found.x)
        return found


def _curve(x: Array, at: Array) -> tuple[Array, Array]:
    """The schedule by the search's values, and its derivative by each of them."""
    child, late = np.exp(-at[1] * x), np.exp(at[12] * (x - _LATE_AGE))
    slopes = np.array([
        child, -at[0] * x * child, *_peak(x, *at[2:6]), np.ones_like(x),
        *_peak(x, *at[7:11]), late, at[11] * (x - _LATE_AGE) * late,
    ])  # fmt: skip
    heights = [0, 2, 6, 7, 11]
    return at[heights] @ slopes[heights], slopes


def _peak(x: Array, height: float, fall: float, age: float, rise: float) -> list[Array]:
    """A peak's derivatives by its four values. The first is its shape."""
    years = x - age
    less_one = np.expm1(np.minimum(-rise * years, 50))
    shape = np.exp(-fall * (years + less_one / rise))
    by_rise = fall * (years * (less_one + 1) + less_one / rise) / rise
    return [
        shape,
        *(height * shape * d for d in (-years - less_one / rise, -fall * less_one, by_rise)),
    ]


def _published(outcome: Any, form: int, level: float) -> Fit:
    values = np.full(len(NAMES), np.nan)
    values[FORMS[form]] = outcome.x[FORMS[form]]
    peaks = values[[4, 9]]
    for first in (2, 7):
        height, fall, age, rise = values[first : first + 4]
        mu = age - np.log(rise / fall) / rise
        values[first], values[first + 2] = height * np.exp(fall * (age - mu) + fall / rise), mu
    values[11] *= np.exp(-values[12] * _LATE_AGE)
    values[[0, 2, 6, 7, 11]] *= level
    return Fit(values, peaks, 2 * outcome.cost * level**2, outcome.status > 0)
