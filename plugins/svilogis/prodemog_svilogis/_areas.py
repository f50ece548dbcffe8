"""Petrioli's method of areas: the logistic from three areas under the observed series."""

import itertools
from collections.abc import Iterator

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Trend
from prodemog_logpo import Logistic

Points = NDArray[np.int_]

# The choice of points tries every pair among at most this many places in a series.
_MOST_PLACES = 25


@attrs.frozen(eq=False)
class Estimate:
    """MAS / (1 + C exp(-H t)) for each series, with t from `years[0]`; NaN where there is none.

    `years` and `values` are those at the four points, `areas` are L, M and Q, and `threshold`
    is what the third value must exceed.
    """

    mas: Array
    c: Array
    h: Array
    years: Array
    values: Array
    areas: Array
    threshold: Array
    concave: NDArray[np.bool_]

    @property
    def curve(self) -> Logistic:
        """The same curves, by ceiling, rate and inflection."""
        return Logistic(self.mas, self.h, self.years[0] + np.log(self.c) / self.h)


class Observations:
    """Each series' observed years and values, closed up, with the area under them so far."""

    def __init__(self, trend: Trend) -> None:
        order = np.argsort(np.isnan(trend.values), axis=1, kind="stable")
        self.trend = trend
        self.counts = np.isfinite(trend.values).sum(axis=1)
        self.years, self.values = trend.years[order], np.take_along_axis(trend.values, order, 1)
        trapezoids = np.diff(self.years) * (self.values[:, 1:] + self.values[:, :-1]) / 2
        self.areas = np.pad(trapezoids.cumsum(axis=1), ((0, 0), (1, 0)))

    def estimate(self, points: Points) -> Estimate:
        """The estimate from four positions in each series (4 × series), counted from 0."""
        place = np.arange(len(self.trend)), np.minimum(points, self.years.shape[1] - 1)
        years, values, areas = self.years[place], self.values[place], self.areas[place]
        (_, f2, f3, f4), (t2, t3, t4) = values, years[1:] - years[0]
        first, second, third = areas = areas[1:] - areas[0]
        u, v = np.log(f4 / f2), np.log(f3 / f2)
        # The margin keeps rounding from passing an exponential as concave.
        concave = v - u * (t3 - t2) / (t4 - t2) > 1e-12
        mas = ((second - first) * u - (third - first) * v) / ((t3 - t2) * u - (t4 - t2) * v)
        h = mas * u / (first - third + (t4 - t2) * mas)
        c = mas / f2 * np.exp(-h * (first - mas * t2) / mas) - 1
        valid = concave & (mas > 0) & (c > 0) & np.isfinite(mas * c / h)
        valid &= (points[3] < self.counts) & (np.diff(points, axis=0) > 0).all(axis=0)
        mas, c, h = np.where(valid, [mas, c, h], np.nan)
        threshold = f2 * np.exp(u * (t3 - t2) / (t4 - t2))
        return Estimate(mas, c, h, years, values, areas, threshold, concave)

    def best_points(self) -> Points:
        """The first and last positions, and the two between whose curve fits the series best."""
        best, least = self._spread(1 / 3, 2 / 3), np.full(len(self.trend), np.inf)
        for points in self._candidates():
            sse = self.estimate(points).curve.sse(self.trend)
            best, least = np.where(sse < least, points, best), np.fmin(sse, least)
        return best

    def _candidates(self) -> Iterator[Points]:
        places = np.minimum(self.counts, _MOST_PLACES).clip(2) - 1
        for second, third in itertools.combinations(range(1, places.max()), 2):
            yield self._spread(second / places, third / places)

    def _spread(self, second: Array | float, third: Array | float) -> Points:
        shares = np.broadcast_arrays(0.0, second, third, np.ones(len(self.trend)))
        return np.asarray(np.round(np.array(shares) * (self.counts - 1).clip(0)), dtype=int)
