"""Lotka's equation and the stable population. `net` is L(x) f(x): series × ages."""

import numpy as np

from prodemog_core import Array, find_root


def phi(rates: Array, ages: Array, net: Array) -> Array:
    """Φ(r) = Σ exp(-r x) L(x) f(x) for each series at each of the rates."""
    return net @ np.exp(-ages[:, None] * rates)


def intrinsic_rate(ages: Array, net: Array) -> Array:
    """The r at which Φ is 1; NaN where no daughter is born."""

    def log_phi(rate: Array) -> Array:
        return np.asarray(np.log((net * np.exp(-rate[:, None] * ages)).sum(axis=1)))

    return find_root(log_phi, np.full(len(net), -2.0), 2)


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
