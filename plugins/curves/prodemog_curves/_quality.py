"""How well theoretical rates follow the observed ones."""

from collections.abc import Callable

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Curve

Model = Callable[..., Array]

_ROWS_AT_ONCE = 256


def _by_blocks(function: Model, ages: tuple[Array, ...], values: Array) -> Array:
    """`function(*ages, *parameters)` as series × points; NaN for a series without parameters."""
    blocks = (values[i : i + _ROWS_AT_ONCE] for i in range(0, len(values), _ROWS_AT_ONCE))
    found = np.concatenate([function(*ages, *block.T).T for block in blocks])
    found[np.isnan(values).any(axis=1)] = np.nan
    return found


def theoretical_rates(model: Model, ages: Array, values: Array) -> Array:
    """A model's rates, series × ages."""
    return _by_blocks(model, (ages[:, None],), values)


def integrals(curve: Curve, spans: Array, values: Array) -> Array:
    """The curve's integral over each span of ages, series × spans."""
    return _by_blocks(curve.integral, (spans[:, :1], spans[:, 1:]), values)


def sum_of_squares(observed: Array, theoretical: Array) -> Array:
    """Each series' sum of squared errors."""
    errors = observed - theoretical
    return np.asarray(np.einsum("sn,sn->s", errors, errors))


def _running_sums(rates: Array) -> Array:
    """As cumsum along each row, which is several times slower for many short rows."""
    sums = rates.copy(order="F")
    for age in range(1, sums.shape[1]):
        sums[:, age] += sums[:, age - 1]
    return sums


def agreement(observed: Array, theoretical: Array) -> dict[str, Array]:
    """The manual's RR and ISC, on the rates and on their running sums."""
    observed_sums, theoretical_sums = _running_sums(observed), _running_sums(theoretical)
    distance = np.abs(observed_sums - theoretical_sums).sum(axis=1)
    return {
        "rr": prodemog.determination(observed, theoretical),
        "isc": 100 * np.abs(observed - theoretical).sum(axis=1) / observed_sums[:, -1],
        "rr_cumulated": prodemog.determination(observed_sums, theoretical_sums),
        "isc_cumulated": 100 * distance / theoretical_sums.sum(axis=1),
    }
