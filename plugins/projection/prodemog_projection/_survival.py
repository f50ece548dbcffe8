"""From mortality in any of its forms to the ratios that carry a population one step."""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, LifeTable, ProdemogError, SurvivalRatios, Table, match_series

from ._labels import labels_without, rows_alike

Mortality = LifeTable | SurvivalRatios


@attrs.frozen(eq=False)
class Survival:
    """`ratios` carry a group into the next, and keep the open group where it is.

    `birth_ratios` carry births into the first group. `e0` is the life expectancy behind both.
    """

    ratios: Array
    birth_ratios: Array
    e0: Array

    @classmethod
    def of_five_years(
        cls, mortality: Mortality, rows: NDArray[np.int_], open_ages: NDArray[np.int_]
    ) -> "Survival":
        """From these `rows` (population × period × sex), up to each population's open age.

        A group that is open before the ratios end survives as all of that age and over do.
        """
        tables = life_tables(mortality)
        given = mortality if isinstance(mortality, SurvivalRatios) else tables.survival_ratios()
        beyond = tables.Tx[:, np.isin(tables.ages, given.ages)]
        staying = np.nan_to_num(beyond[:, 1:] / beyond[:, :-1])
        staying = np.column_stack([staying, given.values[:, -1]])
        moving = given.values
        if tables.open_ages is not None:
            # A table's last two groups survive together, though others beside it go further.
            last = tables.open_ages.astype(int)[:, None] // 5
            together = np.take_along_axis(staying, last - 1, axis=1)
            in_last_two = np.arange(len(given.ages)) >= last - 1
            moving, staying = (np.where(in_last_two, together, each) for each in (moving, staying))
        is_open = given.ages == open_ages[:, None, None, None]
        ratios = np.where(is_open, staying[rows], moving[rows])
        return cls(ratios[..., given.ages <= open_ages.max()], given.births[rows], tables.e0[rows])

    @classmethod
    def of_one_year(cls, mx: Array, ax: Array, open_ages: NDArray[np.int_]) -> "Survival":
        """From `mx` and `ax` by single year (population × period × sex × age), the last open.

        Each population's last two groups survive together.
        """
        lived, last = years_lived(mx, ax), open_ages[:, None, None, None]
        ages = np.arange(open_ages.max() + 1)
        inside = np.where(np.arange(mx.shape[-1]) >= last, lived, 0).sum(axis=-1, keepdims=True)
        together = _share(inside, inside + np.take_along_axis(lived, last - 1, axis=-1))
        single = _share(lived[..., np.minimum(ages + 1, ages[-1])], lived[..., ages])
        return cls(np.where(ages >= last - 1, together, single), lived[..., 0], lived.sum(axis=-1))


def _share(part: Array, whole: Array) -> Array:
    return np.asarray(part / np.maximum(whole, 1e-300))


def years_lived(mx: Array, ax: Array) -> Array:
    """Lx on a radix of 1, from `mx` and `ax` by single year along the last axis, the last open."""
    per_entrant = 1 / np.maximum(1 + (1 - ax) * mx, mx)
    per_entrant[..., -1] = 1 / mx[..., -1]
    surviving = np.maximum(1 - mx[..., :-1] * per_entrant[..., :-1], 0)
    per_entrant[..., 1:] *= surviving.cumprod(axis=-1)
    return np.asarray(per_entrant)


def oldest_ages(labels: Table, mortality: Mortality, step: int) -> NDArray[np.int_]:
    """For each population, the age at which the last group of its own `mortality` starts."""
    oldest = np.full(len(labels), mortality.ages[-1])
    if isinstance(mortality, LifeTable) and (ends := mortality.open_ages) is not None:
        places = labels_without(mortality, "year", "sex").without("file")
        longest = np.array([rows[ends[rows].argmax()] for rows in rows_alike(places)])
        by_place = attrs.evolve(mortality.take(longest), labels=places.take(longest))
        found = match_series(labels, by_place)
        oldest = np.where(found.problems.astype(bool), oldest, ends[longest[found.rows]])
    return np.asarray(oldest // step * step, dtype=int)


def life_tables(mortality: Mortality) -> LifeTable:
    """The life tables of `mortality`. From survival ratios, Lx is exact and lx is estimated."""
    if isinstance(mortality, LifeTable):
        mortality.need_birth("A projection")
        return mortality
    if len(mortality.ages) < 2 or mortality.ages[:2].tolist() != [0, 5]:
        raise ProdemogError(
            f"The survival ratios in {mortality.source} must be for the five-year groups "
            "0-4, 5-9 and so on."
        )
    lived = 5 * np.column_stack([mortality.births, mortality.values[:, :-1]]).cumprod(axis=1)
    # The last ratio goes on for ever, as it does in the projection's open group.
    lived[:, -1] /= np.maximum(1 - mortality.values[:, -1], 1e-9)
    lived[mortality.births == 0] = np.nan
    return LifeTable.from_years_lived(mortality.ages, lived, labels=mortality.labels)
