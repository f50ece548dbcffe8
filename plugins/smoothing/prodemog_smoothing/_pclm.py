"""The penalised composite link model (Rizzi, Gampe and Eilers 2015)."""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array

from ._scoring import GroupedPoisson, batches

FEWEST_GROUPS = 3
# The values of λ that BIC chooses among. Each fit starts from the smoother one before it.
_CANDIDATES = 10 ** np.arange(6, -1.1, -0.5)


@attrs.frozen(eq=False)
class Curves:
    """Each series' values by single age, with the λ used and how well they fit."""

    values: Array
    smoothing: Array
    dimension: Array
    deviance: Array
    converged: NDArray[np.bool_]


def pclm(
    widths: Array, groups: Array, exposures: Array | None, smoothing: float | None, firm: float
) -> Curves:
    """Smooth counts by single age; or, with `exposures` by single age, smooth rates.

    Without a `smoothing`, each series gets the λ that has the lowest BIC, among those that are at
    least `firm` over its total count.
    """
    size = int(widths.sum())
    offsets = np.ones((len(groups), size)) if exposures is None else exposures
    basis = _b_splines(size)
    parts = [
        _best(GroupedPoisson(groups[rows], widths, offsets[rows], basis), smoothing, firm)
        for rows in batches(len(groups), "Graduating")
    ]
    return Curves(*map(np.concatenate, zip(*parts, strict=True)))


def _best(model: GroupedPoisson, smoothing: float | None, firm: float) -> list[Array]:
    """The fields of `Curves`, for one batch."""
    basis, exposed = model.basis, model.exposed
    events = (model.counts * exposed).sum(axis=1)
    level = np.maximum(events, 1e-9) / np.maximum(model.offsets.sum(axis=1), 1e-9)
    theta = np.log(level)[:, None].repeat(basis.shape[1], axis=1)
    second = np.diff(np.eye(basis.shape[1]), 2, axis=0)
    fits, criteria = [], []
    path = _CANDIDATES
    if smoothing is not None:
        path = np.append(path[path > smoothing][::4], smoothing)
    for weight in path:
        allowed = weight * np.maximum(events, 1) >= firm
        if smoothing is None and not allowed.any():
            break
        found = model.maximum(np.sqrt(weight) * second, theta)
        theta = found.theta
        values = np.exp(theta @ basis.T) * (events > 0)[:, None]
        weights = np.full(len(theta), weight)
        fits.append((values, weights, found.dimension, found.deviance, found.converged))
        bic = found.deviance + np.log(np.maximum(exposed.sum(axis=1), 2)) * found.dimension
        criteria.append(np.where(found.converged & allowed, bic, np.inf))
    chosen = np.argmin(criteria, axis=0) if smoothing is None else -1
    return [np.array(field)[chosen, np.arange(len(theta))] for field in zip(*fits, strict=True)]


def _b_splines(size: int) -> Array:
    """Cubic B-splines with a knot about every two years, over the ages widened by 1% each way."""
    intervals = max(size // 2, 1)
    position = intervals * (np.linspace(0, 1, size) + 0.01) / 1.02
    apart = np.abs(position[:, None] - np.arange(-1, intervals + 2))
    return np.asarray((np.maximum(2 - apart, 0) ** 3 - 4 * np.maximum(1 - apart, 0) ** 3) / 6)
