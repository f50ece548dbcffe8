"""The life table of a resistance curve, with L(x) as the exact integral of its survivors."""

from typing import Any

import numpy as np

from prodemog_core import Array, LifeTable

from ._resistance import LAST_AGE, WHOLE_AGES, shares_alive


def _years_lived(parameters: Array) -> Array:
    """The integral of the share alive over each year of age, 0 to 109: series × 110."""
    roots, weights = np.polynomial.legendre.leggauss(8)
    lived = sum(
        weight / 2 * shares_alive(WHOLE_AGES[:-1] + (root + 1) / 2, parameters)
        for root, weight in zip(roots, weights, strict=True)
    )
    # The curve leaves birth and meets age 110 like a root, so the nodes are drawn to those ends.
    roots, weights = np.polynomial.legendre.leggauss(32)
    t = (roots + 1) / 2
    lived = np.asarray(lived)
    lived[:, 0] = shares_alive(t**5, parameters) @ (2.5 * t**4 * weights)
    lived[:, -1] = shares_alive(LAST_AGE - t**5, parameters) @ (2.5 * t**4 * weights)
    return lived


def life_table(parameters: Array, labels: Any = None) -> LifeTable:
    """The tables of valid parameters (series × 5), by single year from 0 to 109."""
    shares = shares_alive(WHOLE_AGES, parameters)
    alive, left = shares[:, :-1], shares[:, 1:]
    with np.errstate(all="ignore"):
        ax = np.where(alive > left, (_years_lived(parameters) - left) / (alive - left), 0.5)
    ax = np.clip(ax, 1e-9, 1)
    return LifeTable.from_lx(WHOLE_AGES[:-1], alive, labels=labels or {}, given_ax=ax)
