"""Brass's method for child mortality, with the multipliers of Trussell or Palloni and Heligman."""

import numpy as np

from prodemog_core import Array

from ._constants import constants

# The children of mothers aged 15-19 ... 45-49 tell of survival to these exact ages.
CHILD_AGES = np.array([1, 2, 3, 5, 10, 15, 20])


def needs_mean_age(family: str) -> bool:
    """Whether the family's multipliers depend on the mean age of mothers."""
    return bool(constants("children")[family]["d"].any())


def multipliers(family: str, u: Array, v: Array, mean_age: Array) -> tuple[Array, Array]:
    """The factors from shares dead to q(x), and the years ago, from u = P1/P2 and v = P2/P3."""
    a, b, c, d, e, f, g = (constants("children")[family][name] for name in "abcdefg")
    u, v = u[:, None], v[:, None]
    return a + b * u + c * v + d * mean_age[:, None], e + f * u + g * v
