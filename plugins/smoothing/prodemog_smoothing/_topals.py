"""TOPALS: ln m(x) is a standard plus a broken line (de Beer 2012; Gonzaga and Schmertmann 2016)."""

from typing import Any

import attrs
import numpy as np

from prodemog_core import Array

from ._scoring import Estimate, GroupedPoisson
from ._splitting import Groups, stationary

_KNOTS = np.array([0, 1, 10, 20, 40, 70])
# The open group's weights come from the rates, which come from the weights; they settle at once.
_ROUNDS = 3


def knots(size: int) -> Array:
    """The ages at which the line may bend, for a standard of this many single ages."""
    return np.append(_KNOTS[size - 1 > _KNOTS], size - 1)


def broken_line(size: int) -> Array:
    """Ages × knots: the share of each knot's height in the line at each age."""
    at = knots(size)
    return np.column_stack([np.interp(np.arange(size), at, unit) for unit in np.eye(len(at))])


@attrs.frozen(eq=False)
class Observed:
    """Deaths and exposures, series × groups, in groups from age 0 that lie within a standard."""

    groups: Groups
    deaths: Array
    exposures: Array

    @classmethod
    def within(cls, size: int, groups: Groups, deaths: Array, exposures: Array) -> "Observed":
        """On `size` single ages: nobody is exposed before the first group, and the oldest pool."""
        starts, counts = groups.starts, np.array([deaths * (exposures > 0), exposures])
        if starts[0] > 0:
            starts, counts = np.insert(starts, 0, 0), np.pad(counts, ((0, 0), (0, 0), (1, 0)))
        kept = np.flatnonzero(starts < size)
        deaths, exposures = np.add.reduceat(counts, kept, axis=2)
        end = np.inf if groups.end > size else groups.end
        return cls(Groups(starts[kept], end), deaths, exposures)

    def take(self, rows: Any) -> "Observed":
        """The series in a slice, or under a mask."""
        return Observed(self.groups, self.deaths[rows], self.exposures[rows])

    def _shares(self, rates: Array) -> tuple[Groups, Array]:
        """The groups on the ages of these rates, and each age's share of its group's exposure.

        A closed group's exposure is spread evenly. An open group's is spread as in the life table
        of the rates, since few of its people are very old.
        """
        closed = self.groups.closed_at(rates.shape[1] - 1)
        shares = closed.repeated(np.tile(1 / closed.widths, (len(rates), 1)))
        if self.groups.is_open:
            first = int(closed.starts[-1])
            shares[:, first:] = stationary(rates[:, first:])
        return closed, shares

    def expected(self, rates: Array, lived_at: Array) -> Array:
        """Expected deaths by single age, where an open group thins out at the rates `lived_at`."""
        closed, shares = self._shares(lived_at)
        single = shares * closed.repeated(self.exposures)
        return np.pad(single, ((0, 0), (0, rates.shape[1] - single.shape[1]))) * rates

    def likelihood(self, rates: Array) -> Array:
        """Series × rows of rates: the Poisson log-likelihood, less a constant of each series."""
        closed, shares = self._shares(rates)
        grouped = closed.summed(shares * rates[:, : shares.shape[1]])
        return np.asarray(self.deaths @ np.log(grouped).T - self.exposures @ grouped.T)


def topals(observed: Observed, standard: Array) -> Estimate:
    """The heights α that maximise the Poisson log-likelihood less Σ (α(j+1) − α(j))²."""
    basis = broken_line(standard.shape[1])
    widths = observed.groups.closed_at(len(basis) - 1).widths
    differences = np.sqrt(2) * np.diff(np.eye(basis.shape[1]), axis=0)
    alpha = np.zeros((len(standard), basis.shape[1]))
    for _ in range(_ROUNDS if observed.groups.is_open else 1):
        offsets = observed.expected(standard, standard * np.exp(alpha @ basis.T))
        found = GroupedPoisson(observed.deaths, widths, offsets, basis).maximum(differences, alpha)
        alpha = found.theta
    return found
