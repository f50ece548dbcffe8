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
    """Fill the NaN at the end of each row of `known`. `base` is one complete row."""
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
    """The factor that brings the linked shape to the level of the last known rates.

    The link is mostly set by the young ages, while the old ones foretell the missing rates best.
    """
    weights = np.isfinite(known) * 2 ** (np.arange(known.shape[1]) * width / _HALF_LIFE)
    observed = np.nansum(weights * known, axis=1, keepdims=True)
    return np.asarray(observed / (weights * shape).sum(axis=1, keepdims=True))
