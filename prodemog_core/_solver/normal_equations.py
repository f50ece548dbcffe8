"""A least-squares problem over many series, and its normal equations.

Arrays here have the series on their last axis, so that numpy's inner loops run long.
"""

from collections.abc import Callable, Sequence

import attrs
import numpy as np

from .._base.arrays import Array, Column
from .parameter import Parameter, from_search

# Values in one block: its arrays stay in the cache, and below the size that malloc maps afresh.
_BLOCK_VALUES = 15_000
_STEP = 1e-7


@attrs.frozen(eq=False)
class Local:
    """The sum of squares at a point, with JᵀJ, Jᵀr and the best factor for the model."""

    sse: Array
    curvature: Array
    gradient: Array
    factor: Array


@attrs.frozen(eq=False, kw_only=True)
class Problem:
    """`model(x, *parameters, *constants)` against `observed`, which is points × series.

    With `scaled`, the model's level is solved for directly and is no part of the search.
    """

    model: Callable[..., Array]
    x: Array
    observed: Array
    weights: Array | None
    parameters: Sequence[Parameter]
    constants: Array
    scaled: bool

    def values(self, position: Array) -> list[Array]:
        """The parameters at positions of the search."""
        return [from_search(*pair) for pair in zip(self.parameters, position, strict=True)]

    def sizes(self, position: Array) -> Array:
        """The magnitude of each parameter, against which a step is large or small."""
        typical = np.array([[parameter.typical] for parameter in self.parameters])
        return np.asarray(np.maximum(np.abs(position), typical))

    def steps(self, position: Array) -> Array:
        """The finite-difference step of each parameter."""
        return _STEP * self.sizes(position)

    def magnitudes(self) -> Array:
        """Each series' sum of squared observations, against which a sum of squares is small."""
        weighted = self.observed if self.weights is None else self.observed * self.weights
        return _dot(weighted, weighted)

    def residuals(self, position: Array, series: int) -> Array:
        """One series' weighted residuals."""
        fitted = self.model(self.x, *self.values(position[:, None]), *self.constants[:, [series]])
        weights = 1.0 if self.weights is None else self.weights[:, series]
        fitted, observed = fitted[:, 0] * weights, self.observed[:, series] * weights
        factor = fitted @ observed / (fitted @ fitted) if self.scaled else 1.0
        return np.asarray(observed - factor * fitted)

    def local(self, position: Array, series: Column) -> Local:
        """The normal equations of the given series, each at its own position."""
        size, count = position.shape
        steps = self.steps(position)
        here, ahead = self.values(position), self.values(position + steps)
        constants = self.constants[:, series]
        # Inner products among the Jacobian's columns, the model and the residuals, in that order.
        products = np.empty((size + 2, size + 2, count))
        factor = np.ones(count)
        width = max(_BLOCK_VALUES // len(self.observed), 16)
        for first in range(0, count, width):
            block = slice(first, first + width)
            observed = self.observed.take(series[block], axis=1)
            values = [value[block] for value in (*here, *constants)]
            columns = np.empty((size + 2, *observed.shape))
            fitted = columns[size]
            fitted[...] = self.model(self.x, *values)
            for k in range(size):
                moved = self.model(self.x, *values[:k], ahead[k][block], *values[k + 1 :])
                np.subtract(moved, fitted, out=columns[k])
            if self.weights is not None:
                weights = self.weights.take(series[block], axis=1)
                columns[: size + 1] *= weights
                observed *= weights
            if self.scaled:
                factor[block] = _dot(fitted, observed) / _dot(fitted, fitted)
            np.subtract(observed, fitted * factor[block], out=columns[-1])
            for k in range(size + 2):
                products[k, k:, block] = np.einsum("ns,kns->ks", columns[k], columns[k:])
        for k in range(size):
            products[k + 1 :, k] = products[k, k + 1 :]
        curvature = products[:size, :size]
        if self.scaled:
            # Variable projection: what a change of level can absorb is no direction to search.
            along = products[:size, size]
            curvature = curvature - along * along[:, None] / products[size, size]
        unit = factor / steps
        return Local(
            products[-1, -1], curvature * unit * unit[:, None], products[:size, -1] * unit, factor
        )


def _dot(first: Array, second: Array) -> Array:
    return np.asarray(np.einsum("ns,ns->s", first, second))


def solve(matrix: Array, vector: Array) -> Array:
    """Solve a small symmetric system for each series; NaN where it is not positive definite."""
    matrix, vector = matrix.copy(), vector.copy()
    size = len(vector)
    for k in range(size):
        pivot = matrix[k, k]
        pivot[~(pivot > 0)] = np.nan
        ratios = matrix[k + 1 :, k] / pivot
        matrix[k + 1 :, k + 1 :] -= ratios[:, None] * matrix[k, k + 1 :]
        vector[k + 1 :] -= ratios * vector[k]
    for k in reversed(range(size)):
        vector[k] /= matrix[k, k]
        vector[:k] -= matrix[:k, k] * vector[k]
    return vector
