"""Penalised Poisson likelihood for grouped counts, which PCLM and TOPALS share.

A group's expected count is the sum, over its single ages, of an offset times exp(basis · θ).
"""

from collections.abc import Iterator

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, progress

_MOST_STEPS, _MOST_HALVINGS = 200, 20
_LONGEST_STEP = 3.0
# On the fall in the penalised deviance that a further step promises.
_TOLERANCE = 1e-12
# A step that gains less than this share of the counts is lost in the deviance's rounding.
_ROUNDING = 1e-13
_TINY = 1e-200
# Enough to be worth vectorising, and few enough for series × ages × coefficients to stay cached.
_SERIES_AT_ONCE = 128


def batches(count: int, activity: str) -> Iterator[slice]:
    """So many series in parts to fit at once, with a report of the progress."""
    firsts = progress(range(0, count, _SERIES_AT_ONCE), activity)
    return (slice(first, first + _SERIES_AT_ONCE) for first in firsts)


def group_sums(by_age: Array, widths: Array) -> Array:
    """The sums over groups of these widths, which cover the first ages along the second axis."""
    ends = widths.cumsum().astype(int)
    # Leading single years are their own sums, and reduceat is slow on many short groups.
    single = int((ends[:-1] == np.arange(1, len(ends))).sum())
    wide = np.add.reduceat(by_age[:, : ends[-1]], np.append(single, ends[single:-1]), axis=1)
    return np.concatenate([by_age[:, :single], wide], axis=1)


@attrs.frozen(eq=False)
class Estimate:
    """For each series: θ, its covariance, the deviance and the effective dimension."""

    theta: Array
    covariance: Array
    deviance: Array
    dimension: Array
    converged: NDArray[np.bool_]


@attrs.frozen(eq=False)
class GroupedPoisson:
    """`counts` are series × groups, `offsets` series × ages, and `basis` ages × coefficients.

    The groups have these `widths`, and cover the first ages. One without offsets is left out.
    """

    counts: Array
    widths: Array
    offsets: Array
    basis: Array

    @property
    def exposed(self) -> NDArray[np.bool_]:
        """A mask of the groups that have offsets."""
        return group_sums(self.offsets, self.widths) > 0

    def maximum(self, differences: Array, start: Array) -> Estimate:
        """Minimise the deviance plus the squares of `differences` · θ, by Fisher scoring."""
        theta, penalty = start.copy(), differences.T @ differences
        counts = np.where(self.exposed, self.counts, 0)
        noise = _ROUNDING * (1 + counts.sum(axis=1))

        def cost(rows: NDArray[np.intp], at: Array, means: Array) -> Array:
            roughness = ((at @ differences.T) ** 2).sum(axis=1)
            return np.asarray(_deviance(counts[rows], means) + roughness)

        rows, converged = np.arange(len(theta)), np.zeros(len(theta), dtype=bool)
        for _ in range(_MOST_STEPS):
            at = theta[rows]
            means, score, information = self._local(rows, at, counts[rows])
            score -= at @ differences.T @ differences
            step = np.linalg.solve(_ridged(information + penalty), score[:, :, None])[:, :, 0]
            converged[rows] = (score * step).sum(axis=1) < _TOLERANCE + 1e-3 * noise[rows]
            step /= np.maximum(np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP, 1)
            before, worse = cost(rows, at, means) + noise[rows], np.arange(len(rows))
            for _ in range(_MOST_HALVINGS):
                tried = rows[worse], (at + step)[worse]
                worse = worse[~(cost(*tried, self._means(*tried)[1]) <= before[worse])]
                if not worse.size:
                    break
                step[worse] /= 2
            theta[rows] += step
            if not (rows := rows[~converged[rows]]).size:
                break
        means, _, information = self._local(np.arange(len(theta)), theta, counts)
        covariance = np.asarray(np.linalg.inv(_ridged(information + penalty)), dtype=float)
        dimension = np.einsum("sij,sji->s", covariance, information)
        return Estimate(theta, covariance, _deviance(counts, means), dimension, converged)

    def _means(self, rows: NDArray[np.intp], theta: Array) -> tuple[Array, Array]:
        by_age = self.offsets[rows] * np.exp(np.minimum(theta @ self.basis.T, 200))
        return by_age, np.maximum(group_sums(by_age, self.widths), _TINY)

    def _local(self, rows: NDArray[np.intp], theta: Array, counts: Array) -> tuple[Array, ...]:
        """The expected counts, the score and the information."""
        by_age, means = self._means(rows, theta)
        slopes = group_sums(np.einsum("sa,ak->sak", by_age, self.basis), self.widths)
        log_slopes = slopes / means[:, :, None]
        score = ((counts - means)[:, None] @ log_slopes)[:, 0]
        return means, score, slopes.transpose(0, 2, 1) @ log_slopes


def _deviance(counts: Array, means: Array) -> Array:
    logs = np.log(np.where(counts > 0, counts, means) / means)
    return np.asarray(2 * (counts * logs - counts + means).sum(axis=1))


def _ridged(matrices: Array) -> Array:
    """Where the counts say nothing about a coefficient, its system can still be solved."""
    unit = np.eye(matrices.shape[1])
    return np.asarray(matrices * (1 + 1e-14 * unit) + 1e-12 * unit)
