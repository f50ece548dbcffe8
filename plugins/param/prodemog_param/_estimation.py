"""Fitting a survival law to many life tables, by least squares or by Poisson likelihood."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, Solution, SurvivalLaw

from . import _poisson as poisson
from ._law_tables import is_for_the_young
from ._likelihood_search import most_likely
from ._observations import Observations, logs
from ._shared import Mask, closeness

# The law is determined past the data if its log hazard there has a standard error below 1.
_YEARS_PAST = 5
_SMALLEST = 1e-290
# A rate below this share of the next is taken for 0.
_VANISHING = 1e-3
# An ordinary table, as a guess takes it: the adult hazard's level and slope, and q0.
_ORDINARY = np.array([[1e-4], [0.085], [0.04]])


@attrs.frozen(eq=False, kw_only=True)
class Estimate:
    """A law's fit. `residuals` are on its scale, and NaN where a point is left out.

    `figures` say how close it is. `expected` are the deaths of a Poisson fit.
    """

    start: Array
    values: Array
    converged: Mask
    remarks: NDArray[Any]
    residuals: Array
    figures: dict[str, Array]
    errors: Callable[[], Array]
    expected: Array | None = None


def on_scale(law: SurvivalLaw, seen: Observations) -> SurvivalLaw:
    """The law as a fit reads it: for deaths, one declared `mid_year` is level within each year."""
    if not (law.mid_year and law.gives == "hazard" and seen.scale == "poisson"):
        return law
    return attrs.evolve(
        law, gives="probability", formula=lambda x, *own: -np.expm1(-law.formula(x + 0.5, *own))
    )


def estimate(law: SurvivalLaw, seen: Observations, tolerance: float | None = None) -> Estimate:
    """The fit, on the scale of the observations."""
    if seen.scale == "survivors":
        return _on_survivors(law, seen, tolerance)
    fit = _by_poisson if seen.scale == "poisson" else _on_log_hazards
    level, starts = level_of(law), seen.starts(law)
    if level is None:
        return fit(law, seen, starts, tolerance)
    found = fit(_without(law, level), seen, np.delete(starts, level, axis=2), tolerance)
    values = np.insert(found.values, level, starts[0, :, level], axis=1)
    values[:, level] *= seen.entering / law.at(seen.ages[0], *values.T)
    return attrs.evolve(
        found,
        start=starts[0],
        values=values,
        errors=lambda: np.insert(found.errors(), level, np.nan, axis=1),
    )


def level_of(law: SurvivalLaw) -> int | None:
    """The position of a parameter that multiplies a law's survivors, and so shows in no rate."""
    if law.gives != "survivors" or len(law.parameters) == 1:
        return None
    values, ages = law.starts(*_ORDINARY)[0, 0], np.linspace(law.from_age, law.to_age, 7)
    for k, halving in enumerate(1 - np.eye(len(values)) / 2):
        if np.allclose(2 * law.at(ages, *values * halving), law.at(ages, *values), atol=0):
            return k
    return None


def _without(law: SurvivalLaw, level: int) -> SurvivalLaw:
    return attrs.evolve(
        law,
        formula=lambda x, *rest: law.formula(x, *rest[:level], LifeTable.radix, *rest[level:]),
        parameters=[each for k, each in enumerate(law.parameters) if k != level],
    )


def _of_squares(solution: Solution, start: Array, observed: Array, fitted: Array) -> Estimate:
    aicc = prodemog.aicc(solution.sse, np.isfinite(observed).sum(axis=1), start.shape[1])
    return Estimate(
        start=start,
        values=np.where(np.isnan(solution.sse)[:, None], np.nan, solution.values),
        converged=solution.converged,
        remarks=solution.remarks,
        residuals=observed - fitted,
        figures=closeness(observed, fitted) | {"aicc": aicc},
        errors=lambda: solution.errors,
    )


def _on_log_hazards(
    law: SurvivalLaw, seen: Observations, starts: Array, tolerance: float | None
) -> Estimate:
    """On logarithms, young ages count as much as old ones."""

    def model(_: Array, *values: Array) -> Array:
        return np.log(law.mean_hazards(seen.ages, *values))

    def below_open_age(x: Array, *rest: Array) -> Array:
        """A law may end life above a table's open age, and that must not stop its search."""
        return np.where(x < rest[-1], model(x, *rest[:-1]), 0)

    ragged = not seen.closed.all()
    solution = prodemog.least_squares(
        below_open_age if ragged else model,
        seen.ages[:-1],
        seen.log_hazards,
        law.parameters,
        starts,
        constants=[seen.last_ages] if ragged else [],
        tolerance=tolerance,
    )
    fitted = model(seen.ages, *solution.values.T).T
    return _of_squares(solution, starts[0], seen.log_hazards, fitted)


def _on_survivors(law: SurvivalLaw, seen: Observations, tolerance: float | None) -> Estimate:
    observed, starts = seen.survivors[:, seen.span], seen.starts(law)

    def search(start: Array) -> Solution:
        return prodemog.least_squares(
            law.at, seen.ages, observed, law.parameters, start, tolerance=tolerance
        )

    solution = search(starts)
    if tolerance is None and (stuck := ~solution.converged & np.isfinite(solution.sse)).any():
        # Where survivors hardly fall, the optimum lies far along a narrow valley. Hazards show it.
        near = estimate(law, attrs.evolve(seen, scale="log-hazards")).values
        solution = search(np.array([solution.values, np.where(stuck[:, None], near, np.nan)]))
    fitted = law.at(seen.ages[:, None], *solution.values.T).T
    return _of_squares(solution, starts[0], observed, fitted)


def _by_poisson(
    law: SurvivalLaw, seen: Observations, starts: Array, tolerance: float | None
) -> Estimate:
    deaths, exposures = seen.counts
    values, remarks, at_edge = most_likely(law, seen, starts, tolerance)
    rates = poisson.group_rates(law, seen.ages, *values.T).T
    expected = np.where(seen.used, exposures * rates, 0)
    figures = poisson.statistics(deaths, expected, seen.used.sum(axis=1), len(law.parameters))

    slopes, past = _log_slopes(law, seen, values, starts[0])
    errors, beyond = poisson.standard_errors(slopes, expected, past)
    errors *= np.sqrt(np.fmax(figures["dispersion"], 1))[:, None]
    # A search also halts where a parameter is too small for the arithmetic to go on.
    determined = (beyond[:, 0] < 1) | is_for_the_young(law, seen)
    determined &= ~((values > 0) & (values < _SMALLEST)).any(axis=1)
    remarks[~determined & ~remarks.astype(bool)] = "the deaths do not determine the law in old age"
    converged = ~remarks.astype(bool)
    # With few deaths the likelihood is often highest at an edge, where a term vanishes or narrows
    # to one age. That is an optimum of the rates, if the law past the data does not hang on it.
    for row in np.flatnonzero(at_edge & determined):
        converged[row] = True
        remarks[row] = f"the fitted rates are settled, though {remarks[row].split(': ')[1]}"
    vanishing = rates[:, :-1] < _VANISHING * rates[:, 1:]
    for row in np.flatnonzero(converged & vanishing.any(axis=1)):
        remarks[row] = f"the fitted hazard is 0 at age {seen.ages[vanishing[row].argmax()]:g}"
    return Estimate(
        start=starts[0],
        values=values,
        converged=converged,
        remarks=remarks,
        residuals=np.where(seen.used, poisson.residuals(deaths, expected), np.nan),
        figures=figures | closeness(logs(deaths / exposures), logs(expected / exposures)),
        errors=lambda: poisson.with_skew(errors, law.parameters, values, slopes, rates),
        expected=expected,
    )


def _log_slopes(law: SurvivalLaw, seen: Observations, values: Array, start: Array) -> list[Array]:
    """How the parameters move each group's log rate, and that of a year past a series' last."""
    ends = seen.ages[len(seen.ages) - 1 - seen.used[:, ::-1].argmax(axis=1)]
    years = np.arange(ends.min(), ends.max() + 2) + _YEARS_PAST

    def rates(*each: Array) -> Array:
        past = law.mean_hazards(years, *each)[(ends - ends.min()).astype(int), np.arange(len(ends))]
        return np.vstack([poisson.group_rates(law, seen.ages, *each), past])

    return np.hsplit(poisson.log_slopes(rates, law.parameters, values, start), [-1])
