"""Chiang's standard errors of life expectancy, with Silcocks's term for the open group."""

import numpy as np

from prodemog_core import Array, LifeTable

# An open group that holds less than this share of the years left cannot move the limits.
_NEGLIGIBLE = 1e-3


def expectancy_errors(tables: LifeTable, deaths: Array) -> Array:
    """The standard error of each ex. NaN where it hangs on an open group that has no deaths."""
    closed, ex = tables.closed, tables.ex
    is_open = np.arange(len(tables.ages)) == tables.open_group[:, None]
    q_variance = np.where(deaths > 0, tables.qx**2 * (1 - tables.qx) / deaths, 0)
    at_stake = np.diff(tables.ages, append=np.nan) - tables.ax + np.roll(ex, -1, axis=1)
    open_variance = ex**2 / np.where(deaths > 0, deaths, 1)
    parts = np.select([closed, is_open], [at_stake**2 * q_variance, open_variance])
    variances = np.cumsum((tables.lx**2 * parts)[:, ::-1], axis=1)[:, ::-1]
    unmeasured = np.where(is_open & ~(deaths > 0), tables.Tx, 0).sum(axis=1, keepdims=True)
    known = ~np.isnan(deaths).all(axis=1, keepdims=True) & (unmeasured <= _NEGLIGIBLE * tables.Tx)
    return np.where(known, np.sqrt(variances) / tables.lx, np.nan)
