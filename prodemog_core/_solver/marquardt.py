"""Levenberg-Marquardt on all series at once. A series leaves the batch when it has converged."""

import attrs
import numpy as np

from .._base.arrays import Array, Column
from .._base.progress import progress
from .normal_equations import Local, Problem, solve

_MOST_ITERATIONS = 100
_RELATIVE_GAIN = 1e-12
_LEAST_DAMPING = 1e-12
_LOG_STRIDE = 2.0
# A step that gains less than this share of the sum of squares is taken to be near the optimum.
_NEAR = 0.02


@attrs.define(eq=False)
class Search(Local):
    """Where each search stands. `history` has (searches, position, sse, factor) for each step."""

    position: Array
    settled: Column
    cut_short: Column
    iterations: Column
    history: list[tuple[Column, Array, Array, Array]] | None

    def unfinished(self, searches: Column) -> Column:
        """Those of the searches that could start and have not settled."""
        return np.asarray(searches[~self.settled[searches] & np.isfinite(self.sse[searches])])

    def move(self, searches: Column, position: Array, local: Local, keep: Column) -> None:
        """Move those of the searches that are under the mask `keep` to a new position."""
        kept = np.flatnonzero(keep)
        moved = searches[kept]
        self.position[:, moved] = position.take(kept, -1)
        for name in attrs.fields_dict(Local):
            getattr(self, name)[..., moved] = getattr(local, name).take(kept, -1)
        self.iterations[moved] += 1
        if self.history is not None:
            self.history.append((moved, position[:, keep], local.sse[keep], local.factor[keep]))


def begin(problem: Problem, start: Array, trace: bool) -> Search:
    """A search for each of the problem's series, standing at its start."""
    count = start.shape[1]
    local = problem.local(start, np.arange(count))
    history = [(np.arange(count), start, local.sse.copy(), local.factor.copy())]
    local.sse[~_is_usable(local)] = np.nan
    settled, cut_short = np.zeros((2, count), dtype=bool)
    state = start.copy(), settled, cut_short, np.zeros(count, dtype=int), history if trace else None
    return Search(local.sse, local.curvature, local.gradient, local.factor, *state)


def descend(problem: Problem, search: Search, active: Column, tolerance: float | None) -> None:
    """Move the active searches on until each has settled, or has had its share of steps."""
    size = len(search.position)
    # Clean data are fitted down to rounding error, where no relative gain is meaningful.
    noise = 1e-28 * problem.magnitudes()
    identity = np.eye(size)[:, :, None]
    bounded = np.array([[np.isfinite([p.lower, p.upper]).any()] for p in problem.parameters])
    damping = np.full(len(active), 1e-7)
    stiffness = np.zeros((size, len(active)))
    correction = np.zeros((size, size, len(active)))
    for _ in progress(range(_MOST_ITERATIONS), "Fitting"):
        curvature, gradient = search.curvature.take(active, -1), search.gradient.take(active, -1)
        sse, position = search.sse[active], search.position.take(active, -1)
        # The largest curvature so far keeps a parameter from leaping across a flat stretch.
        stiffness = np.maximum(stiffness, np.einsum("kks->ks", curvature))
        brake = damping * np.maximum(stiffness, 1e-300)
        step = solve(curvature + correction + identity * brake, gradient)
        if (unsound := np.isnan(step[0])).any():
            correction[..., unsound] = 0
            plain = curvature + identity * brake
            step[:, unsound] = solve(plain[..., unsound], gradient[:, unsound])
        expected = np.einsum("ks,ks->s", step, gradient + brake * step)
        search.settled[active[expected <= _RELATIVE_GAIN * sse + noise[active]]] = True
        going = np.flatnonzero(~search.settled[active])
        if not len(going):
            break
        if len(going) < len(active):
            state = active, damping, stiffness, correction, position, step, gradient, sse, expected
            active, damping, stiffness, correction, position, step, gradient, sse, expected = (
                each.take(going, -1) for each in state
            )
        # A long stride on a log scale ends so near the bound that no slope leads back.
        stride = np.where(bounded, np.maximum(_LOG_STRIDE, np.abs(position) / 2), np.inf)
        step = np.clip(step, -stride, stride)
        local = problem.local(position + step, active)
        gain = sse - local.sse
        better = (gain > 0) & _is_usable(local)
        search.move(active, position + step, local, better)
        if tolerance is not None:
            stopped = active[better & (gain < tolerance)]
            search.settled[stopped] = search.cut_short[stopped] = True
        damping = _next_damping(damping, np.where(better, gain / expected, 0.0))
        updated = _secant(correction, local.curvature, step, gradient - local.gradient)
        near = better & (gain < _NEAR * sse) & np.isfinite(updated[0, 0])
        correction = np.where(near, updated, 0)


def _secant(correction: Array, curvature: Array, step: Array, change: Array) -> Array:
    """What JᵀJ lacks of the true curvature, learnt from a step's change in the gradient.

    No curve fits real rates closely, and without this the last digits come slowly. It is the
    update of Dennis, Gay and Welsch.
    """
    along = np.einsum("ks,ks->s", change, step)
    direction = change / np.where(along > 0, along, np.nan)
    miss = change - np.einsum("kls,ls->ks", curvature + correction, step)
    half = (miss - np.einsum("ks,ks->s", miss, step) / 2 * direction) * direction[:, None]
    return np.asarray(correction + half + half.transpose(1, 0, 2))


def _is_usable(local: Local) -> Column:
    finite = np.isfinite(local.sse + local.curvature.sum(axis=(0, 1)))
    return np.asarray(finite & (local.factor > 0))


def _next_damping(damping: Array, agreement: Array) -> Array:
    """Ease off where the gain was as foreseen, and brake where it fell short or was a loss."""
    eased = np.maximum(damping * np.where(agreement > 0.6, 0.2, 1.0), _LEAST_DAMPING)
    braked = np.maximum(damping * np.where(agreement > 0, 3.0, 8.0), np.sqrt(damping) / 30)
    return np.where(agreement > 0.25, eased, braked)
