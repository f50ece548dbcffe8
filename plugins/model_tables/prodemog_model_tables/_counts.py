"""Deaths and exposures beside a model's rates. Groups without deaths count like any other."""

from collections.abc import Callable
from typing import Any, Self

import attrs
import numpy as np

from prodemog_core import Array, LifeTable, Problems, Table

from ._tables import rates_between, summed

_MOST_STEPS, _LONGEST_STEP, _SETTLED, _NUDGE = 60, 2.0, 1e-6, 1e-6


def has_counts(tables: LifeTable) -> bool:
    """Whether every series has its deaths and exposures."""
    return tables.deaths is not None and bool(np.isfinite(tables.deaths).any(axis=1).all())


@attrs.frozen(eq=False)
class Counts:
    """Series × the closed groups between `edges`. Both counts are 0 where either is unknown."""

    edges: Array
    deaths: Array
    exposures: Array

    @classmethod
    def of(cls, tables: LifeTable, edges: Array) -> Self:
        """Those of tables that have counts."""
        deaths, exposures = (summed(tables, v, edges) for v in (tables.deaths, tables.exposures))
        known = np.isfinite(deaths) & (exposures > 0)
        return cls(edges, np.where(known, deaths, 0), np.where(known, exposures, 0))

    def take(self, rows: Any) -> "Counts":
        """Some of the series."""
        return Counts(self.edges, self.deaths[rows], self.exposures[rows])

    @property
    def total(self) -> Array:
        """Each series' deaths."""
        return np.asarray(self.deaths.sum(axis=1))

    @property
    def points(self) -> Array:
        """The number of groups in which anybody is exposed."""
        return np.asarray((self.exposures > 0).sum(axis=1))

    def expected(self, model: LifeTable) -> Array:
        """The deaths at the rates of a table for each series."""
        return self.exposures * rates_between(model, self.edges)

    def deviance(self, expected: Array) -> Array:
        """The Poisson deviance of these expected deaths."""
        logs = np.log(np.where(self.deaths > 0, self.deaths / expected, 1))
        return np.asarray(2 * (self.deaths * logs - self.deaths + expected).sum(axis=1))

    def dispersion(self, deviance: Array, parameters: int) -> Array:
        """The deviance over its degrees of freedom, and at least 1."""
        return np.asarray(np.maximum(deviance / np.maximum(self.points - parameters, 1), 1))

    def misfit(self, deviance: Array) -> Array:
        """About the RMSE of ln nMx, weighted by the deaths, that chance cannot account for."""
        by_chance = self.points + 4 * np.sqrt(2 * self.points)
        return np.asarray(np.sqrt(np.maximum(deviance - by_chance, 0) / self.total))

    def table(self, problems: Problems, expected: Array) -> Table:
        """The observed and the expected deaths of the groups in which anybody is exposed."""
        ages, fitted = self.edges[:-1].astype(int), problems.blank(expected)
        rows = problems.labels.expand(age=ages, observed=self.deaths, theoretical=fitted)
        return rows.take((self.exposures > 0).ravel())


def most_likely(
    counts: Counts, model: Callable[[Array], LifeTable], size: int
) -> tuple[Array, Array]:
    """The `size` parameters of greatest Poisson likelihood, and the standard error of their e0.

    The search is Fisher's scoring. Where it finds no optimum, the error is infinite.
    """
    found, error = np.zeros((len(counts.deaths), size)), np.full(len(counts.deaths), np.inf)
    rows, damping = np.arange(len(found)), np.ones(len(found))
    for _ in range(_MOST_STEPS):
        own, at = counts.take(rows), found[rows]
        here, *nudged = (model(at + move) for move in (0, *_NUDGE * np.eye(size)))
        expected = own.expected(here)
        slopes = np.nan_to_num([np.log(own.expected(each) / expected) / _NUDGE for each in nudged])
        information = np.einsum("sg,ksg,lsg->skl", expected, slopes, slopes)
        covariance = np.linalg.inv(information + 1e-12 * np.eye(size))
        step = np.einsum("skl,lsg,sg->sk", covariance, slopes, own.deaths - expected)
        longest = np.abs(step).max(axis=1)
        step *= (damping[rows] * np.minimum(_LONGEST_STEP / longest, 1))[:, None]
        better = own.deviance(own.expected(model(at + step))) < own.deviance(expected)
        found[rows[better]] += step[better]
        damping[rows] = np.where(better, 1, damping[rows] / 4)

        # Next to the optimum, a step's gain is lost in rounding.
        settled = longest * damping[rows] < _SETTLED
        gradient = np.array([each.e0 - here.e0 for each in nudged]) / _NUDGE
        variance = np.einsum("ks,skl,ls->s", gradient, covariance, gradient)
        error[rows[settled]] = np.sqrt(variance[settled])
        if not (rows := rows[~settled]).size:
            break
    return found, error
