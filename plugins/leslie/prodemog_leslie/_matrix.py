"""What a Leslie matrix implies, and Preston and Guillot's momentum. Axis 0 is the series."""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, find_root
from prodemog_projection import Assumptions, carry_forward


def matrices(assumed: Assumptions, is_open: NDArray[np.bool_]) -> Array:
    """Each series' matrix: a column is where one closed step takes one woman of that age."""
    columns = [
        carry_forward(np.tile(woman, (len(is_open), 1, 1)), is_open, assumed).people[:, 1, 0]
        for woman in np.eye(is_open.shape[1])
    ]
    return np.stack(columns, axis=2)


@attrs.frozen(eq=False)
class Eigen:
    """The dominant eigenvalue, its right vector (sum 1) and its left one (1 at birth)."""

    growth: Array
    stable: Array
    value: Array

    @classmethod
    def of(cls, first_row: Array, survival: Array, staying: Array) -> "Eigen":
        """From the first row, the ratios into the next group, and those of staying in one's own.

        The eigenvalue is the root of the renewal equation. A general solver would give the open
        group's own ratio instead where that is the larger, and loses digits at old ages.
        """
        size = first_row.shape[1]
        alive = np.column_stack([np.ones(len(survival)), survival[:, :-1]]).cumprod(axis=1)
        net, steps = first_row * alive, np.arange(1, size + 1)

        def excess(logarithm: Array) -> Array:
            return np.asarray(np.log((net * np.exp(-logarithm[:, None] * steps)).sum(axis=1)))

        growth = np.exp(find_root(excess, np.full(len(net), -3.0), 3.0))[:, None]
        stable = alive / growth ** (steps - 1) * growth / (growth - staying)
        # Past childbearing nothing is left to come, so the sum has no term for the open group.
        to_come = (net / growth**steps)[:, ::-1].cumsum(axis=1)[:, ::-1]
        value = np.where(to_come > 0, to_come * growth ** (steps - 1) / alive, 0)
        stable[(staying >= growth).any(axis=1)] = np.nan
        return cls(growth[:, 0], stable / stable.sum(axis=1, keepdims=True), value)

    def sensitivities(self) -> Array:
        """The change in the eigenvalue per change in each entry."""
        product = (self.value * self.stable).sum(axis=1)
        return np.asarray(self.value[..., None] * self.stable[:, None] / product[:, None, None])


def damping(matrix: Array, growth: Array) -> Array:
    """The eigenvalue over the next largest modulus, in the block that ends with childbearing."""
    ends = matrix.shape[1] - (matrix[:, 0, ::-1] > 0).argmax(axis=1)
    ratios = np.full(len(matrix), np.nan)
    usable = np.isfinite(growth) & (ends > 1)
    for end in np.unique(ends[usable]):
        rows = usable & (ends == end)
        moduli = np.sort(np.abs(np.linalg.eigvals(matrix[rows, :end, :end])), axis=1)
        ratios[rows] = growth[rows] / moduli[:, -2]
    return ratios


def stationary_births(women: Array, lived: Array, net: Array, width: int) -> tuple[Array, Array]:
    """The yearly births of girls once fertility is at replacement, and the mothers' mean age.

    `lived` is Lx on a radix of 1, and `net` is that times daughters per woman and year.
    """
    shares = net / net.sum(axis=1, keepdims=True)
    mean_age = shares @ (width * (np.arange(net.shape[1]) + 0.5))
    to_come = shares[:, ::-1].cumsum(axis=1)[:, ::-1] - shares / 2
    worth = np.where(to_come > 0, women * to_come / lived, 0)
    return width / mean_age * worth.sum(axis=1), mean_age
