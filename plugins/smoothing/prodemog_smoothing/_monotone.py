"""A rising cubic spline through the running totals, differenced (Hyman 1983)."""

import numpy as np

from prodemog_core import Array


def monotone(widths: Array, groups: Array) -> Array:
    """Each row of counts in groups of these widths as single years: groups kept, none negative."""
    secants = groups / widths
    beside = np.pad(secants, ((0, 0), (1, 1)), mode="edge")
    slopes = np.clip(_slopes(widths, secants), 0, 3 * np.minimum(beside[:, :-1], beside[:, 1:]))
    owner = np.repeat(np.arange(len(widths)), widths.astype(int))
    years = np.arange(len(owner)) - (widths.cumsum() - widths)[owner]

    # Within each group, so that a small one is not lost in the rounding of the running total.
    def risen(t: Array) -> Array:
        bend = slopes[:, owner] * (1 - t) - slopes[:, owner + 1] * t
        if_flat = groups[:, owner] * t**2 * (3 - 2 * t)
        return np.asarray(if_flat + widths[owner] * t * (1 - t) * bend)

    return np.maximum(risen((years + 1) / widths[owner]) - risen(years / widths[owner]), 0)


def _slopes(widths: Array, secants: Array) -> Array:
    """The spline's slope at each knot.

    Its third derivative at each end is that of the cubic through the four nearest points
    (Forsythe, Malcolm and Moler 1977), a condition that scipy's splines do not offer.
    """
    count = len(widths)
    if count == 1:
        return secants.repeat(2, axis=1)
    inner = np.arange(1, count)
    system, right = np.zeros((count + 1, count + 1)), np.zeros((len(secants), count + 1))
    system[inner, inner - 1], system[inner, inner + 1] = widths[:-1], widths[1:]
    system[inner, inner] = 2 * (widths[:-1] + widths[1:])
    system[0, :2] = system[-1, -2:] = -1, 1
    right[:, inner] = 6 * np.diff(secants)
    if count > 2:
        second = np.diff(secants) / (widths[:-1] + widths[1:])
        third = np.diff(second) / (widths[:-2] + widths[1:-1] + widths[2:])
        right[:, [0, -1]] = 6 * widths[[0, -1]] * third[:, [0, -1]]
    bends = np.linalg.solve(system, right.T).T
    last = secants[:, -1] + widths[-1] * (bends[:, -2] + 2 * bends[:, -1]) / 6
    return np.column_stack([secants - widths * (2 * bends[:, :-1] + bends[:, 1:]) / 6, last])
