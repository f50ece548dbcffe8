"""Lotka's equation and the stable population. `net` is L(x) f(x): series × ages."""

import numpy as np

from prodemog_core import Array


def phi(rates: Array, ages: Array, net: Array) -> Array:
    """Φ(r) = Σ exp(-r x) L(x) f(x) for each series at each of the rates."""
    return net @ np.exp(-ages[:, None] * rates)


def intrinsic_rate(ages: Array, net: Array) -> Array:
    """The r at which Φ is 1; NaN where no daughter is born."""
    rate = np.zeros(len(net))
    # ln Φ is convex and falls, so Newton's method on it converges from anywhere.
    for _ in range(100):
        terms = net * np.exp(-rate[:, None] * ages)
        step = np.log(terms.sum(axis=1)) / mean_age(ages, terms)
        rate += step
        if not (np.abs(step) > 1e-15).any():
            break
    return rate


def mean_age(ages: Array, weights: Array) -> Array:
    """The mean of the ages under each row of weights."""
    return np.asarray((ages * weights).sum(axis=1) / weights.sum(axis=1))


def generation_length(rate: Array, ages: Array, net: Array) -> Array:
    """T = ln(NRR) / r, which at r = 0 is the mean age of net maternity."""
    length = np.log(net.sum(axis=1)) / rate
    return np.where(np.abs(rate) < 1e-9, mean_age(ages, net), length)


def stable_population(rate: Array, ages: Array, lived: Array) -> tuple[Array, Array]:
    """The birth rate and each age group's share, from years lived per birth at mid-ages."""
    alive = lived * np.exp(-rate[:, None] * ages)
    birth_rate = 1 / alive.sum(axis=1)
    return birth_rate, alive * birth_rate[:, None]
