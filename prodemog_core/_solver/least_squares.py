"""least_squares: the batch search from every start, and scipy for the stragglers."""

from collections.abc import Callable, Sequence
from functools import cached_property

import attrs
import numpy as np

from .._base.arrays import Array, Column
from .._base.progress import progress
from .convergence import remarks_on
from .marquardt import Search, begin, descend
from .normal_equations import Problem, solve
from .parameter import Parameter, to_search

# Series searched together. More gains nothing, and this bounds the memory.
_BATCH = 8192
# A step in the batch costs far less than one in scipy, so the best starts get more of them first.
_FURTHER_ROUNDS = 4

Rescale = Callable[..., Array]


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
        """Standard errors, from the curvature at the solution; NaN where it has none."""
        problem = self._full
        size, count = self.values.T.shape
        points = len(problem.observed) if problem.weights is None else (problem.weights > 0).sum(0)
        with np.errstate(all="ignore"):
            position = _positions(problem.parameters, self.values.T)
            local = problem.local(position, np.arange(count))
            units = np.eye(size)[:, :, None] * np.ones(count)
            inverse = np.array([solve(local.curvature, units[k])[k] for k in range(size)])
            steps = problem.steps(position)
            slopes = (np.array(problem.values(position + steps)) - self.values.T) / steps
            variance = np.where(points > size, local.sse / (points - size), np.nan)
            return np.asarray(np.abs(slopes) * np.sqrt(inverse * variance)).T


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
    rescale: Rescale | None = None,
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
        scaled=False,
    )
    level = (
        None if scale is None or len(parameters) == 1 else [p.name for p in parameters].index(scale)
    )
    fitter = _Fitter(full, level, rescale, tolerance, trace)
    starts = np.asarray(start, dtype=float).reshape(-1, len(observed), len(parameters))
    outcomes = []
    with np.errstate(all="ignore"):
        for first in progress(range(0, len(observed), _BATCH), "Fitting"):
            series = np.arange(first, min(first + _BATCH, len(observed)))
            best = fitter.best_of(starts[:, series].transpose(0, 2, 1), series)
            if again := [
                np.broadcast_arrays(*each) for each in (retries(*best.values) if retries else ())
            ]:
                best = best.improved_by(fitter.best_of(np.array(again), series))
            outcomes.append(best)
    remarks = np.concatenate([outcome.remarks for outcome in outcomes])
    return Solution(
        values=np.concatenate([outcome.values.T for outcome in outcomes]),
        sse=np.concatenate([outcome.sse for outcome in outcomes]),
        converged=~remarks.astype(bool),
        remarks=remarks,
        iterations=np.concatenate([outcome.iterations for outcome in outcomes]),
        trace=_numbered([row for outcome in outcomes for row in outcome.steps]) if trace else None,
        full=full,
    )


def _positions(parameters: Sequence[Parameter], values: Array) -> Array:
    return np.array([to_search(*pair) for pair in zip(parameters, values, strict=True)])


def _numbered(steps: list[Array]) -> Array:
    """Rows of (series, sse, values) in the order of their series, numbered within each."""
    rows = np.concatenate(steps)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    return np.insert(
        rows, 1, np.arange(len(rows)) - np.searchsorted(rows[:, 0], rows[:, 0]), axis=1
    )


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
    rescale: Rescale | None
    tolerance: float | None
    trace: bool

    def best_of(self, starts: Array, series: Column) -> _Outcome:
        """Search from every start (starts × parameters × series) and keep each series' best."""
        values, owners = np.concatenate(starts, axis=1), np.tile(series, len(starts))
        problem, searches = self._problem(values, owners), np.arange(len(owners))
        searched = values if self.level is None else np.delete(values, self.level, axis=0)
        start = _positions(problem.parameters, searched)
        search = begin(problem, start, self.trace)
        descend(problem, search, search.unfinished(searches), self.tolerance)
        sse = np.nan_to_num(search.sse, nan=np.inf).reshape(len(starts), -1)
        # The earliest start wins a tie, so that rounding does not choose among equal fits.
        best = (sse <= sse.min(axis=0) * (1 + 1e-9)).argmax(axis=0) * len(series) + np.arange(
            len(series)
        )
        for _ in range(_FURTHER_ROUNDS):
            if len(slow := search.unfinished(best)):
                descend(problem, search, slow, self.tolerance)
        for straggler in search.unfinished(best):
            _hand_to_scipy(problem, search, int(straggler))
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


def _hand_to_scipy(problem: Problem, search: Search, straggler: int) -> None:
    from scipy.optimize import least_squares as trust_region

    def residuals(position: Array) -> Array:
        return np.nan_to_num(
            problem.residuals(position, straggler), nan=1e50, posinf=1e50, neginf=1e50
        )

    start = search.position[:, straggler]
    if len(problem.observed) < len(start):
        return
    found = trust_region(residuals, start, method="lm", x_scale="jac", ftol=1e-11, max_nfev=40)
    which, position = np.array([straggler]), found.x[:, None]
    local = problem.local(position, which)
    search.move(which, position, local, local.sse < search.sse[which])
    search.settled[straggler] = found.status > 0
