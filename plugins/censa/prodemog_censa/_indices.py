"""Indices of age heaping. Each takes rows of counts at consecutive, closed single ages."""

import attrs
import numpy as np

from prodemog_core import Array


@attrs.frozen(eq=False)
class Index:
    """An index for each row, the percentage on each last digit, and the ages used.

    Where the ages do not reach far enough, the numbers are NaN and `ages` is None.
    """

    value: Array
    digits: Array
    ages: str | None


def heaping_indices(
    ages: Array, counts: Array, myers_ages: tuple[int, int] | None
) -> dict[str, Index]:
    """Every index, by its column's name. By default Myers' takes the ages from 10 to the last."""
    usual = (max(int(ages[0]), 10), int(ages[-1])) if ages.size else (0, 0)
    first, last = myers_ages or usual
    return {
        "whipple": whipple(ages, counts),
        "myers": myers(ages, counts, first, last),
        "myers_balanced": myers(ages, counts, first, last, balanced=True),
        "bachi": bachi(ages, counts),
        "bachi_pooled": bachi(ages, counts, pooled=True),
    }


def whipple(ages: Array, counts: Array) -> Index:
    """Ages ending in 0 or 5 against a fifth of ages 23 to 62: 100 is no heaping, 500 the most."""
    if not _covers(ages, 23, 62):
        return _unknown(counts)
    digits = _percentages(ages, counts * _between(ages, 23, 62))
    return Index(5 * (digits[:, 0] + digits[:, 5]), digits, "23-62")


def myers(ages: Array, counts: Array, first: int, last: int, *, balanced: bool = False) -> Index:
    """Myers' blended index, not halved: 0 to 180.

    The manual's two sums both end at `last`, which favours high digits in a flat population.
    The balanced form takes whole decades, and ends the first sum a decade before the second.
    """
    if balanced:
        last -= (last - first + 1) % 10
    if last - first < 19 or not _covers(ages, first, last):
        return _unknown(counts)
    # Blending the two sums comes to weighting each age by this ramp.
    weights = np.minimum(ages - first + 1, 10) * _between(ages, first, last)
    if balanced:
        weights = np.minimum(weights, np.maximum(last - ages, 0))
    digits = _percentages(ages, counts * weights)
    return Index(np.abs(digits - 10).sum(axis=1), digits, f"{first}-{last}")


def bachi(ages: Array, counts: Array, *, pooled: bool = False) -> Index:
    """Bachi's index, halved as is usual: 0 to 90. It takes ages 23 to 77, or fewer decades.

    A digit's share is the mean of those in two ranges; or, as in PAS, that in both `pooled`.
    """
    span = 10 * min(int(ages.max(initial=0) - 27) // 10, 5)
    if span < 10 or not _covers(ages, 23, 27 + span):
        return _unknown(counts)
    digits = np.zeros((len(counts), 10))
    for first in range(23, 28):
        own = np.arange(10) % 5 == first % 5
        windows = [_between(ages, start, start + span - 1) for start in (first, first + 1)]
        for window in [windows[0] + windows[1]] * 2 if pooled else windows:
            digits[:, own] += _percentages(ages, counts * window)[:, own] / 2
    return Index(np.abs(digits - 10).sum(axis=1) / 2, digits, f"23-{27 + span}")


def _covers(ages: Array, first: int, last: int) -> bool:
    return first in ages and last in ages


def _between(ages: Array, first: int, last: int) -> Array:
    return ((ages >= first) & (ages <= last)).astype(float)


def _percentages(ages: Array, counts: Array) -> Array:
    by_digit = counts @ (ages[:, None] % 10 == np.arange(10))
    return np.asarray(100 * by_digit / by_digit.sum(axis=1, keepdims=True))


def _unknown(counts: Array) -> Index:
    return Index(np.full(len(counts), np.nan), np.full((len(counts), 10), np.nan), None)
