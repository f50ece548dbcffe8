"""A curve's parameters for many schedules: by moments, by least squares, or as given."""

import functools
from collections.abc import Callable, Mapping, Sequence

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Curve, ProdemogError

from ._arithmetic import ManualCurve
from ._quality import Model, integrals

Search = Callable[..., prodemog.Solution]

# The area and moments of a curve without limits of its own are taken over these ages.
_LIFE_SPAN = (0.0, 120.0)


@attrs.frozen(eq=False, kw_only=True)
class Estimate:
    """Parameters (series × parameters), where they started, and how they were reached."""

    start: Array
    values: Array
    converged: NDArray[np.generic]
    remarks: NDArray[np.object_] | None = None
    iterations: NDArray[np.int_] | int = 0
    errors: Callable[[bool], Array | float] = lambda classical: np.nan
    trace: Array | None = None


def model_of(curve: Curve, width: float, group_means: bool) -> Model:
    """The curve at mid-ages, or its mean over the groups around them."""
    if not group_means:
        return curve.rates
    half = width / 2
    return lambda x, *values: curve.integral(x - half, x + half, *values, panels=1) / width


def moment_values(curve: Curve, tfr: Array, mean: Array, variance: Array) -> Array:
    """The parameters that give each TFR, mean and variance; NaN where none do."""
    guess = curve.starts(tfr, mean, variance)[0]
    if curve.exact_moments:
        lower, upper = np.transpose([(each.lower, each.upper) for each in curve.parameters])
        inside = (guess > lower) & (guess < upper)
        return np.where(inside.all(axis=1, keepdims=True), guess, np.nan)
    if len(curve.parameters) != 3:
        raise ProdemogError(
            f"A TFR, mean and variance cannot settle the {len(curve.parameters)} parameters of "
            f"{curve.name}. Fit it to rates by the iterative method, or give --parameters."
        )

    # The manual's curves are known to be smooth; a stranger's may have a kink.
    panels = 2 if isinstance(curve, ManualCurve) else 128

    def relative_moments(_: Array, *values: Array) -> Array:
        moments = curve.moments(*_LIFE_SPAN, *values[:3], panels=panels)
        return np.log(np.array(moments) / values[3:])

    solution = prodemog.least_squares(
        relative_moments, np.zeros(3), np.zeros((len(tfr), 3)), curve.parameters, guess,
        constants=(tfr, mean, variance), tolerance=1e-13,
    )  # fmt: skip
    return np.where(solution.sse[:, None] < 1e-12, solution.values, np.nan)


def by_moments(curve: Curve, tfr: Array, mean: Array, variance: Array) -> Estimate:
    """The Mean and Variance method."""
    values = moment_values(curve, tfr, mean, variance)
    return Estimate(start=values, values=values, converged=~np.isnan(values.sum(axis=1)))


def as_given(
    curve: Curve, given: Mapping[str, float], tfr: Array, mean: Array, variance: Array
) -> Estimate:
    """The same parameters for every series. The level, if left out, is set by its TFR."""
    synonyms = curve.synonyms if isinstance(curve, ManualCurve) else {}
    # Case is ignored, unless it is all that tells two parameters apart.
    spellings = {name.lower(): name for name in curve.names} | {name: name for name in curve.names}
    named = {
        spellings.get(name) or spellings.get(synonyms.get(name.lower(), name.lower()), name): value
        for name, value in given.items()
    }
    if len(named) < len(given):
        raise ProdemogError(f"--parameters gives one parameter twice: {', '.join(given)}.")
    optional = [curve.scale] if curve.scale and np.isfinite(tfr).any() else []
    unknown = named.keys() - set(curve.names)
    if unknown or any(name not in named for name in curve.names if name not in optional):
        form = ",".join(f"{name}=.." for name in curve.names)
        rest = f" Without {curve.scale}, the TFR sets the level." if curve.scale else ""
        raise ProdemogError(
            f"{curve.name} takes --parameters {form}, not {', '.join(given)}.{rest}"
        )
    for each in curve.parameters:
        value = named.get(each.name)
        if value is not None and not each.lower < value < each.upper:
            raise ProdemogError(
                f"{each.name} of {curve.name} must lie between {each.lower:g} and {each.upper:g}, "
                f"not at {value:g}."
            )
    values = np.tile([named.get(name, 1.0) for name in curve.names], (len(tfr), 1))
    if curve.scale and curve.scale not in named:
        values = _with_total(curve, values, tfr)
    start = curve.starts(tfr, mean, variance)[0]
    return Estimate(start=start, values=values, converged=np.full(len(tfr), None))


def by_least_squares(
    curve: Curve,
    rates: prodemog.Fertility,
    moments: tuple[Array, Array, Array],
    *,
    hold_total: bool,
    group_means: bool = False,
    tolerance: float | None = None,
    trace: bool = False,
) -> Estimate:
    """The iterative method: least squares on the rates, from the curve's own guesses."""
    if len(rates.ages) < len(curve.parameters):
        raise ProdemogError(f"{curve.name} needs rates at {len(curve.parameters)} ages or more.")
    starts = curve.starts(*moments)
    if rates.width > 1 and len(starts) == 1:
        # Few points leave room for a second optimum, with a narrower hump between them.
        tfr, mean, variance = moments
        narrow = (curve.starts(tfr, mean + offset, 0.7 * variance) for offset in (-2, 2))
        starts = np.concatenate([starts, *narrow])
    if isinstance(curve, ManualCurve) and not curve.exact_moments:
        exact = moment_values(curve, *moments)
        starts[0] = np.where(np.isfinite(exact), exact, starts[0])
    model = model_of(curve, rates.width, group_means)
    search = functools.partial(
        prodemog.least_squares,
        x=rates.mid_ages,
        observed=rates.values,
        tolerance=tolerance,
        trace=trace,
    )
    if hold_total:
        return _held_total(curve, model, rates, starts, search)
    solution = search(
        model,
        parameters=curve.parameters,
        start=starts,
        scale=curve.scale,
        rescale=curve.rescale,
        retries=_retries(curve, rates),
    )
    return _estimate(solution, starts[0])


def _held_total(
    curve: Curve, model: Model, rates: prodemog.Fertility, starts: Array, search: Search
) -> Estimate:
    """Search the shape alone, and give the curve the level at which its area is the TFR."""
    if curve.scale is None:
        raise ProdemogError(f"{curve.name} has no parameter for its level alone. Use --total free.")
    level, tfr = curve.names.index(curve.scale), rates.tfr
    around = _retries(curve, rates)
    levels = tfr if curve.total else starts[0, :, level]

    def held(x: Array, *shape_and_constants: Array) -> Array:
        *values, own_level, total = shape_and_constants
        values.insert(level, own_level)
        rates = model(x, *values)
        if curve.total:
            return rates
        return np.asarray(rates * (total / curve.integral(*_LIFE_SPAN, *values, panels=8)))

    def retries(*shape: Array) -> list[tuple[Array, ...]]:
        assert around is not None
        further = around(*shape[:level], np.ones_like(shape[0]), *shape[level:])
        return [(*values[:level], *values[level + 1 :]) for values in further]

    def completed(shape: Array, series: NDArray[np.int_] | slice) -> Array:
        return _with_total(curve, np.insert(shape, level, levels[series], axis=1), tfr[series])

    solution = search(
        held,
        parameters=[each for each in curve.parameters if each.name != curve.scale],
        start=np.delete(starts, level, axis=2),
        constants=(levels, tfr),
        retries=retries if around else None,
    )
    steps = solution.trace
    if steps is not None:
        steps = np.hstack([steps[:, :3], completed(steps[:, 3:], steps[:, 0].astype(int))])
    return attrs.evolve(
        _estimate(solution, starts[0]),
        values=completed(solution.values, slice(None)),
        errors=lambda classical: np.insert(_errors(solution, classical), level, np.nan, axis=1),
        trace=steps,
    )


def _retries(
    curve: Curve, rates: prodemog.Fertility
) -> Callable[..., Sequence[Sequence[Array]]] | None:
    if curve.retries is None:
        return None
    return functools.partial(curve.call, curve.retries, rates.mid_ages - curve.shift)


def _errors(solution: prodemog.Solution, classical: bool) -> Array:
    if classical:
        return solution.errors
    return np.where(solution.converged[:, None], solution.sandwich_errors, np.nan)


def _estimate(solution: prodemog.Solution, start: Array) -> Estimate:
    return Estimate(
        start=start,
        values=np.where(np.isnan(solution.sse)[:, None], np.nan, solution.values),
        converged=solution.converged,
        remarks=solution.remarks,
        iterations=solution.iterations,
        errors=functools.partial(_errors, solution),
        trace=solution.trace,
    )


def _with_total(curve: Curve, values: Array, tfr: Array) -> Array:
    """The parameters, with the level set so that the curve's area is the TFR."""
    assert curve.scale is not None
    level, scaled = curve.names.index(curve.scale), values.copy()
    if curve.total:
        scaled[:, level] = tfr
    else:
        factor = tfr / integrals(curve, np.array([_LIFE_SPAN]), values)[:, 0]
        own = values[:, level]
        scaled[:, level] = curve.rescale(factor, *values.T) if curve.rescale else own * factor
    return scaled
