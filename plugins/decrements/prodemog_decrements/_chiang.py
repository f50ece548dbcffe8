"""Chiang's life table without one cause of death (Preston, Heuveline and Guillot 2001, ch. 4)."""

import numpy as np

from prodemog_core import Array, LifeTable


def without_cause(tables: LifeTable, others: Array, graduate: bool) -> LifeTable:
    """The tables if only the share `others` of each group's force of mortality remained."""
    closed, widths = tables.closed, np.diff(tables.ages, append=np.nan)
    q = 1 - (1 - tables.qx) ** others
    alive = np.cumprod(np.insert(1 - q[:, :-1], 0, 1, axis=1), axis=1)
    ax = widths + others * tables.qx / q * (tables.ax - widths)
    if graduate:
        ax = _graduated(ax, alive * q, closed & (widths == 5))
    ax = np.where(closed, np.where(q > 0, ax, tables.ax), tables.ex / others)
    return LifeTable.from_lx(
        tables.ages, alive, given_ax=ax, open_ages=tables.open_ages, labels=tables.labels
    )


def _graduated(ax: Array, deaths: Array, five_years: Array) -> Array:
    """ax from the deaths in the groups on either side, where all three are five years wide."""
    smooth = 2.5 + 5 / 24 * (deaths[:, 2:] - deaths[:, :-2]) / deaths[:, 1:-1]
    regular = np.all([five_years[:, :-2], five_years[:, 1:-1], five_years[:, 2:]], axis=0)
    inner = np.where(regular & (smooth >= 0) & (smooth <= 5), smooth, ax[:, 1:-1])
    return np.column_stack([ax[:, 0], inner, ax[:, -1]])
