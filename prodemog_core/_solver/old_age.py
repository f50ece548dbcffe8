"""old_age_tail: survival past a life table's open age."""

from functools import partial
from typing import Any, Literal

import numpy as np

from .._base.arrays import Array
from .._data.life_columns import HAZARDS, kannisto_alive, kannisto_expectancy
from .._data.life_table import LifeTable
from .roots import find_root

_YEARS_AHEAD = 100 * np.linspace(0, 1, 81) ** 2
_RISES, _LEVELS = (0.03, 0.3), (-12.0, 6.0)
_GOMPERTZ_RISE = 0.1


def old_age_tail(
    tables: LifeTable, years: Any, law: Literal["kannisto", "gompertz"] = "kannisto"
) -> tuple[Array, Array]:
    """Who of the open group of `tables` is alive some `years` on, and their ex after the last.

    Either `law` keeps the open group's ex. Kannisto's logistic hazard also passes through that of
    the last five years, where a plausible rise allows. Gompertz's rises by 0.1 a year.

    >>> alive, ex = old_age_tail(LifeTable.from_mx([0, 80, 85], [0.01, 0.1, 0.2]), [5, 10])
    >>> alive.shape, bool(ex[0] < 5)
    ((1, 2), True)
    """
    years, target = np.asarray(years, dtype=float), tables.ex[:, -1]
    if law == "gompertz":
        from scipy.special import exp1

        levels = np.geomspace(200, 1e-6, 4000)
        expectancies = np.exp(levels) * exp1(levels) / _GOMPERTZ_RISE
        level = np.interp(np.nan_to_num(target), expectancies, levels)
        last_ex = np.interp(-level * np.exp(_GOMPERTZ_RISE * years[-1]), -levels, expectancies)
        return np.exp(-level[:, None] * np.expm1(_GOMPERTZ_RISE * years)), last_ex

    expectancy = partial(kannisto_expectancy, years=_YEARS_AHEAD)
    start = np.flatnonzero(tables.ages <= max(tables.ages[-1] - 5, tables.ages[0]))[-1]
    width, lx = tables.ages[-1] - tables.ages[start], tables.lx
    with np.errstate(all="ignore"):
        hazard = np.where(lx[:, -1] > 0, np.log(lx[:, start] / lx[:, -1]) / width, 1).clip(*HAZARDS)
    anchor = np.log(hazard / (1 - hazard))
    rise = find_root(lambda x: expectancy(anchor + x * width / 2, x) - target, *_RISES, clip=True)
    level = find_root(lambda x: expectancy(x, rise) - target, *_LEVELS, clip=True)
    return kannisto_alive(level, rise, years), expectancy(level + rise * years[-1], rise)
