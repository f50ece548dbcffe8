"""g(x, t) = K (x-13)^α exp(-λ (x-13) - μ t), for age x and t = year of birth - 1914."""

import numpy as np

from prodemog_core import Array

FIRST_AGE = 13
FIRST_COHORT = 1914
AGES = np.arange(FIRST_AGE + 0.5, 50)
EQUATION = "g(x, t) = K (x-13)^alpha exp(-lambda (x-13) - mu t), with t = year of birth - 1914"
# Eq. 7, whose K of 0.063 gives rates per 1000.
PRINTED = {"K": 0.063e-3, "alpha": 5.02, "lambda": 0.375, "mu": 0.00656}
NAMES = tuple(PRINTED)

Number = Array | float


def rate(age: Number, cohort: Number, k: Number, alpha: Number, lam: Number, mu: Number) -> Array:
    """The rate at an exact age, of the women born in the year `cohort`."""
    years = np.where(np.asarray(age) > FIRST_AGE, age - FIRST_AGE, np.nan)
    value = k * np.exp(alpha * np.log(years) - lam * years - mu * (cohort - FIRST_COHORT))
    return np.where(np.isnan(years), 0, value)


def shape_from(mode: float, inflection: float) -> tuple[float, float]:
    """α and λ from the ages of the maximum and of the first inflection (eq. 3 and 4)."""
    lam = (mode - FIRST_AGE) / (mode - inflection) ** 2
    return lam * (mode - FIRST_AGE), lam


def landmarks(alpha: Number, lam: Number) -> dict[str, Array]:
    """The ages of a cohort's highest rate and of its first inflection, where it has one."""
    mode = np.asarray(FIRST_AGE + alpha / lam)
    inflection = np.where(alpha > 1, FIRST_AGE + (alpha - np.sqrt(alpha)) / lam, np.nan)
    return {"mode": mode, "inflection": inflection}
