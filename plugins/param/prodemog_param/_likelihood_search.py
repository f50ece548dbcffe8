"""The search for the parameters under which the observed deaths are most likely."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Solution, SurvivalLaw

from . import _poisson as poisson
from ._observations import Observations
from ._shared import Mask

# A further search that lowers the deviance by less than this has found nothing.
_NO_GAIN = 0.01
# So few expected deaths may mean a hazard of 0. A search is led there by ever smaller counts.
_NEXT_TO_NONE, _PSEUDO_DEATHS = 1e-3, (3e-2, 1e-3, 3e-5, 1e-6)


def most_likely(
    law: SurvivalLaw, seen: Observations, starts: Array, tolerance: float | None
) -> tuple[Array, NDArray[Any], Mask]:
    """The parameters of least deviance, and why a search did not end at an optimum.

    The mask is of those with no finite optimum that a further search cannot better.
    """
    deaths, exposures = seen.counts
    found = _least_deviance(law, seen, np.ones(len(deaths), dtype=bool), starts, tolerance)
    values, remarks = np.where(np.isnan(found.sse)[:, None], np.nan, found.values), found.remarks
    deviances = found.sse

    def search_again(rows: Mask, start: Array) -> None:
        again = _least_deviance(law, seen, rows, start, tolerance)
        better = again.sse < deviances[rows] - _NO_GAIN / 1000
        kept = np.flatnonzero(rows)[better]
        values[kept], remarks[kept] = again.values[better], again.remarks[better]
        deviances[kept] = again.sse[better]

    # A search stalls where it meets a hazard of 0, which a group without deaths draws it towards.
    expected = exposures * poisson.group_rates(law, seen.ages, *values.T).T
    if (stalled := (seen.used & (deaths == 0) & (expected < _NEXT_TO_NONE)).any(axis=1)).any():
        led = starts[:, stalled]
        for least in _PSEUDO_DEATHS:
            led = _least_deviance(law, seen, stalled, led, least / 1000, least).values
        search_again(stalled, led)
    at_edge = np.zeros(len(deaths), dtype=bool)
    for last_try in (False, True):
        if (drifting := ~at_edge & [str(each).startswith("no finite") for each in remarks]).any():
            probe = _least_deviance(law, seen, drifting, values[drifting], _NO_GAIN / 1000)
            at_edge[drifting] = ~(deviances[drifting] - probe.sse > _NO_GAIN)
            if not last_try and (moving := drifting & ~at_edge).any():
                search_again(moving, values[moving])
    return values, remarks, at_edge


def _least_deviance(
    law: SurvivalLaw,
    seen: Observations,
    rows: Mask,
    starts: Array,
    tolerance: float | None,
    least_deaths: float = 0,
) -> Solution:
    deaths, exposures = (each[rows].T for each in seen.counts)
    deaths = np.where((deaths == 0) & (exposures > 0), least_deaths, deaths)
    # A residual is near 2 √deaths - 2 √expected, so this tells the search what size is small.
    roots = 2 * np.sqrt(deaths)

    def model(_: Array, *rest: Array) -> Array:
        series = rest[-1].astype(int)
        exposed, rates = exposures[:, series], poisson.group_rates(law, seen.ages, *rest[:-1])
        expected = np.where(exposed > 0, exposed * rates, 0)
        return np.asarray(roots[:, series] - poisson.residuals(deaths[:, series], expected))

    return prodemog.least_squares(
        model, seen.ages[:-1], roots.T, law.parameters, starts,
        constants=[np.arange(rows.sum(), dtype=float)], tolerance=tolerance,
    )  # fmt: skip
