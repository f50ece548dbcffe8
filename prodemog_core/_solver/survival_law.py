"""SurvivalLaw: a law of mortality is a formula, its parameters and a guess."""

import functools
import typing
from typing import Any, Literal

import attrs
import numpy as np

from .._base.arrays import Array
from .._base.errors import ProdemogError, listed
from .curve import Model

Quantity = Literal["hazard", "probability", "survivors"]


@attrs.frozen(kw_only=True, eq=False)
class SurvivalLaw(Model):
    """A law of mortality. Its functions work on numpy arrays, element by element.

    `formula(x, *parameters)` is what `gives` names: the "hazard" at exact age x, the
    "probability" of dying between x and x + 1, or the "survivors" at x of 100000 born.
    `guess(level, slope, q0)` gives starting values, or a list of several sets of them, for a table
    whose adult hazard is near level * exp(slope * x) and whose infant mortality is q0.

    By default the law is fitted between the exact ages `from_age` and `to_age`. `shift` is the
    default TV: both functions take x to be the age less TV. `example` names an input for
    --help, where an abridged national table would not suit the law. With `mid_year`, a Poisson
    fit takes a year's death rate as the hazard at its middle, and not as its mean.
    """

    gives: Quantity
    from_age: float = 0.0
    to_age: float = 110.0
    example: str = ""
    mid_year: bool = False

    def __attrs_post_init__(self) -> None:
        owner = f"the law {self.name}"
        if self.gives not in (choices := typing.get_args(Quantity)):
            wanted = f"one of {listed(choices)}"
            raise ProdemogError(f"The law {self.name} must give {wanted}, not '{self.gives}'.")
        self._need_arguments("formula", owner, "x", *self.names)
        self._need_arguments("guess", owner, "level", "slope", "q0")

    def starts(self, level: Array, slope: Array, q0: Array) -> Array:
        """The guesses, as guesses × series × parameters. `level` is the one at age 0."""
        with np.errstate(all="ignore"):
            guessed = self.guess(level * np.exp(slope * self.shift), slope, q0)
        return self._as_starts(guessed, level, f"the law {self.name}")

    def at(self, ages: Any, *values: Any) -> Array:
        """The formula at exact ages, for parameters that broadcast against them."""
        x = np.asarray(ages, dtype=float) - self.shift
        with np.errstate(all="ignore"):
            found = np.asarray(self.formula(x, *values))
        shape = np.broadcast(x, *values).shape
        return found if found.shape == shape else np.broadcast_to(found, shape)

    def mean_hazards(self, ages: Any, *values: Any) -> Array:
        """-ln(l(y) / l(x)) / (y - x), from each whole age x to the next one y: groups × series.

        Each parameter has a value for each series. Every kind of law can be compared with a
        life table on this scale, whatever its age groups and its ax.
        """
        edges = np.asarray(ages, dtype=float).ravel()
        widths: Array = (edges[1:] - edges[:-1])[:, None]
        with np.errstate(all="ignore"):
            if self.gives == "survivors":
                return -np.diff(np.log(self.at(edges[:, None], *values)), axis=0) / widths
            if self.gives == "probability":
                years = np.arange(edges[0], edges[-1])[:, None]
                yearly = -np.log1p(-np.minimum(self.at(years, *values), 1))
                if len(years) == len(widths):
                    return np.asarray(yearly / widths)
                return np.add.reduceat(yearly, (edges[:-1] - edges[0]).astype(int)) / widths
            points, weights, firsts = _nodes(tuple(edges.tolist()))
            return np.add.reduceat(self.at(points, *values) * weights, firsts)


@functools.lru_cache(maxsize=32)
def _nodes(edges: tuple[float, ...]) -> tuple[Array, Array, Any]:
    """Gauss-Legendre ages and weights for each group's mean, and where each group's begin."""
    points, weights = [], []
    for start, width in zip(edges[:-1], np.diff(edges), strict=True):
        # In childhood a hazard can fall a thousandfold in one group, and at birth be infinite.
        count, power = (24, 4) if start == 0 else (8, 1) if start < 5 else (3 + int(width) // 2, 1)
        roots, shares = np.polynomial.legendre.leggauss(count)
        t = (roots + 1) / 2
        points.append(start + width * t**power)
        weights.append(shares / 2 * power * t ** (power - 1))
    firsts = np.cumsum([0, *map(len, points[:-1])])
    return np.concatenate(points)[:, None], np.concatenate(weights)[:, None], firsts
