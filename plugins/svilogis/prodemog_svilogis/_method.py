"""`fit svilogis`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import ProdemogError, Trend, option
from prodemog_logpo import TREND_INPUT, TrendOptions, trend_result

from ._areas import Estimate, Observations
from ._columns import COLUMNS


@attrs.frozen
class Options(TrendOptions):
    points: tuple[int, ...] | None = option(
        None,
        help="Four positions in the series, counted from 1. By default the first, the last, and "
        "the two between that fit best.",
        metavar="K1,K2,K3,K4", low=1,
    )  # fmt: skip


def _problem(estimate: Estimate, row: int, count: int, points: tuple[int, ...] | None) -> str:
    if count < 4:
        return "the method of areas needs values in 4 years or more"
    if points and points[3] > count:
        return f"there is no position {points[3]} in {count} values; --points counts from 1"
    years, values = estimate.years[:, row], estimate.values[:, row]
    remedy = "try other --points, or leave them out" if points else "no other points serve either"
    if not values[1:].all():
        return f"the population is 0 in {years[1:][values[1:].argmin()]:g}; {remedy}"
    if not estimate.concave[row]:
        return (
            f"growth does not slow down, as the concavity condition demands: the value in "
            f"{years[2]:g} is {values[2]:.6g} and must exceed {estimate.threshold[row]:.6g}, which "
            f"steady growth from {years[1]:g} to {years[3]:g} would give; {remedy}"
        )
    return f"the areas give no logistic with MAS and C above 0; {remedy}"


def _run(trend: Trend, options: Options) -> prodemog.Result:
    given, observations = options.points, Observations(trend)
    if given is not None and (len(given) != 4 or list(given) != sorted(set(given))):
        raise ProdemogError("--points takes four rising positions, as in 1,4,8,12.")
    if given:
        # Any position past the end is as good as the first one there, which fits an integer.
        places = [min(position - 1, len(trend.years)) for position in given]
        points = np.tile(places, (len(trend), 1)).T
    else:
        points = observations.best_points()
    estimate = observations.estimate(points)
    problems, counts = prodemog.Problems(trend.labels), observations.counts
    problems.add(np.isnan(estimate.mas), lambda row: _problem(estimate, row, counts[row], given))
    exceeded = (trend.values > estimate.mas[:, None]).any(axis=1)
    return trend_result(
        trend,
        estimate.curve,
        options,
        title="The logistic curve, by the method of areas",
        figures={
            "MAS": estimate.mas,
            "C": estimate.c,
            "H": estimate.h,
            "origin": estimate.years[0],
            **{f"K{k}": positions + 1 for k, positions in enumerate(points, start=1)},
            **dict(zip("LMQ", estimate.areas, strict=True)),
        },
        remarks=np.where(exceeded, "the ceiling MAS is below an observed value", np.array(None)),
        problems=problems,
        notes=["The curve is MAS / (1 + C exp(-H t)), with t in years from the origin."],
    )


SVILOGIS = prodemog.Method(
    name="svilogis",
    title="Logistic growth of a population, by areas",
    columns=COLUMNS,
    summary="Fit the logistic curve to a population over time, by the method of areas.",
    description="F(t) = MAS / (1 + C exp(-H t)), with t in years from the first of four points. "
    "The parameters follow, without a search, from the areas under the series between the "
    "first point and each of the others. Growth must slow down between the last three.",
    source="Petrioli (2000), sections 7.2 and 14.",
    inputs=[TREND_INPUT],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:usa-1800-1910", ahead=50),
    menu="Population and projections",
    program="SVILOGIS",
    subject="Population projection",
)
