"""Completing truncated schedules by their double-log link to a base (Petrioli 1996, 2.6)."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array

# The paper's Table 6 puts this multiple of the last known R(x) in place of the unknown total.
_STAND_IN_TOTAL = 1.02
# Years over which the weight of a known age halves, counting back from the last one.
_HALF_LIFE = 2.0


@attrs.frozen(eq=False, kw_only=True)
class Completion:
    """For each series its link, and by age: both transforms, the total's estimate, the rates."""

    a: Array
    b: Array
    rr: Array
    points: Array
    x: Array
    y: Array
    totals: Array
    rates: Array


def complete(base: Array, known: Array, width: float) -> Completion:
    """Fill the NaN at the end of each row of `known`. `base` is complete: one row, or one each."""
    is_known = np.isfinite(known)
    x, y = _double_log(np.where(is_known, base, np.nan)), _double_log(known)
    line = prodemog.fit_lines(x, y)
    base_sums = base.cumsum(axis=1)
    distance = np.log(base_sums[:, -1:] / base_sums) ** line.slope[:, None]
    shares = np.exp(-np.exp(line.intercept)[:, None] * distance)
    totals = width * known.cumsum(axis=1) / shares
    shape = np.maximum(np.diff(shares, prepend=0), 0)
    return Completion(
        a=line.intercept,
        b=line.slope,
        rr=line.rr,
        points=line.points,
        x=x,
        y=y,
        totals=np.where(np.isfinite(totals), totals, np.nan),
        rates=np.where(is_known, known, shape * _recent_level(known, shape, width)),
    )


def _double_log(rates: Array) -> Array:
    total = _STAND_IN_TOTAL * np.nansum(rates, axis=1, keepdims=True)
    return np.where(rates > 0, np.log(np.log(total / rates.cumsum(axis=1))), np.nan)


def _recent_level(known: Array, shape: Array, width: float) -> Array:
    """The ratio of the rates to the linked shape at the last known age, by a local straight line.

    The link is mostly set by the young ages, while the old ones foretell the missing rates best.
    """
    is_known = np.isfinite(known)
    years = width * (np.arange(known.shape[1]) + 1 - is_known.sum(axis=1, keepdims=True))
    recency = np.where(is_known & (shape > 0), 2 ** (years / _HALF_LIFE), 0)
    # Least squares of known / shape on the years, with the weights recency × shape.
    s0, s1, s2 = ((recency * shape * years**power).sum(axis=1) for power in range(3))
    t0, t1 = (np.nansum(recency * known * years**power, axis=1) for power in range(2))
    return np.asarray(np.maximum((s2 * t0 - s1 * t1) / (s0 * s2 - s1**2), 0)[:, None])
