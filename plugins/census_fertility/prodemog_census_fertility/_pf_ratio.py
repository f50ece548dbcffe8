"""The arithmetic of the P/F ratio method. Arrays are series × the groups 15-19 ... 45-49.

The coefficients are those of UN Manual X (1983), chapter II, read at second hand.
"""

import numpy as np

from prodemog_core import Array

# Table 7: the weights of a group's own rate, of its neighbour's, and of total fertility.
_INTERPOLATION = {
    "interview": (
        (2.531, 3.321, 3.265, 3.442, 3.518, 3.862, 3.828),
        (-0.188, -0.754, -0.627, -0.563, -0.763, -2.481, 0.016),
        (0.0024, 0.0161, 0.0145, 0.0029, 0.0006, -0.0001, -0.0002),
    ),
    "birth": (
        (2.147, 2.838, 2.760, 2.949, 3.029, 3.419, 3.535),
        (-0.244, -0.758, -0.594, -0.566, -0.823, -2.966, -0.007),
        (0.0034, 0.0162, 0.0133, 0.0025, 0.0006, -0.0001, -0.0002),
    ),
}
# The x, y and z that give the share of the next group's rate that belongs to each group.
_SHIFT = (
    (0.031, 0.068, 0.094, 0.120, 0.162, 0.270),
    (2.287, 0.999, 1.219, 1.139, 1.739, 3.454),
    (0.114, -0.233, -0.977, -1.531, -3.592, -21.497),
)


def parity_equivalents(rates: Array, age_at: str) -> Array:
    """F: the mean parities that women would have if they had always lived under these rates."""
    own, neighbour, total = np.array(_INTERPOLATION[age_at])
    cumulated = 5 * rates.cumsum(axis=1)
    neighbours = rates[:, [1, 2, 3, 4, 5, 6, 5]]
    before = cumulated - 5 * rates
    return np.asarray(before + own * rates + neighbour * neighbours + total * cumulated[:, -1:])


def shifted(rates: Array) -> Array:
    """The rates by age at the birth, from those by age at the interview, half a year later."""
    x, y, z = np.array(_SHIFT)
    shares = rates / (5 * rates.sum(axis=1, keepdims=True))
    moved = (x + y * shares[:, :-1] + z * shares[:, 1:]) * rates[:, 1:]
    return np.asarray(rates + np.diff(moved, prepend=0, append=0))
