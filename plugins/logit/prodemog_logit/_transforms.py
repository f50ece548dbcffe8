"""The scales on which two life tables lie on a line, and the way back from each.

`p` is the share alive, series × ages from birth. `a` and `b` are columns, with a row a series.
"""

from collections.abc import Callable

import attrs
import numpy as np

from prodemog_core import Array


@attrs.frozen(kw_only=True)
class Transform:
    """`of(ages, p)` gives y, and `linked(ages, p, a, b)` the shares alive whose y is a + b y.

    Without `linked`, the way back is by the base's resistance curve. Path 1 draws y against
    `axis(ages)`.
    """

    formula: str
    of: Callable[[Array, Array], Array]
    linked: Callable[[Array, Array, Array, Array], Array] | None = None
    axis: Callable[[Array], Array] = np.asarray


def _logit(ages: Array, p: Array) -> Array:
    return np.log((1 - p) / p)


def _double_log(ages: Array, p: Array) -> Array:
    return np.log(-np.log(p))


def _force(ages: Array, p: Array) -> Array:
    """ln μ by central differences, at the ages that lie midway between their neighbours."""
    widths = np.diff(ages)
    force = (p[:, :-2] - p[:, 2:]) / (2 * widths[1:] * p[:, 1:-1])
    # A difference that reaches back to birth measures infant deaths, not the force at its age.
    usable = np.isclose(widths[1:], widths[:-1]) & (ages[:-2] > 0)
    return np.pad(np.log(np.where(usable, force, np.nan)), ((0, 0), (1, 1)), constant_values=np.nan)


def _linked_by_force(ages: Array, p: Array, a: Array, b: Array) -> Array:
    """The link applied to each group's mean hazard."""
    widths = np.diff(ages)
    hazard = np.where(p[:, 1:] > 0, np.log(p[:, :-1] / p[:, 1:]) / widths, np.inf)
    cumulated = np.cumsum(widths * np.exp(a) * hazard**b, axis=1)
    return np.exp(-np.pad(cumulated, ((0, 0), (1, 0))))


TRANSFORMS = {
    "logit": Transform(
        formula="ln(Q/P)",
        of=_logit,
        linked=lambda ages, p, a, b: 1 / (1 + np.exp(a + b * _logit(ages, p))),
    ),
    "force": Transform(formula="ln mu", of=_force, linked=_linked_by_force),
    "double-log": Transform(
        formula="ln(-ln P)",
        of=_double_log,
        linked=lambda ages, p, a, b: np.exp(-np.exp(a + b * _double_log(ages, p))),
        axis=np.log,
    ),
    "resistance": Transform(formula="ln(P/Q)", of=lambda ages, p: -_logit(ages, p)),
}
