"""A parameter's bounds, and the unbounded scale on which it is searched."""

import math
from collections.abc import Callable, Collection, Sequence

import attrs
import numpy as np

from .._base.arrays import Array
from .._base.meanings import Meaning

Scale = Callable[[Array], Array]


@attrs.frozen
class Parameter:
    """A parameter that lies strictly between `lower` and `upper`.

    It is searched on a log scale beside one bound, and on a logit scale between two.
    `transform` gives a better scale, as functions (to it, back from it). `typical` is the size
    of an unbounded parameter that is far smaller than 1. `meaning` and `unit` explain its column.
    A curve's fit warns of an estimate outside the `plausible` range.
    """

    name: str
    lower: float = -math.inf
    upper: float = math.inf
    transform: tuple[Scale, Scale] | None = attrs.field(default=None, kw_only=True)
    typical: float = attrs.field(default=1.0, kw_only=True)
    meaning: str = attrs.field(default="", kw_only=True)
    unit: str = attrs.field(default="", kw_only=True)
    plausible: tuple[float, float] | None = attrs.field(default=None, kw_only=True)

    @staticmethod
    def meanings(parameters: Sequence["Parameter"], taken: Collection[str]) -> dict[str, Meaning]:
        """The summary's columns for these. A name that is `taken` gets "parameter_" before it."""
        own = {p.name: Meaning(p.meaning or "Parameter of the formula", p.unit) for p in parameters}
        return {"parameter_" * (name in taken) + name: each for name, each in own.items()}


def to_search(parameter: Parameter, value: Array) -> Array:
    """A value on the scale of the search."""
    lower, upper = parameter.lower, parameter.upper
    if parameter.transform:
        return parameter.transform[0](value)
    if lower > -math.inf:
        return np.log(value - lower if upper == math.inf else (value - lower) / (upper - value))
    return value if upper == math.inf else -np.log(upper - value)


def from_search(parameter: Parameter, position: Array) -> Array:
    """The value at a position of the search."""
    lower, upper = parameter.lower, parameter.upper
    if parameter.transform:
        return parameter.transform[1](position)
    if lower > -math.inf and upper < math.inf:
        return np.asarray(lower + (upper - lower) / (1 + np.exp(-position)))
    if lower > -math.inf:
        return np.asarray(lower + np.exp(position))
    return position if upper == math.inf else upper - np.exp(-position)
