"""A least-squares problem over many series, and its normal equations.

Arrays here have the series on their last axis, so that numpy's inner loops run long.
"""

import contextlib
from collections.abc import Callable, Sequence

import attrs
import numpy as np

from .._base.arrays import Array, Column
from .parameter import Parameter, from_search

# Values in one block, whose arrays stay in the cache.
_BLOCK_VALUES = 30_000
_STEP = 1e-7
# Up to this many series, a matrix routine for each is faster than a loop over the parameters.
_FEW_SERIES = 16


@attrs.define(eq=False)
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
    scaled: bool = False

    def values(self, position: Array) -> list[Array]:
        """The parameters at positions of the search."""
        return [from_search(*pair) for pair in zip(self.parameters, position, strict=True)]

    def sizes(self, position: Array) -> Array:
        """The magnitude of each parameter, against which a step is large or small."""
        typical = np.array([[parameter.typical] for parameter in self.parameters])
        return np.asarray(np.maximum(np.abs(position), typical))

    def magnitudes(self) -> Array:
        """Each series' sum of squared observations, against which a sum of squares is small."""
        weighted = self.observed if self.weights is None else self.observed * self.weights
        return _dot(weighted, weighted)

    def around(self, position: Array) -> tuple[Array, Array]:
        """The parameters at positions of the search, and each a finite-difference step ahead."""
        ahead = position + _STEP * self.sizes(position)
        both = np.array(self.values(np.hstack([position, ahead])))
        return both[:, : position.shape[1]], both[:, position.shape[1] :]

    def differences(self, here: Array, ahead: Array, series: Column) -> Array:
        """The model's change for each step, the model, and the observations; all weighted."""
        size, values = len(here), np.concatenate([here, self.constants[:, series]])
        columns = np.empty((size + 2, len(self.observed), len(series)))
        if columns.size <= _BLOCK_VALUES:
            # With few series a call costs more than its arithmetic, so one serves every step.
            each = np.repeat(values[:, None], size + 1, axis=1)
            each[np.arange(size), np.arange(size)] = ahead
            found = self.model(self.x, *each.reshape(len(values), -1))
            if np.shape(found) != (shape := (len(self.observed), each[0].size)):
                found = np.broadcast_to(found, shape)
            columns[:-1] = found.reshape(-1, *each.shape[1:]).transpose(1, 0, 2)
            columns[:size] -= columns[size]
        else:
            columns[size] = self.model(self.x, *values)
            for k in range(size):
                moved = self.model(self.x, *values[:k], ahead[k], *values[k + 1 :])
                np.subtract(moved, columns[size], out=columns[k])
        self.observed.take(series, axis=1, out=columns[-1], mode="clip")
        if self.weights is not None:
            columns *= self.weights.take(series, axis=1)
        return columns

    def local(self, position: Array, series: Column) -> Local:
        """The normal equations of the given series, each at its own position."""
        size, count = position.shape
        here, ahead = self.around(position)
        # Inner products among the Jacobian's columns, the model and the residuals, in that order.
        products = np.empty((size + 2, size + 2, count))
        factor = np.ones(count)
        width = max(_BLOCK_VALUES // len(self.observed), 16)
        for first in range(0, count, width):
            block = slice(first, first + width)
            columns = self.differences(here[:, block], ahead[:, block], series[block])
            fitted, observed = columns[size:]
            if self.scaled:
                factor[block] = _dot(fitted, observed) / _dot(fitted, fitted)
            observed -= fitted * factor[block] if self.scaled else fitted
            if count <= _FEW_SERIES:
                rows = np.ascontiguousarray(columns.transpose(2, 0, 1))
                products[..., block] = (rows @ rows.transpose(0, 2, 1)).transpose(1, 2, 0)
                continue
            for k in range(size + 2):
                products[k, k:, block] = np.einsum("ns,kns->ks", columns[k], columns[k:])
        for k in range(size if count > _FEW_SERIES else 0):
            products[k + 1 :, k] = products[k, k + 1 :]
        curvature = products[:size, :size]
        if self.scaled:
            # Variable projection: what a change of level can absorb is no direction to search.
            along = products[:size, size]
            curvature = curvature - along * along[:, None] / products[size, size]
        unit = factor / (_STEP * self.sizes(position))
        gradient = products[:size, -1] * unit
        return Local(products[-1, -1], curvature * unit * unit[:, None], gradient, factor)


def _dot(first: Array, second: Array) -> Array:
    return np.asarray(np.einsum("ns,ns->s", first, second))


def solve(matrix: Array, vector: Array) -> Array:
    """Solve a small symmetric system for each series; NaN where it is not positive definite."""
    if vector.shape[1] <= _FEW_SERIES:
        with contextlib.suppress(np.linalg.LinAlgError):
            inverse = np.linalg.inv(np.linalg.cholesky(matrix.T))
            return np.asarray((inverse.mT @ (inverse @ vector.T[..., None]))[..., 0].T)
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
