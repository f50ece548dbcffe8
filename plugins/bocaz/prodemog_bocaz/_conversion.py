"""Macció's and Bocaz's F(x) = x (k - x) g(x): cumulated fertility, x years into childbearing.

With k fixed, both the groups' rates and their mean parities are linear in g's coefficients. So
each converts to the other by a matrix.
"""

import attrs
import numpy as np

from prodemog_core import Array

START, END = 15, 50
GROUPS = np.arange(START, END, 5.0)


@attrs.frozen
class Model:
    """g is a cubic in each of `pieces` equal spans of age, with smooth joins."""

    extension: float
    pieces: int

    @property
    def rates(self) -> Array:
        """Each five-year group's rate for each coefficient: groups × coefficients."""
        return (self._cumulated(GROUPS + 5) - self._cumulated(GROUPS)) / 5

    @property
    def annual(self) -> Array:
        """Each year of age's rate for each coefficient: years × coefficients."""
        return np.diff(self._cumulated(np.arange(START, END + 1.0)), axis=0)

    @property
    def parities(self) -> Array:
        """Each five-year group's mean parity for each coefficient: groups × coefficients."""
        # Three Gauss points on each half-year are exact, as the pieces join between them.
        nodes, weights = np.polynomial.legendre.leggauss(3)
        ages = np.arange(START, END, 0.5)[:, None] + (nodes + 1) / 4
        means = np.einsum("hnc,n->hc", self._cumulated(ages), weights / 2)
        return np.asarray(means.reshape(len(GROUPS), 10, -1).mean(axis=1))

    def _cumulated(self, ages: Array) -> Array:
        x = (ages - START)[..., None]
        share, joins = x / (END - START), np.arange(1, self.pieces) / self.pieces
        terms = np.concatenate([share ** np.arange(4), np.maximum(share - joins, 0) ** 3], axis=-1)
        return np.asarray(x * (self.extension - x) * terms)


def coefficients_of(values: Array, matrix: Array) -> Array:
    """The least-squares fit of `values` on a model's `rates` or `parities`: a row a series."""
    return np.asarray(values @ np.linalg.pinv(matrix).T)
