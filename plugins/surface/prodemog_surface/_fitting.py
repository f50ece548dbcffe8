"""Fitting one surface to a run of schedules, and reading the run along its cohorts."""

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Parameter

from ._surface import FIRST_AGE, FIRST_COHORT, rate

_PARAMETERS = (
    Parameter("K", lower=0),
    Parameter("alpha", lower=0),
    Parameter("lambda", lower=0),
    Parameter("mu", typical=0.01),
)


def fit_surface(ages: Array, cohorts: Array, observed: Array) -> prodemog.Solution:
    """Least squares on the rates. `cohorts` has the year of birth of each one; NaN is left out."""
    known = np.isfinite(observed)
    x, born, rates = np.broadcast_to(ages, known.shape)[known], cohorts[known], observed[known]

    def model(points: Array, *parameters: Array) -> Array:
        return rate(points, born[:, None], *parameters)

    start = _start(x, born, rates)
    return prodemog.least_squares(model, x, rates[None], _PARAMETERS, start[None], scale="K")


def _start(x: Array, born: Array, rates: Array) -> Array:
    """ln g is linear in the parameters. Weighting by the rates comes near the fit on the rates."""
    used = (rates > 0) & (x > FIRST_AGE)
    years, weights = x[used] - FIRST_AGE, rates[used]
    terms = np.column_stack([np.ones_like(years), np.log(years), -years, FIRST_COHORT - born[used]])
    level, alpha, lam, mu = np.linalg.lstsq(terms * weights[:, None], np.log(weights) * weights)[0]
    return np.array([np.exp(level), max(alpha, 0.1), max(lam, 0.01), mu])


def along_cohorts(ages: Array, years: Array, rates: Array, cohorts: Array) -> Array:
    """Each cohort's rate at each mid-age, between those of the two nearest calendar years.

    Women born in 1930 are 26.5 half in 1956 and half in 1957. NaN stands outside the years given.
    """
    order = years.argsort()
    columns = [
        np.interp(cohorts + age, years[order], column[order], left=np.nan, right=np.nan)
        for age, column in zip(ages, rates.T, strict=True)
    ]
    return np.column_stack(columns)
