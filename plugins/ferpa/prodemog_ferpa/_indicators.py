"""The indicators of the manual's section 5.2.1."""

import numpy as np

from prodemog_core import Array, Fertility

_PARITY_EDGES = np.arange(15.0, 36.0, 5.0)


def indicators(rates: Fertility) -> dict[str, Array]:
    """Each series' indicators by name; NaN for one that its rates do not determine."""
    moments, parities = rates.moments(), _mean_parities(rates)
    peak = rates.values.max(axis=1)
    ratios = parities[:, 1:] / np.where(parities[:, :-1] > 0, parities[:, :-1], np.nan)
    return {
        **moments,
        "stdv": np.sqrt(moments["variance"]),
        "peak_age": np.where(peak > 0, rates.mid_ages[rates.values.argmax(axis=1)], np.nan),
        "peak_rate": peak,
        **{f"p{number}": column for number, column in enumerate(parities.T, start=1)},
        **{f"pr{number}": column for number, column in enumerate(ratios.T, start=1)},
    }


def _mean_parities(rates: Fertility) -> Array:
    """The mean of cumulated fertility over 15-19 ... 30-34, each rate level within its group.

    For annual rates this weights a group's own five by 0.9, 0.7, 0.5, 0.3 and 0.1.
    """
    since_start = np.maximum(_PARITY_EDGES - rates.ages[:, None], 0)
    since_end = np.maximum(since_start - rates.width, 0)
    weights = np.diff(since_start**2 - since_end**2) / 2 / np.diff(_PARITY_EDGES)
    covered = _PARITY_EDGES[1:] <= rates.ages[-1] + rates.width
    return np.where(covered, rates.values @ weights, np.nan)
