"""Standardised rates and ratios, from counts by series and age group."""

import numpy as np

from prodemog_core import Array

from ._ages import from_the_top


def gathered(counts: Array, ages: Array, limits: Array, opens: Array) -> Array:
    """Counts summed between `limits`. Each series' group at its open age takes in all above."""
    sums = np.add.reduceat(counts, np.searchsorted(ages, limits), axis=1)
    last = np.searchsorted(limits, opens, side="right")[:, None] - 1
    position = np.arange(len(limits))
    return np.where(position < last, sums, np.where(position == last, from_the_top(sums), 0))


def _gamma_quantile(shape: Array, share: float) -> Array:
    from scipy.special import gammaincinv

    return np.where(shape == 0, 0, gammaincinv(shape, share))


def direct(deaths: Array, exposures: Array, weights: Array, tail: float) -> dict[str, Array]:
    """The directly standardised rate, with Fay and Feuer's gamma limits."""
    shares = weights / weights.sum(axis=1, keepdims=True)
    each = np.where(shares == 0, 0, shares / np.where(exposures > 0, exposures, np.nan))
    rate, variance = (each * deaths).sum(axis=1), (each**2 * deaths).sum(axis=1)
    high, wide = rate + each.max(axis=1), variance + each.max(axis=1) ** 2
    lower = _gamma_quantile(rate**2 / variance, tail) * variance / rate
    return {
        "rate": rate,
        "rate_lower": np.where(rate == 0, 0, lower),
        "rate_upper": _gamma_quantile(high**2 / wide, 1 - tail) * wide / high,
    }


def indirect(deaths: Array, exposures: Array, base_rates: Array, tail: float) -> dict[str, Array]:
    """The standardised mortality ratio, with exact Poisson limits."""
    observed = deaths.sum(axis=1)
    expected = np.where(exposures == 0, 0, exposures * base_rates).sum(axis=1)
    divisor = np.where(expected > 0, expected, np.nan)
    return {
        "expected": expected,
        "smr": observed / divisor,
        "smr_lower": _gamma_quantile(observed, tail) / divisor,
        "smr_upper": _gamma_quantile(observed + 1, 1 - tail) / divisor,
    }


def kitagawa(
    deaths: Array, exposures: Array, base_deaths: Array, base_exposures: Array
) -> dict[str, Array]:
    """The crude rate less the base's, split into the parts of composition and of rates.

    A group that is empty on one side has no rate to differ, so it counts as composition.
    """
    ours = np.where(exposures == 0, 0, deaths / exposures)
    theirs = np.where(base_exposures == 0, ours, base_deaths / base_exposures)
    ours = np.where(exposures == 0, theirs, ours)
    share, base_share = (e / e.sum(axis=1, keepdims=True) for e in (exposures, base_exposures))
    composition = ((ours + theirs) / 2 * (share - base_share)).sum(axis=1)
    rates = ((share + base_share) / 2 * (ours - theirs)).sum(axis=1)
    return {
        "difference": composition + rates,
        "composition_effect": composition,
        "rate_effect": rates,
    }
