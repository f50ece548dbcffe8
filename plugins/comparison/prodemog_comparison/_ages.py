"""Life tables on the ages that a comparison needs."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from prodemog_core import Array, LifeTable, ProdemogError, Table, option, progress

from ._pairing import Mask, Whole

# Series in a batch: enough to be worth vectorising, and few enough to bound the memory.
_BATCH = 2000


def from_age_option(help: str) -> Any:
    """The field `from_age` of a method's options."""
    return option(None, help=help, low=0, metavar="AGE")


def starting(ages: Array, from_age: float | None, source: str) -> Array:
    """The ages from `from_age` up, where a closed group must start."""
    if from_age is None:
        return ages
    if from_age not in ages[:-1]:
        near = ages[:-1][np.abs(ages[:-1] - from_age).argmin()]
        raise ProdemogError(
            f"No closed age group starts at {from_age:g} in {source}. Try --from-age {near:g}."
        )
    return ages[ages >= from_age]


def open_ages(tables: LifeTable) -> Array:
    """The age at which each series' open group starts."""
    return np.asarray(tables.ages[tables.open_group])


def batches(ages: Array, opens: Array, ok: Mask, activity: str) -> Iterator[tuple[Whole, Array]]:
    """The rows under a mask that share an open age, with those of the `ages` that they reach."""
    counts, found = np.searchsorted(ages, opens, side="right"), []
    for count in np.unique(counts[ok]).tolist():
        rows = np.flatnonzero(ok & (counts == count))
        found += [(rows[at : at + _BATCH], ages[:count]) for at in range(0, len(rows), _BATCH)]
    return progress(found, activity)


def on_ages(tables: LifeTable, ages: Array) -> LifeTable:
    """The same survivors and years lived on some of the ages, with the radix at the first."""
    if np.array_equal(ages, tables.ages):
        return tables
    # Without its counts, a table is regrouped so that it keeps its life expectancies.
    grouped = attrs.evolve(tables, deaths=None).at_ages(np.union1d(tables.ages[:1], ages))
    if ages[0] == tables.ages[0]:
        return grouped
    ax = np.minimum(grouped.ax[:, 1:], np.diff(ages, append=np.inf))
    return LifeTable.from_mx(ages, grouped.mx[:, 1:], given_ax=ax, labels=tables.labels)


def padded(count: int, width: int) -> Array:
    """Room for a figure by series and age, which stays NaN above a series' open age."""
    return np.full((count, width), np.nan)


def by_age(labels: Table, ages: Array, kept: Mask, **columns: Any) -> Table:
    """A long table of the series and ages under a mask."""
    whole = ages.astype(int) if (ages % 1 == 0).all() else ages
    return labels.expand(age=whole, **columns).take(kept.ravel())


def from_the_top(values: Array) -> Array:
    """Each age's value with those of all higher ages."""
    return np.cumsum(values[:, ::-1], axis=1)[:, ::-1]
