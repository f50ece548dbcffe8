"""Chiang's standard errors of life expectancy, with Silcocks's term for the open group."""

import numpy as np

from prodemog_core import Array, LifeTable


def expectancy_errors(tables: LifeTable, deaths: Array) -> Array:
    """The standard error of each ex. NaN where the open group has no deaths to measure it by."""
    closed, ex = tables.closed, tables.ex
    is_open = np.arange(len(tables.ages)) == closed.sum(axis=1, keepdims=True)
    q_variance = np.where(deaths > 0, tables.qx**2 * (1 - tables.qx) / deaths, 0)
    at_stake = np.diff(tables.ages, append=np.nan) - tables.ax + np.roll(ex, -1, axis=1)
    open_variance = ex**2 / np.where(deaths > 0, deaths, np.nan)
    parts = np.select([closed, is_open], [at_stake**2 * q_variance, open_variance])
    variances = np.cumsum((tables.lx**2 * parts)[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(np.sqrt(variances) / tables.lx)
