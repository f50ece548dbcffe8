"""`project fertility`."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Fertility, ProdemogError, Selection, option

from . import _fertility_paths as paths
from . import _timeline as timeline
from ._columns import FERTILITY_COLUMNS
from ._fertility_paths import GROUPS

_TITLES = {
    "tilt": "by an exponential tilt",
    "model": "towards a model schedule",
    "logistic": "along a logistic in each age group",
}


@attrs.frozen
class Options:
    method: Literal["tilt", "model", "logistic", "bilogistic"] = option(
        "tilt",
        help="Multiply the rates by exp(-k age); move them towards the --base schedule; or move "
        "each age group along a logistic. bilogistic is that of `project fertility-trend`.",
    )
    tfr: float | None = option(
        None, help="The TFR of the last row. For model, by default the base's.", low=0.01, high=15
    )
    periods: int = timeline.periods_option(15)
    start_year: int | None = timeline.start_year_option()
    base: Selection | None = prodemog.base_option("For model: the schedule to move towards.")
    asymptotes: tuple[float, ...] | None = option(
        None,
        help="For logistic: the TFRs of the asymptotes. By default they lie a tenth of the change "
        "beyond its ends. The lower alone takes the logistic through the last three schedules.",
        low=0.001, high=20, metavar="LOW:HIGH", separator=":",
    )  # fmt: skip


def _follows_trend(options: Options) -> bool:
    return options.method == "bilogistic" or len(options.asymptotes or ()) == 1


def _check(options: Options, base_file: Fertility | None) -> None:
    if options.method != "model" and (options.base or base_file is not None):
        raise ProdemogError("A base schedule is for --method model. Add that, or leave it out.")
    if options.method != "logistic" and options.asymptotes:
        raise ProdemogError("--asymptotes is for --method logistic. Add that, or leave it out.")
    if len(options.asymptotes or ()) > 2:
        raise ProdemogError("--asymptotes takes LOW:HIGH, or LOW alone.")
    if _follows_trend(options) and options.start_year:
        raise ProdemogError("A trend starts at the latest schedule. Leave out --start-year.")
    if options.method != "model" and options.tfr is None and not _follows_trend(options):
        raise ProdemogError("Give the target with --tfr, such as --tfr 2.1.")


def _five_year(rates: Fertility) -> Array:
    """The rates in the groups 10-14 ... 45-49. Births outside them go into the end groups."""
    if rates.width != 1 and (rates.width != 5 or rates.ages[0] % 5):
        raise ProdemogError(
            f"The rates in {rates.source} must be annual, or for the groups 10-14, 15-19 ... "
            "`fit progr` makes annual rates of other groups."
        )
    groups = np.clip(rates.ages // 5 * 5, GROUPS[0], GROUPS[-1])
    return np.asarray(rates.values @ (groups[:, None] == GROUPS) * rates.width / 5)


def _model(rates: Fertility, base_file: Fertility | None, options: Options) -> tuple[Array, str]:
    base = prodemog.pick_base(rates, options.base, base_file)
    if not base.tfr[0]:
        raise ProdemogError(f"The base, {base.name(0)}, has no births. Choose another.")
    model = _five_year(base)
    if options.tfr is None:
        return model, f"The model is {base.name(0)}."
    scaled = f"The model is {base.name(0)}, scaled to a TFR of {options.tfr:g}."
    return model * options.tfr / base.tfr[0], scaled


def _run(rates: Fertility, base_file: Fertility | None, options: Options) -> prodemog.Result:
    _check(options, base_file)
    if _follows_trend(options):
        return prodemog.project(
            "fertility-trend", rates, method=options.method, periods=options.periods,
            tfr=options.tfr, asymptote=options.asymptotes[0] if options.asymptotes else None,
        )  # fmt: skip
    years = timeline.timeline(rates, options.start_year, options.periods)
    start, shares = _five_year(rates), np.linspace(0, 1, options.periods + 1)
    problems, tfr, notes = timeline.series_problems(rates), options.tfr or 0.0, []
    problems.add(rates.tfr == 0, "there are no births")
    if options.method == "tilt":
        path = paths.tilt(start, tfr, shares)
    elif options.method == "model":
        model, note = _model(rates, base_file, options)
        path, notes = paths.towards_model(start, model, shares), [note]
    else:
        bounds = paths.default_asymptotes(rates.tfr, tfr)
        if options.asymptotes:
            bounds[:] = sorted(options.asymptotes)
        path = paths.logistic(start, tfr, bounds, shares)
        lowest, highest = np.minimum(rates.tfr, tfr), np.maximum(rates.tfr, tfr)
        outside = "the TFR of {:.4g} and the target must both lie between the --asymptotes"
        inside = (bounds[:, 0] < lowest) & (highest < bounds[:, 1])
        problems.add(~inside, lambda row: outside.format(rates.tfr[row]))
    problems.add((path > 1).any(axis=(1, 2)), "a rate would be over one birth per woman a year")
    series, labels = problems.labels, timeline.row_labels(problems, years)
    if rates.values[:, (rates.ages < GROUPS[0]) | (rates.ages >= GROUPS[-1] + 5)].any():
        notes.append("Births outside the ages 10 to 49 are counted in the nearest age group.")
    notes.append(
        "Each row holds the rates of the five years from its date, so `project population` reaches "
        f"the last with --periods {options.periods + 1}."
    )
    ahead = Fertility(
        ages=GROUPS, values=path[problems.ok].reshape(-1, len(GROUPS)), labels=labels, layout="FE"
    )
    summary = labels.beside(tfr=ahead.tfr, mean_age=ahead.moments()["mean_age"])
    return prodemog.Result(
        title=f"Fertility projected {_TITLES[options.method]}",
        tables={"summary": problems.below(summary), "rates": ahead.table},
        data={"rates": ahead},
        main="rates",
        notes=notes,
        charts=[
            timeline.course_chart(series, "tfr", "Projected total fertility", "Births per woman"),
            Chart.of_lines("rates", "Projected fertility rates", "Births per woman-year", "rate"),
        ],
    )


FERTILITY = prodemog.Method(
    name="fertility",
    title="Carry fertility ahead to a target",
    columns=FERTILITY_COLUMNS,
    summary="Carry a fertility schedule to a target, in five-year steps.",
    description=(
        "The table `rates` feeds `project population`, as CSV or as an FE file (--format legacy "
        "--table rates). The paper gives each method in a sentence, so the straight-line timing "
        "and the logistic's asymptotes by age are a reconstruction."
    ),
    source="Bocaz (1975), section 1.",
    inputs=[
        prodemog.Input("rates", Fertility, "The fertility rates to start from."),
        prodemog.base_input(Fertility),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-1960", tfr=1.6, periods=6),
    menu="Population and projections",
    subject="Population projection",
)
