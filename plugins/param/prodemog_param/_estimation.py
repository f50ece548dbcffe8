"""Fitting a survival law to many life tables, on the scale that suits it."""

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, SurvivalLaw

_ADULT_AGES = (40, 90)
_USUAL_SLOPE, _SLOPES = 0.09, (0.02, 0.2)
_USUAL_Q0, _Q0S = 0.02, (0.001, 0.5)


@attrs.frozen(eq=False)
class Estimate:
    """A law's fit. `observed` and `theoretical` are on its scale, and NaN where left out."""

    start: Array
    solution: prodemog.Solution
    observed: Array
    theoretical: Array

    @property
    def points(self) -> NDArray[np.int_]:
        """How many observations each series has."""
        return np.asarray(np.isfinite(self.observed).sum(axis=1))


def observed_hazards(tables: LifeTable) -> Array:
    """The mean hazard in each closed age group; NaN where nobody enters it or nobody leaves it."""
    hazards = -np.log1p(-tables.qx[:, :-1]) / np.diff(tables.ages)
    return np.where(tables.lx[:, 1:] > 0, hazards, np.nan)


def _logs(hazards: Array) -> Array:
    return np.log(np.where(hazards > 0, hazards, np.nan))


def traits(tables: LifeTable, groups: NDArray[np.bool_]) -> tuple[Array, Array, Array]:
    """What a guess takes: the level and slope of the adult hazard in these groups, and q0."""
    middles = (tables.ages[:-1] + tables.ages[1:]) / 2
    adult = groups & (middles >= _ADULT_AGES[0]) & (middles <= _ADULT_AGES[1])
    chosen = adult if adult.sum() >= 3 else groups
    x, logs = middles[chosen], _logs(observed_hazards(tables)[:, chosen])
    slope = np.clip(np.nan_to_num(prodemog.fit_lines(x, logs).slope, nan=_USUAL_SLOPE), *_SLOPES)
    level = np.exp(np.nansum(logs - slope[:, None] * x, axis=1) / np.isfinite(logs).sum(axis=1))
    has_infants = tables.ages[0] == 0 and tables.ages[1] <= 5
    q0 = np.clip(tables.qx[:, 0], *_Q0S) if has_infants else np.full(len(tables), _USUAL_Q0)
    return level, slope, q0


def estimate(
    law: SurvivalLaw, tables: LifeTable, used: NDArray[np.bool_], tolerance: float | None
) -> Estimate:
    """Least squares between the `used` exact ages.

    A law of survivors is fitted to the survivors, and any other to the logarithm of each group's
    mean hazard, so that young ages count as much as old ones.
    """
    ages, groups = tables.ages[used], used[:-1] & used[1:]
    on_survivors = law.gives == "survivors"

    def model(x: Array, *values: Array) -> Array:
        return law.at(x, *values) if on_survivors else np.log(law.mean_hazards(ages, *values))

    x = ages if on_survivors else ages[:-1]
    observed = tables.lx[:, used] if on_survivors else _logs(observed_hazards(tables)[:, groups])
    starts = law.starts(*traits(tables, groups))
    solution = prodemog.least_squares(
        model, x, observed, law.parameters, starts, tolerance=tolerance
    )
    return Estimate(starts[0], solution, observed, model(x[:, None], *solution.values.T).T)
