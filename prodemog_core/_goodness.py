"""Measures of how well a model follows its observations."""

from typing import Any

import numpy as np

from ._arrays import Array


def determination(observed: Array, theoretical: Array) -> Array:
    """PRODEMOG's RR for each row: 1 less the squared error over the squares about the mean."""
    error, spread = observed - theoretical, observed - observed.mean(axis=1, keepdims=True)
    with np.errstate(all="ignore"):
        return np.asarray(
            1 - np.einsum("sn,sn->s", error, error) / np.einsum("sn,sn->s", spread, spread)
        )


def aicc(sse: Array, points: Any, parameters: int) -> Array:
    """Akaike's criterion for small samples; NaN where the points are too few for it.

    The variance of the errors counts as one more parameter.
    """
    count = parameters + 1
    spare = np.where(points > count + 1, points - count - 1, np.nan)
    with np.errstate(all="ignore"):
        # An exact fit still ranks by its parameters, where ln 0 would leave it no number.
        return np.asarray(
            points * np.log(np.maximum(sse, 1e-300) / points) + 2 * count * points / spare
        )
