"""Doubt: one kind of implausible figure, and the series that have it."""

from collections.abc import Callable

import attrs
import numpy as np
from numpy.typing import NDArray


@attrs.frozen
class Doubt:
    """The series under the mask `rows` are doubted on a `topic`. `words` speaks of one of them."""

    topic: str
    rows: NDArray[np.bool_]
    words: Callable[[int], str]
