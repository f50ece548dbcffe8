"""The scales on which one schedule is a straight line of another, and the way back from each.

Rates are series × ages. The force belongs to an age group, and the others to its end.
"""

from collections.abc import Callable
from typing import Literal

import attrs
import numpy as np

from prodemog_core import Array

Name = Literal["force", "double-log", "logit"]


def _force(rates: Array, width: float) -> Array:
    """ln(1/μ), with μ by Petrioli's (1996) eq. 53."""
    return np.asarray(np.log(width * (rates.cumsum(axis=1) / rates - 0.5)))


def _shares_from_force(y: Array, width: float) -> Array:
    """Eq. 52, from the last age down. A force of 2/width leaves no births before its group."""
    step = width * np.exp(-y)
    kept = np.where(step < 2, (2 - step) / (2 + step), 0)
    at_starts = kept[:, ::-1].cumprod(axis=1)[:, ::-1]
    return np.column_stack([at_starts[:, 1:], np.ones(len(y))])


def _odds_to_come(rates: Array) -> Array:
    """(R(t) - R(x)) / R(x). Summing what is still to come keeps the last ages' digits."""
    to_come = np.zeros_like(rates)
    to_come[:, :-1] = rates[:, :0:-1].cumsum(axis=1)[:, ::-1]
    return np.asarray(to_come / rates.cumsum(axis=1))


@attrs.frozen
class Transform:
    """`of(rates, width)` gives y, and `shares(y, width)` R(x)/R(t) at each group's end."""

    formula: str
    of: Callable[[Array, float], Array]
    shares: Callable[[Array, float], Array]


TRANSFORMS: dict[Name, Transform] = {
    "force": Transform("ln(1/μ)", _force, _shares_from_force),
    "double-log": Transform(
        "ln ln(R(t)/R(x))",
        lambda rates, _: np.log(np.log1p(_odds_to_come(rates))),
        lambda y, _: np.exp(-np.exp(y)),
    ),
    "logit": Transform(
        "ln((R(t)-R(x))/R(x))",
        lambda rates, _: np.log(_odds_to_come(rates)),
        lambda y, _: 1 / (1 + np.exp(y)),
    ),
}


def points(transform: Transform, rates: Array, width: float) -> Array:
    """The transformed rates; NaN at ages with no births, and where the transform has no value."""
    y = transform.of(rates, width)
    return np.where((rates > 0) & np.isfinite(y), y, np.nan)


def schedules(
    transform: Transform, base: Array, width: float, a: Array, b: Array, tfr: Array
) -> Array:
    """The rates with the totals `tfr` whose y is a + b times the base's. NaN unless b > 0."""
    y = np.nan_to_num(transform.of(base, width), nan=np.inf, posinf=np.inf, neginf=-np.inf)
    shares = transform.shares(a[:, None] + b[:, None] * y, width) * (base.cumsum(axis=1) > 0)
    rates = tfr[:, None] * np.diff(shares, prepend=0) / width
    return np.where(b[:, None] > 0, np.maximum(rates, 0), np.nan)
