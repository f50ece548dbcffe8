"""Waiting times to conception when the monthly chance varies among women as a Beta(a, b) law.

Those still waiting conceive in month t with chance mean/(1 + spread (t − 1)), where
mean = a/(a + b) and spread = 1/(a + b). The likelihood is a product of these binomial steps.
"""

import numpy as np

from prodemog_core import Array, find_root

# The range of the search for `spread`. Below it the women are alike.
ALIKE, UNLIKE = 1e-4, 1e4


def chances(mean: Array, spread: Array, months: int) -> Array:
    """The chance of conceiving in each month, for those who have not yet."""
    return np.asarray(mean[:, None] / (1 + spread[:, None] * np.arange(months)))


def log_likelihood(conceived: Array, waiting: Array, chance: Array) -> Array:
    """Of `conceived` among those `waiting` at each month's start."""
    by_month = conceived * np.log(chance) + (waiting - conceived) * np.log1p(-chance)
    return np.asarray(by_month.sum(axis=1))


def estimate(conceived: Array, waiting: Array) -> tuple[Array, Array]:
    """The mean and spread of greatest likelihood. The spread is 0 or UNLIKE at a boundary."""
    elapsed, zeros = np.arange(conceived.shape[1]), np.zeros(len(conceived))

    def residuals(mean: Array, spread: Array) -> Array:
        chance = chances(mean, spread, len(elapsed))
        return np.asarray((conceived - waiting * chance) / (1 - chance))

    def best_mean(spread: Array) -> Array:
        return find_root(lambda m: residuals(m, spread).sum(axis=1), zeros, 1 - 1e-12, clip=True)

    def slope(log_spread: Array) -> Array:
        """The derivative of the profile likelihood."""
        spread = np.exp(log_spread)
        weights = spread[:, None] * elapsed / (1 + spread[:, None] * elapsed)
        return np.asarray(-(residuals(best_mean(spread), spread) * weights).sum(axis=1))

    low, high = zeros + np.log(ALIKE), zeros + np.log(UNLIKE)
    inside = np.exp(find_root(slope, low, high))
    spread = np.where(slope(low) <= 0, 0, np.where(np.isnan(inside), UNLIKE, inside))
    return best_mean(spread), spread
