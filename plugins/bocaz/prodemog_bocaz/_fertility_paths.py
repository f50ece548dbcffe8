"""Three paths from today's five-year rates to a target. Each gives series × steps × groups."""

import numpy as np

from prodemog_core import Array, find_root

GROUPS = np.arange(10.0, 50.0, 5.0)

_MID_AGES = GROUPS + 2.5
# By default the asymptotes lie this share of the whole change beyond its two ends.
_MARGIN = 0.1


def total(rates: Array) -> Array:
    """The TFR of five-year rates."""
    return np.asarray(5 * rates.sum(axis=-1))


def tilted(rates: Array, tfr: Array) -> Array:
    """The rates times exp(-k x), with k such that they have each `tfr` (series × targets)."""

    def moved(k: Array) -> Array:
        return np.asarray(rates[:, None] * np.exp(-k[..., None] * _MID_AGES))

    return moved(find_root(lambda k: np.log(total(moved(k)) / tfr), np.full(tfr.shape, -1.0), 1))


def tilt(rates: Array, tfr: float, shares: Array) -> Array:
    """Tilt the schedule so that its TFR goes to `tfr` in a straight line."""
    start = total(rates)[:, None]
    return tilted(rates, start + shares * (tfr - start))


def towards_model(rates: Array, model: Array, shares: Array) -> Array:
    """Move each group's rate to the model's in a straight line."""
    return np.asarray((1 - shares[:, None]) * rates[:, None] + shares[:, None] * model)


def default_asymptotes(start: Array, tfr: float) -> Array:
    """TFRs a little beyond both ends of the change, the lower above 0: series × 2."""
    low, high = np.minimum(start, tfr), np.maximum(start, tfr)
    margin = _MARGIN * np.maximum(high - low, 1e-3 * high)
    return np.column_stack([np.maximum(low - margin, low / 2), high + margin])


def logistic(rates: Array, tfr: float, asymptotes: Array, shares: Array) -> Array:
    """Move each group along its own logistic, through today's rate and the target's.

    The target and both asymptotes are today's schedule, tilted to their TFRs.
    """
    totals = np.column_stack([asymptotes, np.full(len(rates), tfr)])
    lower, upper, target = tilted(rates, totals).transpose(1, 0, 2)[:, :, None]
    first, last = (np.log((upper - each) / (each - lower)) for each in (rates[:, None], target))
    path = lower + (upper - lower) / (1 + np.exp(first + shares[:, None] * (last - first)))
    return np.where(rates[:, None] > 0, path, 0)
