"""`fit logpo`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Parameter, Trend, option

from ._columns import COLUMNS
from ._trend import TREND_INPUT, Logistic, TrendOptions, trend_result

_PARAMETERS = (Parameter("A", typical=0.01), Parameter("B"), Parameter("C", 0))


@attrs.frozen
class Options(TrendOptions):
    factor: float = option(
        1.5, help="K: the search starts from a ceiling of K times the highest value.", low=1.01
    )
    tolerance: float | None = option(
        None,
        help="CO, the iteration limit: stop once a step lowers the sum of squares by less.",
        low=0,
    )


def _logistic(years: Array, a: Array, b: Array, c: Array, origin: Array) -> Array:
    return np.asarray(c / (1 + np.exp(-a * (years - origin) - b)))


def _run(trend: Trend, options: Options) -> prodemog.Result:
    problems = prodemog.Problems(trend.labels)
    too_few = (trend.values > 0).sum(axis=1) < 3
    problems.add(too_few, "a logistic needs values above 0 in 3 years or more")
    unchanging = np.fmax.reduce(trend.values, axis=1) == np.fmin.reduce(trend.values, axis=1)
    problems.add(unchanging, "the population never changes, so no logistic is determined")
    origin = trend.years[np.isfinite(trend.values).argmax(axis=1)]
    # The highest value is the last, unless the population has fallen.
    ceiling = options.factor * np.fmax.reduce(trend.values, axis=1)
    logits = np.log(trend.values / (ceiling[:, None] - trend.values))
    line = prodemog.fit_lines(trend.years - origin[:, None], logits)
    start = problems.blank(np.column_stack([line.slope, line.intercept, ceiling]))
    fit = prodemog.least_squares(
        _logistic, trend.years, trend.values, _PARAMETERS, start,
        constants=[origin], scale="C", tolerance=options.tolerance,
    )  # fmt: skip
    a, b, c = problems.blank(fit.values).T
    errors = {f"{name}_error": column for name, column in zip("ABC", fit.errors.T, strict=True)}
    # A ceiling far above the data leaves B and C free to drift together.
    endless = ~fit.converged & (c > 100 * ceiling)
    remarks = problems.blank(fit.remarks.copy())
    remarks[endless] = "no finite optimum: the series shows no bend towards a ceiling C"
    return trend_result(
        trend,
        Logistic(c, a, origin - b / a),
        options,
        title="The logistic curve, by least squares",
        figures={"A": a, "B": b, "C": c, "origin": origin, **errors, "converged": fit.converged},
        remarks=remarks,
        problems=problems,
        notes=["The curve is C / (1 + exp(-A t - B)), with t in years from the origin."],
    )


LOGPO = prodemog.Method(
    name="logpo",
    title="Logistic growth of a population, by least squares",
    columns=COLUMNS,
    summary="Fit the logistic curve to a population over time, by least squares.",
    description="F(t) = C / (1 + exp(-A t - B)), with t in years from the first observation. "
    "C is the ceiling. The years may be unevenly spaced.",
    source="Petrioli (2000), section 7.1 and equation 12.26.",
    inputs=[TREND_INPUT],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:usa-1800-1910", ahead=50),
    menu="Population and projections",
    program="LOGPO",
    subject="Population projection",
)
