"""Each fertility schedule with the survival of its women, from one file or from two."""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import (
    Array,
    Data,
    Fertility,
    LifeTable,
    Maternity,
    Problems,
    ProdemogError,
    SexRatios,
    Table,
    match_series,
)

# A stationary population from birth to this age or beyond is a whole life table.
_OLD_AGE = 75
_LOWEST_SEX_RATIO = 0.8
_AS_DAUGHTERS = (
    "The rates are taken as daughters per woman. If they count all births, add --sex-ratio 1.05."
)


@attrs.define(eq=False)
class Mothers:
    """Daughters per woman and year, and years lived per birth in the same age groups.

    `tables` has each schedule's life table, where the whole of it is known.
    """

    daughters: Array
    lived: Array
    tables: LifeTable | None
    problems: Problems
    notes: list[str]
    warnings: list[str]

    def partners(self, labels: Table, data: Data) -> NDArray[np.int_]:
        """Each schedule's row in other data. One that has none gets a problem."""
        found = match_series(labels, data)
        self.problems.add(found.problems.astype(bool), found.problems)
        self.warnings += found.warnings
        return found.rows


def mothers_of(
    fertility: Fertility, mortality: LifeTable | None, sex_ratio: SexRatios | float | None
) -> Mothers:
    """Bring the rates, the life tables and the sex ratios together by their labels."""
    rates = fertility.values
    mothers = Mothers(rates, np.zeros_like(rates), None, Problems(fertility.labels), [], [])
    if mortality is not None:
        _from_life_tables(mothers, fertility, mortality)
    elif isinstance(fertility, Maternity):
        _from_own_column(mothers, fertility)
    else:
        raise ProdemogError(
            f"{fertility.source} has fertility rates alone. Lotka's equation also needs the "
            "women's survival: add a life table, or give a file with Lx beside the rates."
        )
    if sex_ratio is not None:
        _count_daughters(mothers, fertility, sex_ratio)
    elif isinstance(fertility, Maternity):
        mothers.notes.append(_AS_DAUGHTERS)
    else:
        # The manual's files count daughters, but a published schedule seldom does.
        mothers.warnings.append(_AS_DAUGHTERS)
    return mothers


def _count_daughters(mothers: Mothers, fertility: Fertility, sex_ratio: SexRatios | float) -> None:
    if isinstance(sex_ratio, SexRatios):
        boys = sex_ratio.values[mothers.partners(fertility.labels, sex_ratio)]
    else:
        boys = np.array(sex_ratio)
    if ((boys > 0) & (boys < _LOWEST_SEX_RATIO)).any():
        mothers.warnings.append("--sex-ratio is boys per girl, about 1.05, not a share of births.")
    mothers.daughters = fertility.values / (1 + boys)


def _from_own_column(mothers: Mothers, maternity: Maternity) -> None:
    mothers.lived = maternity.years_lived
    whole = maternity.ages[0] == 0 and maternity.ages[-1] >= _OLD_AGE
    closed = mothers.lived[:, :-1] if whole else mothers.lived
    if closed.max() > maternity.width * (1 + 1e-9):
        raise ProdemogError(
            f"{maternity.source} has a stationary population of {closed.max():g} in a group of "
            f"{maternity.width:g} years. Give the years lived per birth: Lx over the radix."
        )
    if whole:
        mothers.tables = LifeTable.from_years_lived(maternity.ages, mothers.lived)
        mothers.notes.append(f"The last age group is taken as open: {maternity.ages[-1]:g}+.")
    else:
        mothers.notes.append("The stable population needs all ages: add a life table to get it.")


def _from_life_tables(mothers: Mothers, fertility: Fertility, mortality: LifeTable) -> None:
    edges = np.append(fertility.ages, fertility.ages[-1] + fertility.width)
    last = edges[1:][np.nan_to_num(fertility.values).any(axis=0)].max(initial=0)
    if mortality.ages[0] != 0 or mortality.ages[-1] < last:
        raise ProdemogError(
            f"The life table must run from birth to age {last:g}, where the births end, but "
            f"{mortality.source} runs from {mortality.ages[0]:g} to {mortality.ages[-1]:g}."
        )
    sexes = mortality.label("sex")
    wanted = fertility.labels.without(fertility.label_name("sex") or "")
    if sexes is not None and set(sexes.tolist()) == {"both"}:
        mothers.warnings.append(f"{mortality.source} is for both sexes, but is used for females.")
    else:
        wanted = wanted.beside(sex="female")
    mothers.tables = mortality.take(mothers.partners(wanted, mortality))
    mothers.warnings += mothers.tables.warnings
    too_old = edges[1:] > mortality.ages[mothers.tables.open_group, None]
    ends_early = (too_old & (fertility.values > 0)).any(axis=1)
    mothers.problems.add(ends_early, "the life table is open before the births end")
    mothers.lived = _years_lived(mothers.tables, np.minimum(edges, mortality.ages[-1]))
    if not np.isin(edges[edges <= last], mortality.ages).all():
        mothers.notes.append("The life table is interpolated to the ages of the fertility rates.")
    if isinstance(fertility, Maternity):
        mothers.notes.append("The life table replaces the stationary population beside the rates.")


def _years_lived(tables: LifeTable, edges: Array) -> Array:
    """Years lived per birth between ages: Hermite's cubic through T(x), whose slope is -l(x)."""
    group = np.clip(np.searchsorted(tables.ages, edges, side="right") - 1, 0, len(tables.ages) - 2)
    width = np.diff(tables.ages)[group]
    t = (edges - tables.ages[group]) / width
    bend = tables.lx[:, group] * (1 - t) - tables.lx[:, group + 1] * t
    remaining = tables.Tx[:, group] - tables.Lx[:, group] * t * t * (3 - 2 * t)
    return np.asarray(-np.diff(remaining - width * t * (1 - t) * bend) / tables.radix)


def all_ages(tables: LifeTable) -> tuple[Array, Array]:
    """Each group's mid-age, the open one's being its start plus e(x); and years lived per birth."""
    closed, is_open = tables.closed, np.arange(len(tables.ages)) == tables.open_group[:, None]
    into_group = np.where(closed, np.diff(tables.ages, append=0) / 2, np.nan_to_num(tables.ex))
    lived = np.select([closed, is_open], [tables.Lx, tables.Tx])
    return tables.ages + into_group, lived / tables.radix
