"""Indices of age reporting, on series × ages arrays that start at age 0.

A count that is not known, as in an open group or beyond it, is NaN; so is any index that needs it.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from prodemog_censa import neighbours
from prodemog_core import Array

_COALE_LI_AGES = np.arange(60, 90)
_FIVE_YEARS = np.full(5, 0.2)
_SMALL = 1e6


def _around(counts: Array, ages: NDArray[np.int_], weights: Array = _FIVE_YEARS) -> Array:
    """The weighted mean of the counts around each of these ages; NaN if that reaches below 0."""
    first = ages - len(weights) // 2
    mean = sum(weight * counts[:, first + k] for k, weight in enumerate(weights))
    return np.where(first < 0, np.nan, mean)


def _ratio(above: Array, below: Array) -> Array:
    return above / np.where(below > 0, below, np.nan)


def concentration(counts: Array, ages: NDArray[np.int_]) -> Array:
    """The people at these ages, over a fifth of those in the five years around each."""
    return _ratio(counts[:, ages].sum(axis=1), _around(counts, ages).sum(axis=1))


def noumbissi(counts: Array, first: int, last: int) -> Array:
    """Series × digits: the concentration on each last digit between two ages."""
    ages = np.arange(first, last + 1)
    found = np.column_stack([concentration(counts, ages[ages % 10 == d]) for d in range(10)])
    return np.where(np.isnan(found).any(axis=1, keepdims=True), np.nan, found)


def coale_li(counts: Array, digit: int) -> Array:
    """The mean ratio of the old ages that end in a digit to a moving average, taken twice."""
    ages, twice = _COALE_LI_AGES[digit::10], np.convolve(_FIVE_YEARS, _FIVE_YEARS)
    return np.asarray(_ratio(counts[:, ages], _around(counts, ages, twice)).mean(axis=1))


def kannisto(counts: Array, ages: NDArray[np.int_]) -> Array:
    """The count at each of these ages over the geometric mean of the five ages around it."""
    logs = np.log(np.where(counts > 0, counts, np.nan))
    return np.asarray(np.exp(logs[:, ages] - _around(logs, ages)))


def age_ratios(groups: Array, own_weight: int) -> Array:
    """Each five-year group per 100 of the mean of its neighbours, with itself at a weight."""
    before, own, after = neighbours(groups)
    return 100 * (2 + own_weight) * _ratio(own, before + own_weight * own + after)


def age_ratio_score(groups: Array, own_weight: int) -> Array:
    """The mean distance of the age ratios from 100."""
    known = np.isfinite(neighbours(groups)).all(axis=0)
    return _mean(np.abs(age_ratios(groups, own_weight) - 100), known)


def sex_ratios(males: Array, females: Array) -> Array:
    """Males per 100 females."""
    return 100 * _ratio(males, females)


def sex_ratio_score(males: Array, females: Array) -> Array:
    """The mean change in the sex ratio from one group to the next."""
    known = np.isfinite(np.diff(males + females))
    return _mean(np.abs(np.diff(sex_ratios(males, females))), known)


def _mean(values: Array, known: Any) -> Array:
    return _ratio(np.where(known, values, 0).sum(axis=1), known.sum(axis=1))


def allowance(people: Array) -> Array:
    """What the United Nations take off the joint index for chance in a small population."""
    return np.where(people < _SMALL, 3500 / np.sqrt(people) - 3.5, 0)
