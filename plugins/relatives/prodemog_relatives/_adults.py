"""Adults' survival from the shares of parents or first spouses alive, by published regressions."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from prodemog_core import Array

from ._constants import constants

BRASS_HILL_MEAN_AGES = (22, 30)
# The values of the age groups with the given starts: series × groups, NaN for one not given.
ByGroup = Callable[[Any], Array]


@attrs.frozen(eq=False)
class Survival:
    """l(end) / l(start) for each series and `n`, with the first age `group` that it rests on."""

    n: Array
    group: Array
    start: int
    end: Array
    survival: Array
    years_ago: Array
    weight: Array | float = np.nan


def timaeus(parent: str, alive: ByGroup, mean_age: Array) -> Survival:
    """Timæus's regressions, for mothers or fathers."""
    n, a, b, c, d = (constants("orphanhood")[parent][name] for name in "nabcd")
    mean_age, younger = mean_age[:, None], alive(n - 5)
    survival = a + b * mean_age + c * younger
    if parent == "mother":
        start, share, years, age = 25, younger, n - 2.5, mean_age
    else:
        # A father is at risk from the conception, nine months before the birth.
        start, share, years, age = 35, np.sqrt(younger * alive(n)), n + 0.75, mean_age - 0.75
        survival = survival + d * alive(n)
    left = np.where(age + years < 80, (80 - age - years) / (80 - age), np.nan)
    years_ago = years / 2 * (1 - _log(share) / 3 + np.log(left) / 3)
    return Survival(n, n - 5, start, start + n, survival, years_ago)


def brass_hill(alive: ByGroup, people: ByGroup, mean_age: Array) -> Survival:
    """Brass and Hill's weights, for mothers."""
    table = constants("orphanhood")["brass-hill"]
    n = table["n"]
    weight = np.column_stack([np.interp(mean_age, table["mean_age"], w) for w in table["weights"]])
    survival = weight * alive(n - 5) + (1 - weight) * alive(n)
    pooled = (alive(n - 5) * people(n - 5) + alive(n) * people(n)) / (people(n - 5) + people(n))
    years_ago = _years_ago(n, pooled, mean_age[:, None])
    return Survival(n, n - 5, 25, 25 + n, survival, years_ago, weight)


def hill_trussell(spouse: str, alive: ByGroup, women: float, men: float) -> Survival:
    """Hill and Trussell's regressions, from the SMAM of `women` and of `men`."""
    n, a, b, c, d = (constants("widowhood")[spouse][name] for name in "nabcd")
    group, own, spouses = (n - 5, women, men) if spouse == "husband" else (n, men, women)
    married = np.where(group + 2.5 > own, group + 2.5 - own, np.nan)
    survival = a + b * women + c * men + d * alive(group)
    return Survival(n, group, 20, n, survival, _years_ago(married, alive(group), spouses))


def _years_ago(exposure: Array, share: Array, age: Any) -> Array:
    """Brass and Bamgboye's date, for people who have been at risk since this mean `age`."""
    table = constants("time-location")
    ages = table["first_age"] + np.arange(len(table["z"]))
    z = np.interp(age + exposure, ages, table["z"], right=np.nan)
    return np.asarray(exposure / 2 * (1 - _log(share) / 3 - z - 0.0037 * (27 - age)))


def _log(share: Array) -> Array:
    return np.log(np.where(share > 0, share, np.nan))


def singulate_mean_age(single: Array) -> tuple[Array, Array]:
    """SMAM and the share never married at 50, from the shares single at 15-19 ... 50-54."""
    never = single[:, -2:].mean(axis=1)
    return 15 + (5 * single[:, :-1].sum(axis=1) - 35 * never) / (1 - never), never
