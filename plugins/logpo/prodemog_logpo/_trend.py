"""A logistic trend beside the observed one, however its parameters were found."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Table, Trend, option

TREND_INPUT = prodemog.Input("trend", Trend, "A population's size over time.", takes_missing=True)


@attrs.frozen
class TrendOptions:
    """The options that every method for a trend has."""

    ahead: int = option(
        0,
        help="Carry the curve this many years past the last observation.",
        metavar="YEARS", low=0, high=prodemog.MAX_PERIODS,
    )  # fmt: skip


@attrs.frozen(eq=False)
class Logistic:
    """For each series, the curve ceiling / (1 + exp(-rate (year - inflection)))."""

    ceiling: Array
    rate: Array
    inflection: Array

    def at(self, years: Array) -> Array:
        """The curves in these years: series × years."""
        exponent = self.rate[:, None] * (self.inflection[:, None] - years)
        return np.asarray(self.ceiling[:, None] / (1 + np.exp(exponent)))

    def sse(self, trend: Trend) -> Array:
        """The sum of squared errors over the years observed."""
        errors = np.where(np.isnan(trend.values), 0, trend.values - self.at(trend.years))
        return np.asarray((errors**2).sum(axis=1))


def trend_result(
    trend: Trend,
    curve: Logistic,
    options: TrendOptions,
    *,
    title: str,
    figures: Mapping[str, Any],
    remarks: Array,
    problems: prodemog.Problems,
    notes: Sequence[str],
) -> prodemog.Result:
    """The summary, the `trend` table and its chart. `figures` lead the summary."""
    sse = curve.sse(trend)
    # The core warns of a fit that has not converged.
    remarked = prodemog.Problems(trend.labels)
    remarked.add(remarks.astype(bool) & figures.get("converged", True), remarks)
    rr = prodemog.determination(trend.values, curve.at(trend.years))
    return prodemog.Result(
        title=title,
        tables={
            "summary": problems.summary(
                figures, **figures, inflection_year=curve.inflection, sse=sse, rr=rr, remark=remarks
            ),
            "trend": lambda: _table(trend, curve, options.ahead),
            "curve": lambda: _smooth(trend, curve, options.ahead),
        },
        details=("curve",),
        notes=notes,
        warnings=remarked.as_warnings(),
        charts=[
            prodemog.Chart.of_fit(
                "trend", title, "logistic", x="year", x_label="Year", y_label="Population",
                line_table="curve",
            )
        ],
    )  # fmt: skip


def _smooth(trend: Trend, curve: Logistic, ahead: int) -> Table:
    """The curve at close dates over each series' own span, for the chart's line."""
    years = np.where(np.isfinite(trend.values), trend.years, np.nan)
    first, last = np.fmin.reduce(years, axis=1), np.fmax.reduce(years, axis=1)
    dates = np.linspace(first, last + ahead, 81, axis=1)
    return trend.labels.expand(year=dates, theoretical=curve.at(dates))


def _table(trend: Trend, curve: Logistic, ahead: int) -> Table:
    """Each series' own years, then years ahead at the data's usual step."""
    seen = np.isfinite(trend.values)
    step = max(np.round(np.median(np.diff(trend.years))), 1) if len(trend.years) > 1 else 1
    further = np.minimum(np.arange(step, ahead + step, step), ahead)
    last = np.where(seen, trend.years, trend.years[0]).max(axis=1, keepdims=True)
    years = np.hstack([np.broadcast_to(trend.years, seen.shape), last + further])
    padding = ((0, 0), (0, len(further)))
    table = trend.labels.expand(
        year=years.astype(int) if (years % 1 == 0).all() else years,
        observed=np.pad(trend.values, padding, constant_values=np.nan),
        theoretical=curve.at(years),
    )
    return table.take(np.pad(seen, padding, constant_values=True).ravel())
