"""Curve: a fertility curve is a formula, its parameters and a guess."""

import functools
import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from .._base.arrays import Array
from .._base.errors import ProdemogError
from .parameter import Parameter


def _as_parameters(parameters: Sequence[Parameter | str]) -> tuple[Parameter, ...]:
    return tuple(Parameter(each) if isinstance(each, str) else each for each in parameters)


@attrs.frozen(kw_only=True, eq=False)
class Model:
    """What a curve and a law share. A bare name stands for a parameter without bounds."""

    name: str
    formula: Callable[..., Array]
    parameters: tuple[Parameter, ...] = attrs.field(converter=_as_parameters)
    guess: Callable[..., Any]
    summary: str = ""
    equation: str = ""
    source: str = ""
    shift: float = 0.0

    @property
    def names(self) -> tuple[str, ...]:
        """The parameters' names, in order."""
        return tuple(parameter.name for parameter in self.parameters)

    def _need_arguments(self, role: str, owner: str, *names: str, **keywords: float) -> None:
        try:
            inspect.signature(getattr(self, role)).bind(*names, **keywords)
        except TypeError:
            raise ProdemogError(f"The {role} of {owner} must take ({', '.join(names)}).") from None

    def _as_starts(self, guessed: Any, like: Array, owner: str) -> Array:
        """One guess, or a list of them, as guesses × series (as many as `like`) × parameters."""
        guesses = guessed if isinstance(guessed[0], tuple | list) else [guessed]
        if any(len(values) != len(self.names) for values in guesses):
            raise ProdemogError(f"The guess of {owner} must give {', '.join(self.names)}.")
        sets = [np.broadcast_arrays(like, *values)[1:] for values in guesses]
        return np.array(sets, dtype=float).transpose(0, 2, 1)


@functools.cache
def _argument_names(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)


@attrs.frozen(kw_only=True, eq=False)
class Curve(Model):
    """A fertility curve. Its functions work on numpy arrays, element by element.

    `formula(x, *parameters)` is the rate per woman at exact age x, and
    `guess(tfr, mean, variance)` gives starting values, or a list of several sets of them.

    The rest is optional. `total` names the parameter that is the area under the curve.
    Otherwise `scale` may name one that only sets its level: a factor, unless
    `rescale(factor, *parameters)` gives its new value. `lower` and `upper` are default ages U and
    V, outside which the curve is 0; any function that names `U` or `V` is given them.
    `support(*parameters)` gives other such limits. `shift` is the default TV in x - TV.
    `exact_moments` says that the guess has just the moments it was given. `holds_total` keeps the
    area at the observed TFR by default. For a curve with local optima,
    `retries(x, *parameters)` lists further starts around a fit to the ages x. `derived` adds
    figures to the summary: each is a `Parameter`, beside a function of the curve's parameters.
    """

    total: str | None = None
    scale: str | None = attrs.field(default=attrs.Factory(lambda self: self.total, takes_self=True))
    rescale: Callable[..., Array] | None = None
    lower: float | None = None
    upper: float | None = None
    support: Callable[..., tuple[Any, Any]] | None = None
    exact_moments: bool = False
    holds_total: bool = False
    retries: Callable[..., Sequence[Sequence[Array]]] | None = None
    derived: Sequence[tuple[Parameter, Callable[..., Array]]] = ()

    def __attrs_post_init__(self) -> None:
        for name in (self.total, self.scale):
            if name is not None and name not in self.names:
                raise ProdemogError(f"The curve {self.name} has no parameter '{name}'.")
        given = _argument_names(self.formula)[1 : len(self.names) + 1]
        if given != self.names and set(given) == set(self.names):
            order = f"has its parameters in another order than {', '.join(self.names)}"
            raise ProdemogError(f"The formula of the curve {self.name} {order}.")
        limits = self._limits(self.formula)
        self._need_arguments("formula", f"the curve {self.name}", "x", *self.names, **limits)

    def _limits(self, function: Callable[..., Any]) -> Mapping[str, float]:
        limits = {"U": self.lower, "V": self.upper}
        wanted = _argument_names(function)
        return {name: age for name, age in limits.items() if age is not None and name in wanted}

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call one of the curve's functions, adding U and V where it names them."""
        return function(*arguments, **self._limits(function))

    def starts(self, tfr: Array, mean: Array, variance: Array) -> Array:
        """The guesses for schedules with these moments: guesses × series × parameters."""
        with np.errstate(all="ignore"):
            guessed = self.call(self.guess, tfr, mean - self.shift, variance)
        return self._as_starts(guessed, tfr, f"the curve {self.name}")

    def span(self, *values: Any) -> tuple[Any, Any]:
        """The ages between which the curve may be above 0."""
        if self.support is not None:
            low, high = self.call(self.support, *values)
        else:
            low = -math.inf if self.lower is None else self.lower
            high = math.inf if self.upper is None else self.upper
        return low + self.shift, high + self.shift

    def rates(self, ages: Any, *values: Any) -> Array:
        """The curve at exact ages, for parameters that broadcast against them."""
        x = np.asarray(ages, dtype=float)
        low, high = self.span(*values)
        outside = (x <= low) | (x >= high)
        with np.errstate(all="ignore"):
            rates = np.asarray(self.call(self.formula, x - self.shift, *values))
        return np.where(outside, 0.0, rates) if outside.any() else rates

    def integral(self, start: Any, end: Any, *values: Any, panels: int = 32) -> Array:
        """The area under the curve between two ages. A smooth curve needs few `panels`."""
        return np.asarray(self._slices(start, end, values, panels)[1].sum(axis=0))

    def moments(
        self, start: Any, end: Any, *values: Any, panels: int = 32
    ) -> tuple[Array, Array, Array]:
        """The area, mean age and variance of the curve between two ages."""
        ages, areas = self._slices(start, end, values, panels)
        total = areas.sum(axis=0)
        mean = (areas * ages).sum(axis=0) / total
        return total, mean, (areas * ages**2).sum(axis=0) / total - mean**2

    def _slices(self, start: Any, end: Any, values: Any, panels: int) -> tuple[Array, Array]:
        """Ages within the support, along a new first axis, and the area that each stands for."""
        low, high = self.span(*values)
        start = np.maximum(start, low)
        length = np.maximum(np.minimum(end, high) - start, 0.0)
        dimensions = max(np.ndim(each) for each in (start, length, *values))
        points, weights = (each.reshape(-1, *[1] * dimensions) for each in _quadrature(panels))
        ages = start + length * points
        return ages, self.rates(ages, *values) * (weights * length)


@functools.cache
def _quadrature(panels: int) -> tuple[Array, Array]:
    """Gauss-Legendre on 0..1, drawn towards the ends, where a curve may rise like a root."""
    roots, weights = np.polynomial.legendre.leggauss(16)
    t = (np.arange(panels)[:, None] + (roots + 1) / 2) / panels
    return (t * t * (3 - 2 * t)).ravel(), (3 * weights * t * (1 - t) / panels).ravel()
