"""Array types, and conversions to them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import ProdemogError

Array = NDArray[np.float64]
Column = NDArray[Any]


def frozen_floats(values: Any) -> Array:
    """A read-only float array that later changes to `values` cannot reach."""
    if isinstance(values, np.ndarray) and values.dtype == float and not values.flags.writeable:
        return values
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ProdemogError(f"Expected numbers in rows of equal length: {error}.") from None
    array.flags.writeable = False
    return array


def frozen_rows(values: Any) -> Array:
    """As `frozen_floats`, with a single series made into one row."""
    return np.atleast_2d(frozen_floats(values))


def as_column(values: Any) -> Column:
    """An array of numbers or truth values, or else of Python objects (text and None)."""
    if isinstance(values, np.ndarray):
        return values if values.dtype.kind in "biufO" else values.astype(object)
    array = np.asarray(values)
    return array if array.dtype.kind in "biuf" else np.array(values, dtype=object)
