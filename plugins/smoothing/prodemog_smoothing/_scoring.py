"""Penalised Poisson likelihood for grouped counts, which PCLM and TOPALS share.

A group's expected count is the sum, over its single ages, of an offset times exp(basis · θ).
"""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array

_MOST_STEPS, _MOST_HALVINGS = 200, 20
_LONGEST_STEP = 3.0
# On the fall in the penalised deviance that a further step promises.
_TOLERANCE = 1e-12
# A step that gains less than this share of the counts is lost in the deviance's rounding.
_ROUNDING = 1e-13
_TINY = 1e-200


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

    def summed(self, by_age: Array) -> Array:
        """The sums over each group's ages, which run along the second axis."""
        ends = self.widths.cumsum().astype(int)
        return np.add.reduceat(by_age[:, : ends[-1]], np.r_[0, ends[:-1]], axis=1)

    def maximum(self, differences: Array, start: Array) -> Estimate:
        """Minimise the deviance plus the squares of `differences` · θ, by Fisher scoring."""
        theta, penalty = start.copy(), differences.T @ differences
        counts = np.where(self.summed(self.offsets) > 0, self.counts, 0)
        noise = _ROUNDING * (1 + counts.sum(axis=1))

        def cost(rows: NDArray[np.intp], at: Array) -> Array:
            roughness = ((at @ differences.T) ** 2).sum(axis=1)
            return np.asarray(_deviance(counts[rows], self._means(rows, at)[1]) + roughness)

        rows, converged = np.arange(len(theta)), np.zeros(len(theta), dtype=bool)
        for _ in range(_MOST_STEPS):
            at = theta[rows]
            score, information = self._local(rows, at, counts[rows])
            score -= at @ differences.T @ differences
            step = np.linalg.solve(_ridged(information + penalty), score[:, :, None])[:, :, 0]
            converged[rows] = (score * step).sum(axis=1) < _TOLERANCE + 1e-3 * noise[rows]
            step /= np.maximum(np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP, 1)
            before, worse = cost(rows, at) + noise[rows], np.arange(len(rows))
            for _ in range(_MOST_HALVINGS):
                worse = worse[~(cost(rows[worse], (at + step)[worse]) <= before[worse])]
                if not worse.size:
                    break
                step[worse] /= 2
            theta[rows] += step
            if not (rows := rows[~converged[rows]]).size:
                break
        rows = np.arange(len(theta))
        information = self._local(rows, theta, counts)[1]
        covariance = np.asarray(np.linalg.inv(_ridged(information + penalty)), dtype=float)
        deviance = _deviance(counts, self._means(rows, theta)[1])
        dimension = np.einsum("sij,sji->s", covariance, information)
        return Estimate(theta, covariance, deviance, dimension, converged)

    def _means(self, rows: NDArray[np.intp], theta: Array) -> tuple[Array, Array]:
        by_age = self.offsets[rows] * np.exp(np.minimum(theta @ self.basis.T, 200))
        return by_age, np.maximum(self.summed(by_age), _TINY)

    def _local(self, rows: NDArray[np.intp], theta: Array, counts: Array) -> tuple[Array, Array]:
        """The score and the information."""
        by_age, means = self._means(rows, theta)
        slopes = self.summed(by_age[:, :, None] * self.basis) / means[:, :, None]
        score = np.einsum("sg,sgk->sk", counts - means, slopes)
        return score, (slopes * means[:, :, None]).transpose(0, 2, 1) @ slopes


def _deviance(counts: Array, means: Array) -> Array:
    logs = np.log(np.where(counts > 0, counts, means) / means)
    return np.asarray(2 * (counts * logs - counts + means).sum(axis=1))


def _ridged(matrices: Array) -> Array:
    """Where the counts say nothing about a coefficient, its system can still be solved."""
    unit = np.eye(matrices.shape[1])
    return np.asarray(matrices * (1 + 1e-14 * unit) + 1e-12 * unit)
