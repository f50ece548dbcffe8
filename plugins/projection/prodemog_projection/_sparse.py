"""Death rates from so few deaths that some ages have none."""

import numpy as np

from prodemog_core import LifeTable
from prodemog_smoothing import smooth_rates

_FEWEST_GROUPS = 4


def smoothed(tables: LifeTable) -> tuple[LifeTable, list[str]]:
    """The tables, by PCLM where their counts have a group without a death; and notes."""
    if tables.deaths is None or tables.exposures is None or len(tables.ages) < _FEWEST_GROUPS:
        return tables, []
    empty = (tables.deaths == 0) & (np.nansum(tables.deaths, axis=1, keepdims=True) > 0)
    if not (sparse := empty.any(axis=1)).any():
        return tables, []
    mx, ax = tables.mx.copy(), np.where(sparse[:, None], np.nan, tables.ax)
    for end in np.unique(tables.open_group[sparse]):
        rows, ages = sparse & (tables.open_group == end), tables.ages[: end + 1]
        counts = np.nan_to_num([tables.deaths[rows, : end + 1], tables.exposures[rows, : end + 1]])
        single = smooth_rates(ages, *counts)[1]
        # A group's rate is that of a stationary population within it.
        alive = np.exp(single / 2 - single.cumsum(axis=1)) + 1e-300
        deaths, lived = np.add.reduceat([single * alive, alive], ages.astype(int), axis=2)
        mx[rows, : end + 1] = deaths / lived
    fields = {"given_ax": ax, "open_ages": tables.open_ages, "labels": tables.labels}
    return LifeTable.from_mx(tables.ages, mx, **fields), [
        f"{empty.sum():,} of {np.isfinite(tables.deaths[sparse]).sum():,} age groups have no "
        "death, so the death rates are smoothed by PCLM."
    ]
