"""The shares of people with living parents and grandparents (Goodman, Keyfitz and Pullum 1974)."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from prodemog_core import Array, find_root

from ._constants import constants

# The sexes that lead to each relative: the parent's, then any grandparent's.
LINES = {
    "mother": ("female",),
    "father": ("male",),
    "maternal_grandmother": ("female", "female"),
    "maternal_grandfather": ("female", "male"),
    "paternal_grandmother": ("male", "female"),
    "paternal_grandfather": ("male", "male"),
}
BIRTH_AGES = np.arange(10.5, 80)
# A mother is alive at the birth, and a father only at the conception.
_ALIVE_BEFORE = {"female": 0.0, "male": 0.75}

# Given a sex and some ages, the survivors of each series there.
Survivors = Callable[[str, Array], Array]
# Given a sex, the shares of births at BIRTH_AGES: one row, or a row for each series.
Births = Callable[[str], Array]


def births_with_mean_age(sex: str, mean_age: float) -> Array:
    """The standard's shares of births at BIRTH_AGES, moved along until they have this mean."""
    gompits = constants("fertility-standards")[sex]
    gompits = np.concatenate([[-np.inf], gompits, np.full(len(BIRTH_AGES) - len(gompits), np.inf)])

    def shares(shift: Array) -> Array:
        return np.asarray(np.diff(np.exp(-np.exp(-shift[:, None] - gompits))))

    return shares(find_root(lambda shift: shares(shift) @ BIRTH_AGES - mean_age, [-5.0], 5.0))


def births_from_rates(rates: Array, alive: Array, growth: float) -> Array:
    """The shares of births in the stable population; `rates` and `alive` are at BIRTH_AGES."""
    births = np.exp(-growth * BIRTH_AGES) * alive * rates
    return np.asarray(births / births.sum(axis=1, keepdims=True))


def share_alive(relative: str, ages: NDArray[Any], survivors: Survivors, births: Births) -> Array:
    """The share of people whose relative is alive, at `ages` that are a year apart."""

    def later(ages: Array) -> Array:
        """Every sum of one of the ages and one of BIRTH_AGES, in order."""
        return np.asarray(ages[0] + BIRTH_AGES[0] + np.arange(len(ages) + len(BIRTH_AGES) - 1))

    def over_births(weights: Array, values: Array) -> Array:
        windows = sliding_window_view(values, len(BIRTH_AGES), axis=1)
        return np.asarray(np.einsum("...ax,...x->...a", windows, weights))

    def parent(sex: str, ages: Array) -> Array:
        at_risk = survivors(sex, BIRTH_AGES - _ALIVE_BEFORE[sex])
        weights = np.where(at_risk > 0, births(sex) / at_risk, 0)
        return over_births(weights, survivors(sex, later(ages)))

    first, *second = LINES[relative]
    if second:
        return over_births(births(first), parent(second[0], later(ages)))
    return parent(first, ages)
