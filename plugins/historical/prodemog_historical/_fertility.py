"""`project fertility-trend`."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_bocaz import STEP, course_chart, periods_option
from prodemog_core import Array, Chart, Fertility, Meaning, ProdemogError, option

from . import _paths as paths
from ._runs import NOTE, SUBJECT, Runs

_GROUPS = np.arange(10, 50, 5)
MID_AGE = {"age": Meaning("Age at the middle of the age group", "years", "axis")}
RATES_CHART = Chart.of_lines("rates", "Projected fertility rates", "Births per woman-year", "rate")


@attrs.frozen
class Options:
    method: Literal["bilogistic", "logistic"] = option(
        help="Carry on the trends of the bilogistic's m, a and b; or take each age group along a "
        "logistic through the last three schedules.",
    )
    periods: int = periods_option(6)
    tfr: float | None = option(
        None,
        help="For bilogistic: the TFR of the last row; by default the latest schedule's.",
        low=0.01, high=15,
    )  # fmt: skip
    asymptote: float | None = option(
        None, help="For logistic: the TFR of the lower asymptote.", low=0.01, high=15, metavar="TFR"
    )


def _bilogistic(rates: Fertility, runs: Runs, elapsed: Array, tfr: float | None) -> Array:
    fits = prodemog.fit("bilogistic", rates).summary
    unfitted = (~fits["converged"].astype(bool))[runs.rows] & (runs.rows >= 0)
    runs.problems.add(unfitted.any(axis=1), "the bilogistic cannot be fitted to every schedule")
    m, a, b = (fits[n][runs.latest, None] + runs.slopes(fits[n])[:, None] * elapsed for n in "mab")
    shares, start = paths.bilogistic_shares(m, a, b), rates.tfr[runs.latest, None]
    runs.problems.add(
        (m <= 0).any(axis=1) | (shares < 0).any(axis=(1, 2)),
        "the trends lead to an impossible curve; give fewer --periods, or other years",
    )
    totals = start + elapsed / elapsed[-1] * (0 if tfr is None else tfr - start)
    return np.asarray(totals[:, :, None] * shares / STEP)


def _grouped_and_tilted(rates: Fertility, tfr: float) -> tuple[Array, Array]:
    """Each schedule in five-year groups, and the same tilted to a TFR by `project fertility`."""
    numbered = attrs.evolve(rates, labels={"series": np.arange(len(rates))})
    tilted = prodemog.project("fertility", numbered, tfr=tfr, start_year=2000, periods=1)
    both = tilted.data["rates"]
    values = np.full((len(rates), 2, len(_GROUPS)), np.nan)
    values[both.labels["series"][::2]] = both.values.reshape(-1, 2, len(_GROUPS))
    return values[:, 0], values[:, 1]


def _run(rates: Fertility, options: Options) -> prodemog.Result:
    logistic, elapsed = options.method == "logistic", STEP * np.arange(options.periods + 1.0)
    if logistic != (options.asymptote is not None) or (logistic and options.tfr):
        raise ProdemogError(
            "--method logistic needs the TFR that fertility falls to, as in --asymptote 2. --tfr "
            "is for --method bilogistic, which takes no asymptote."
        )
    runs = Runs.of(rates, 3 if logistic else 2)
    remarks, notes = prodemog.Problems(runs.problems.labels), [NOTE]
    if options.asymptote is None:
        path = _bilogistic(rates, runs, elapsed, options.tfr)
        if options.tfr is None:
            notes.append("The age pattern alone follows its trend. To move the level, give --tfr.")
    else:
        grouped, floors = _grouped_and_tilted(rates, options.asymptote)
        three, spacings = grouped[runs.rows[:, -3:]], elapsed / runs.spacing()[:, None]
        runs.problems.add(np.isnan(three).any(axis=(1, 2)), "a schedule has no births")
        too_low = rates.tfr[runs.latest] <= options.asymptote
        runs.problems.add(too_low, "the TFR is not above --asymptote")
        path, held = paths.logistic(three, floors[runs.latest], spacings)
        held &= three[:, -1] > 0
        groups = np.array([f"{age}-{age + 4}" for age in _GROUPS])
        reason = "the rates at {} are not falling, and stay as they are"
        remarks.add(
            runs.problems.ok & held.any(axis=1),
            lambda row: reason.format(", ".join(groups[held[row]])),
        )
    runs.problems.add((path > 1).any(axis=(1, 2)), "a rate would be over one birth a year")
    labels, ok = runs.labels_ahead(elapsed), runs.problems.ok
    ahead = Fertility(
        ages=_GROUPS, values=path[ok].reshape(len(labels), -1), labels=labels, layout="FE"
    )
    summary = runs.summary(labels, remarks, tfr=ahead.tfr, mean_age=ahead.moments()["mean_age"])
    how = "a logistic in each age group" if logistic else "the trend of the bilogistic's parameters"
    total = course_chart(remarks.labels, "tfr", "Projected total fertility", "Births per woman")
    return prodemog.Result(
        title=f"Fertility projected by {how}",
        tables={"summary": summary, "rates": ahead.table},
        data={"rates": ahead},
        main="rates",
        notes=notes,
        warnings=remarks.as_warnings(),
        charts=[total, RATES_CHART],
    )


FERTILITY_TREND = prodemog.Method(
    name="fertility-trend",
    title="CELADE's projections of a run of fertility schedules",
    summary="Reconstruct two ways in which CELADE carried fertility trends ahead before 1975.",
    description="Each is a reconstruction, and of historical interest. The tables are those of "
    "`project fertility`, and `rates` feeds `project population`.",
    source="Bocaz (1975), sections 1 and 3.1.",
    columns=MID_AGE,
    inputs=[prodemog.Input("rates", Fertility, "Fertility rates of successive years.")],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-1930-1965", method="bilogistic", periods=2),
    menu="Various",
    subject=SUBJECT,
)
