"""Removing age heaping from single-year counts, and keeping the cohorts' real sizes.

The logarithm of the counts is taken as the sum of three Gaussian processes: a smooth trend, real
differences between neighbouring cohorts, and misreporting that follows the last digit of age.
Only the last is removed. The strength of each part is learnt from the census itself, by weighing
a grid of strengths by their likelihood, so a census without digit preference loses nothing.
"""

import itertools

import numpy as np

from prodemog_core import Array

# Standard deviations, on the scale of logarithms.
_COHORTS = (0.02, 0.05, 0.1, 0.2)
_ROUNDING = (0.03, 0.2, 1.0)
_PREFERENCE = (0.0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6)
# The years of age over which the habit of rounding may change.
_REACH = (np.inf, 100)
# Where many digits are preferred, part of the misreporting follows no digit at all.
_STRAY = 0.15
# Added before taking logarithms, as a share of the counts nearby, since an age may be empty.
_FLOOR = 0.02


def without_heaping(ages: Array, counts: Array) -> Array:
    """Each row of counts at consecutive single ages, corrected, with its total kept."""
    window = _window(ages)
    nearby = counts @ window.T
    floor = _FLOOR * nearby + 1e-6 * counts.mean(axis=1, keepdims=True)
    logs = np.log(counts + floor)
    misreported = _misreporting(ages, logs - logs.mean(axis=1, keepdims=True))
    shape = np.maximum(np.exp(logs - misreported) - floor, 0)
    # People misstate their age by a few years, so each stretch of ages keeps its own people.
    level = shape @ window.T
    factors = np.divide(nearby, level, where=level > 0, out=np.ones_like(level))
    corrected = shape * (factors @ window.T)
    return np.asarray(corrected * (counts.sum(axis=1) / corrected.sum(axis=1))[:, None])


def _window(ages: Array) -> Array:
    """Weights of a moving average in which every last digit counts alike, even at the ends."""
    weights = np.maximum(10 - np.abs(ages[:, None] - ages), 0)
    digits = ages[:, None] % 10 == ages % 10
    totals = weights @ digits
    weights = np.divide(weights, totals, where=totals > 0, out=np.zeros_like(weights))
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _misreporting(ages: Array, logs: Array) -> Array:
    """The expected part of each logarithm that is due to digit preference."""
    apart = np.abs(ages[:, None] - ages)
    # Counts of the very old are small, and too erratic to say anything about digits.
    erratic = np.diag(1e-5 + (np.maximum(ages - 85, 0) / 30) ** 2)
    trend = 9 * (1 + apart / 25 + (apart / 25) ** 2 / 3) * np.exp(-apart / 25) + erratic
    cohorts = np.exp(-apart / 6)
    fives, tens = (ages % 5 == 0) - 0.2, (ages % 10 == 0) - 0.1
    # Age 0 has neighbours on one side only, so it does not gain like the other round ages.
    steady = np.outer(fives, fives) + np.diag(0.2 * (ages == 0))
    roundings = [0 * steady] + [
        strength**2 * steady * np.exp(-apart / reach)
        for strength, reach in itertools.product(_ROUNDING, _REACH)
    ]
    digits = np.outer(fives, fives) + 0.3 * np.outer(tens, tens) + 0.15 * ((apart % 10 == 0) - 0.1)
    # Children's ages are better known than adults'.
    grown = np.minimum(0.3 + ages / 20, 1)
    preference = np.outer(grown, grown) * (digits * np.exp(-apart / 40) + _STRAY**2 * (apart == 0))

    evidence, expected = np.full((len(logs), 1), -np.inf), np.zeros_like(logs)
    for real, rounding, preferred in itertools.product(_COHORTS, roundings, _PREFERENCE):
        heaping = rounding + preferred**2 * preference
        covariance = trend + real**2 * cohorts + heaping
        solved = np.linalg.solve(covariance, logs.T).T
        misfit = np.einsum("sn,sn->s", solved, logs)[:, None]
        likelihood = -(misfit + np.linalg.slogdet(covariance).logabsdet) / 2
        evidence = np.logaddexp(evidence, likelihood)
        expected += np.exp(likelihood - evidence) * (solved @ heaping - expected)
    return expected
