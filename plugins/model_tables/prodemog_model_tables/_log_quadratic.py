"""The log-quadratic model of Wilmoth and others (2012)."""

from collections.abc import Mapping

import numpy as np

from prodemog_core import Array, LifeTable, find_root

from ._constants import constants
from ._tables import figure_of, of_sex

AGES = np.array([0.0, 1, *range(5, 111, 5)])
# Below this 5q0, men's 45q15 would rise again as their children's mortality fell.
Q0_5_RANGE = (0.0003, 0.6)
K_RANGE = (-20.0, 20.0)


def life_tables(sex: str, q0_5: Array, k: Array) -> LifeTable:
    """The table of each 5q0 and k."""
    a, b, c, v = (constants("log-quadratic")[sex][name] for name in "abcv")
    h, labels, ones = np.log(q0_5)[:, None], of_sex(sex, len(q0_5)), np.ones(len(q0_5))
    mx = np.exp(a + b * h + c * h**2 + v * k[:, None])
    # Ages 1-4 have no coefficients: they take what the first year leaves of 5q0.
    q0 = LifeTable.from_mx(AGES[:2], mx[:, :2], labels=labels).qx[:, 0]
    young = np.column_stack([q0, 1 - (1 - q0_5) / (1 - q0), ones])
    m1 = LifeTable.from_qx(AGES[:3], young, open_mx=ones, labels=labels).mx[:, 1]
    return LifeTable.from_mx(AGES, np.insert(mx, 1, m1, axis=1), labels=labels)


def solve(sex: str, wanted: Mapping[str, Array]) -> tuple[Array, Array]:
    """The 5q0 and k that give one or two figures, or else come nearest within their ranges.

    `wanted` has a child figure before any other, and e0 before 45q15.
    """
    first, *others = wanted
    zero = np.zeros(len(wanted[first]))

    def miss(name: str, q0_5: Array, k: Array) -> Array:
        return figure_of(life_tables(sex, q0_5, k), name) - wanted[name]

    def k_for(q0_5: Array) -> Array:
        if not others:
            return zero
        return find_root(lambda k: miss(others[0], q0_5, k), zero + K_RANGE[0], K_RANGE[1], True)

    def first_miss(h: Array) -> Array:
        # k does not touch childhood, so only e0 needs it at each step.
        return miss(first, np.exp(h), k_for(np.exp(h)) if first == "e0" else zero)

    if first == "q0_5":
        q0_5 = np.clip(wanted[first], *Q0_5_RANGE)
    else:
        low, high = np.log(Q0_5_RANGE)
        q0_5 = np.exp(find_root(first_miss, zero + low, high, clip=True))
    return q0_5, k_for(q0_5)
