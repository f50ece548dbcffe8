"""least_squares: the batch search from every start, and the standard errors of its solution."""

from collections.abc import Callable, Sequence
from functools import cached_property

import attrs
import numpy as np

from .._base.arrays import Array, Column
from .._base.progress import progress
from .convergence import remarks_on
from .marquardt import begin, descend
from .normal_equations import Problem, solve
from .parameter import Parameter, to_search

# Series searched together. More gains nothing, and this bounds the memory.
_BATCH, _ERROR_BATCH = 8192, 512
# After the round of steps that every start gets, those that each series' best may have.
_FURTHER_ROUNDS = 4


@attrs.frozen(eq=False, kw_only=True, slots=False)
class Solution:
    """The fit of each series. `values` and `errors` are series × parameters.

    `remarks` says why a series has not converged, and is None for the others. Where the model
    cannot be computed at the start, `sse` is NaN. `trace` has a row for each step of each series:
    its position among the series, the step's number, the sum of squares and the parameters.
    """

    values: Array
    sse: Array
    converged: Column
    remarks: Column
    iterations: Column
    trace: Array | None
    _full: Problem

    @cached_property
    def errors(self) -> Array:
        """Standard errors, for independent residuals of one size; NaN where there are none."""
        return self._errors(sandwich=False)

    @cached_property
    def sandwich_errors(self) -> Array:
        """Standard errors that allow each residual a variance of its own (HC3)."""
        return self._errors(sandwich=True)

    @np.errstate(all="ignore")
    def _errors(self, sandwich: bool) -> Array:
        problem, size, weights = self._full, self.values.shape[1], self._full.weights
        here, ahead = problem.around(_positions(problem.parameters, self.values.T))
        variances = np.empty(here.shape)
        for rows in np.array_split(np.arange(len(self.sse)), len(self.sse) // _ERROR_BATCH + 1):
            columns = problem.differences(here[:, rows], ahead[:, rows], rows)
            slopes, squares = columns[:size], (columns[-1] - columns[size]) ** 2
            curvature = np.einsum("kns,lns->kls", slopes, slopes)
            units = np.eye(size)[:, :, None] * np.ones(len(rows))
            inverse = np.array([solve(curvature, unit) for unit in units])
            used = len(squares) if weights is None else (weights[:, rows] > 0).sum(axis=0)
            if sandwich:
                pulls = np.einsum("kls,lns->kns", inverse, slopes)
                leverages = np.einsum("kns,kns->ns", pulls, slopes)
                found = np.einsum("kns,ns->ks", pulls**2, squares / (1 - leverages) ** 2)
            else:
                found = np.einsum("kks->ks", inverse) * squares.sum(axis=0) / (used - size)
            variances[:, rows] = np.where(used > size, found, np.nan)
        return np.asarray(np.abs(ahead - here) * np.sqrt(variances)).T


def least_squares(
    model: Callable[..., Array],
    x: Array,
    observed: Array,
    parameters: Sequence[Parameter],
    start: Array,
    *,
    constants: Sequence[Array] = (),
    weights: Array | None = None,
    scale: str | None = None,
    rescale: Callable[..., Array] | None = None,
    retries: Callable[..., Sequence[Sequence[Array]]] | None = None,
    tolerance: float | None = None,
    trace: bool = False,
) -> Solution:
    """Fit a `model`, which takes `x`, the `parameters` and any `constants`, to each row `observed`.

    The model gets x as a column, and each parameter and constant as a row with a value for each
    series; it returns points × series. `start` is series × parameters, or several such, of which
    the best outcome is kept. `retries` gives further starts from those values.
    `weights` multiply the residuals, and a NaN observation is left out.

    `scale` names a parameter that only sets the model's level, which is then solved directly.
    It is a factor of the model, unless `rescale` gives it anew, from a factor and the values.
    With a `tolerance`, a search stops once a step lowers the sum of squares by less than that.
    `trace` records each step.

    >>> x, seen = np.arange(3.0), np.array([[1.0, 2.0, 4.0]])
    >>> least_squares(lambda x, b: b**x, x, seen, [Parameter("b", 0)], seen[:, :1]).values.round(6)
    array([[2.]])
    """
    missing = np.isnan(observed)
    if weights is not None or missing.any():
        weights = np.where(missing, 0.0, 1.0 if weights is None else weights).T.copy()
        observed = np.where(missing, 0.0, observed)
    full = Problem(
        model=model,
        x=np.asarray(x, dtype=float)[:, None],
        observed=np.ascontiguousarray(observed.T),
        weights=weights,
        parameters=parameters,
        constants=np.reshape(constants, (len(constants), len(observed))),
    )
    names = [parameter.name for parameter in parameters]
    level = None if scale is None or len(names) == 1 else names.index(scale)
    fitter = _Fitter(full, level, rescale, tolerance, trace)
    starts = np.asarray(start, dtype=float).reshape(-1, len(observed), len(parameters))
    outcomes = []
    with np.errstate(all="ignore"):
        for first in progress(range(0, len(observed), _BATCH), "Fitting"):
            series = np.arange(first, min(first + _BATCH, len(observed)))
            for retrying in progress([False, True] if retries else [False], "Fitting"):
                if not retrying:
                    best = fitter.best_of(starts[:, series].transpose(0, 2, 1), series)
                elif retries and len(further := retries(*best.values)):
                    again = np.array([np.broadcast_arrays(*each) for each in further])
                    best = best.improved_by(fitter.best_of(again, series))
            outcomes.append(best)
    fields = ["values", "sse", "remarks", "iterations"]
    found = {name: np.concatenate([getattr(each, name).T for each in outcomes]) for name in fields}
    steps = _numbered([row for outcome in outcomes for row in outcome.steps]) if trace else None
    return Solution(**found, converged=~found["remarks"].astype(bool), trace=steps, full=full)


def _positions(parameters: Sequence[Parameter], values: Array) -> Array:
    return np.array([to_search(*pair) for pair in zip(parameters, values, strict=True)])


def _numbered(steps: list[Array]) -> Array:
    """Rows of (series, sse, values) in the order of their series, numbered within each."""
    rows = np.concatenate(steps)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    numbers = np.arange(len(rows)) - np.searchsorted(rows[:, 0], rows[:, 0])
    return np.insert(rows, 1, numbers, axis=1)


@attrs.frozen(eq=False)
class _Outcome:
    """The fits of one batch. `values` is parameters × series."""

    series: Column
    values: Array
    sse: Array
    remarks: Column
    iterations: Column
    steps: list[Array]

    def improved_by(self, other: "_Outcome") -> "_Outcome":
        gains = other.sse < self.sse * (1 - 1e-9)
        later = [rows[np.isin(rows[:, 0], self.series[gains])] for rows in other.steps]
        return _Outcome(
            self.series,
            np.where(gains, other.values, self.values),
            np.where(gains, other.sse, self.sse),
            np.where(gains, other.remarks, self.remarks),
            self.iterations + gains * (other.iterations + 1),
            self.steps + later,
        )


@attrs.frozen(eq=False)
class _Fitter:
    """Searches a batch from its starts. `level` is the parameter that is solved directly."""

    full: Problem
    level: int | None
    rescale: Callable[..., Array] | None
    tolerance: float | None
    trace: bool

    def best_of(self, starts: Array, series: Column) -> _Outcome:
        """Search from every start (starts × parameters × series) and keep each series' best."""
        values, owners = np.concatenate(starts, axis=1), np.tile(series, len(starts))
        problem, best = self._problem(values, owners), np.arange(len(owners))
        searched = values if self.level is None else np.delete(values, self.level, axis=0)
        start = _positions(problem.parameters, searched)
        search = begin(problem, start, self.trace)
        for rounds_done in progress(range(1 + _FURTHER_ROUNDS), "Fitting"):
            if len(slow := search.unfinished(best)):
                descend(problem, search, slow, self.tolerance)
            if not rounds_done:
                sse = np.nan_to_num(search.sse, nan=np.inf).reshape(len(starts), -1)
                # The earliest start wins a tie, so that rounding does not choose among equal fits.
                winners = (sse <= sse.min(axis=0) * (1 + 1e-9)).argmax(axis=0)
                best = winners * len(series) + np.arange(len(series))
        steps = []
        for moved, position, sums, factor in search.history or ():
            rows = [owners[moved], sums, *self._values(problem, position, factor, moved)]
            steps.append(np.transpose(rows)[np.isin(moved, best)])
        return _Outcome(
            series,
            self._values(problem, search.position[:, best], search.factor[best], best),
            np.where(np.isfinite(search.sse[best]), search.sse[best], np.nan),
            remarks_on(problem, search, best, start[:, best]),
            search.iterations[best],
            steps,
        )

    def _problem(self, values: Array, owners: Column) -> Problem:
        """The problem with a series for each search, and the level as its last constant."""
        full, level = self.full, self.level
        problem = attrs.evolve(
            full,
            observed=full.observed.take(owners, axis=1),
            weights=None if full.weights is None else full.weights.take(owners, axis=1),
            constants=full.constants[:, owners],
        )
        if level is None:
            return problem
        return attrs.evolve(
            problem,
            model=lambda x, *rest: full.model(x, *rest[:level], rest[-1], *rest[level:-1]),
            parameters=[p for k, p in enumerate(full.parameters) if k != level],
            constants=np.vstack([problem.constants, values[level]]),
            scaled=True,
        )

    def _values(self, problem: Problem, position: Array, factor: Array, searches: Column) -> Array:
        values = problem.values(position)
        if self.level is not None:
            values.insert(self.level, problem.constants[-1, searches])
            scaled = self.rescale(factor, *values) if self.rescale else values[self.level] * factor
            values[self.level] = scaled
        return np.array(values)
