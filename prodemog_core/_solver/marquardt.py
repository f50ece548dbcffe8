"""Levenberg-Marquardt on all series at once. A series leaves the batch when it has converged."""

import attrs
import numpy as np

from .._arrays import Array, Column
from .problem import Local, Problem, solve

_MOST_ITERATIONS = 100
_RELATIVE_GAIN = 1e-12
_LEAST_DAMPING = 1e-12
_LOG_STRIDE = 2.0


@attrs.define(eq=False)
class Search:
    """Where each search stands. `history` has (searches, position, sse, factor) for each step."""

    position: Array
    sse: Array
    curvature: Array
    gradient: Array
    factor: Array
    settled: Column
    iterations: Column
    history: list[tuple[Column, Array, Array, Array]] | None

    def move(self, searches: Column, position: Array, local: Local, keep: Column) -> None:
        """Move those of the searches that are under the mask `keep` to a new position."""
        moved = searches[keep]
        self.position[:, moved] = position[:, keep]
        for name in ("sse", "curvature", "gradient", "factor"):
            getattr(self, name)[..., moved] = getattr(local, name)[..., keep]
        self.iterations[moved] += 1
        if self.history is not None:
            self.history.append((moved, position[:, keep], local.sse[keep], local.factor[keep]))


def descend(
    problem: Problem, start: Array, series: Column, tolerance: float | None, trace: bool
) -> Search:
    """Search from each start, for the series that `series` names beside it."""
    size, count = start.shape
    local = problem.local(start, series)
    history = [(np.arange(count), start, local.sse.copy(), local.factor.copy())]
    search = Search(
        start.copy(), local.sse, local.curvature, local.gradient, local.factor,
        np.zeros(count, dtype=bool), np.zeros(count, dtype=int), history if trace else None,
    )  # fmt: skip
    # Clean data are fitted down to rounding error, where no relative gain is meaningful.
    noise = 1e-28 * np.einsum("ns,ns->s", problem.observed, problem.observed)[series]
    identity = np.eye(size)[:, :, None]
    bounded = np.array([[np.isfinite([p.lower, p.upper]).any()] for p in problem.parameters])
    active = np.flatnonzero(_is_usable(local))
    damping = np.full(len(active), 1e-7)
    stiffness = np.zeros((size, len(active)))
    for _ in range(_MOST_ITERATIONS):
        curvature, gradient = search.curvature[..., active], search.gradient[:, active]
        sse = search.sse[active]
        # The largest curvature so far keeps a parameter from leaping across a flat stretch.
        stiffness = np.maximum(stiffness, np.einsum("kks->ks", curvature))
        brake = damping * np.maximum(stiffness, 1e-300)
        step = solve(curvature + identity * brake, gradient)
        expected = np.einsum("ks,ks->s", step, gradient + brake * step)
        done = expected <= _RELATIVE_GAIN * sse + noise[active]
        search.settled[active[done]] = True
        going = ~done & ~search.settled[active]
        active, damping, stiffness = active[going], damping[going], stiffness[:, going]
        if not len(active):
            break
        position = search.position[:, active]
        # A long stride on a log scale ends so near the bound that no slope leads back.
        stride = np.where(bounded, np.maximum(_LOG_STRIDE, np.abs(position) / 2), np.inf)
        trial = position + np.clip(step[:, going], -stride, stride)
        local = problem.local(trial, series[active])
        gain = sse[going] - local.sse
        better = (gain > 0) & _is_usable(local)
        search.move(active, trial, local, better)
        if tolerance is not None:
            search.settled[active[better & (gain < tolerance)]] = True
        damping = _next_damping(damping, np.where(better, gain / expected[going], 0.0))
    return search


def _is_usable(local: Local) -> Column:
    return np.asarray(np.isfinite(local.sse + local.curvature.sum(axis=(0, 1))))


def _next_damping(damping: Array, agreement: Array) -> Array:
    """Ease off where the gain was as foreseen, and brake where it fell short or was a loss."""
    eased = np.maximum(damping * np.where(agreement > 0.6, 0.2, 1.0), _LEAST_DAMPING)
    braked = np.maximum(damping * np.where(agreement > 0, 3.0, 8.0), np.sqrt(damping) / 30)
    return np.where(agreement > 0.25, eased, braked)
