"""`project lee-carter`."""

from collections.abc import Callable
from functools import cache

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Data, LifeTable, Problems, ProdemogError, Table

from ._columns import COLUMNS, charts
from ._dates import Whole
from ._extrapolation import Forecast, extrapolated
from ._history import History
from ._options import Options
from ._populations import Populations, too_few
from ._remarks import Remarks
from ._report import Report, Trial, rate_table
from ._target import LAST_AGE, closed, to_target

_FEWEST_YEARS, _ENOUGH_YEARS = 5, 10
_MANY_ZEROS = 0.01
_MODERN = 1950


def _family_label(tables: LifeTable, populations: Populations, options: Options) -> str | None:
    """The label in which the members of a family differ."""
    if len(options.e0) == 2:
        if not {"female", "male"} <= set(populations.sexes):
            raise ProdemogError(
                f"Two targets need females and males, and {tables.source} does not give both. "
                f"Give one, such as --e0 {options.e0[0]:g}."
            )
        return tables.label_name("sex")
    name = tables.label_name(options.coherent) if options.coherent else None
    if options.coherent and name not in populations.labels.columns:
        others = ", ".join(populations.labels.columns) or "none"
        raise ProdemogError(
            f"--coherent takes the label in which the populations differ, not "
            f"'{options.coherent}'. Beside the year, {tables.source} has: {others}."
        )
    return name


def _usable(history: History, options: Options, problems: Problems) -> History:
    """The populations that the model can be fitted to."""
    lacking = np.asarray(~(history.rates > 0).any(axis=1))

    def no_deaths(place: int) -> str:
        age = history.ages[lacking[place].argmax()]
        wider = "widen the age groups with `prodemog fit life-table --abridged`"
        if (np.diff(history.ages) > 1).any():
            wider = "deaths are too few for this model, so pool areas or years"
        remedy = f"give --open-age {age - 5:g}" if age >= 80 else wider
        return f"no year has a positive rate at age {age:g}; {remedy}"

    kept = history.failing(problems, lacking.any(axis=1), no_deaths)
    rates = np.where(kept.rates > 0, kept.rates, np.nan)
    steady = ~(np.nanmax(rates, axis=1) > np.nanmin(rates, axis=1) * (1 + 1e-9)).any(axis=1)
    kept = kept.failing(problems, steady, "the rates are the same in every year")
    if options.adjust == "deaths":
        reason = "--adjust deaths needs deaths and exposures at every age; give --adjust e0"
        kept = kept.failing(problems, ~kept.counted, reason)
    if options.coherent and not options.e0:
        reason = f"no usable series differs from it in {options.coherent} alone, to share a trend"
        kept = kept.failing(problems, kept.family_size < 2, reason)
    return kept


def _paired(history: History, options: Options, problems: Problems) -> History:
    """With a target for each sex, the populations that are one of such a pair."""
    if len(options.e0) < 2:
        return history
    neither = (history.sexes != "female") & (history.sexes != "male")
    kept = history.failing(problems, neither, "the two targets are for females and males")
    return kept.failing(problems, kept.family_size != 2, "the other sex has no usable series")


def _targeted(history: History, populations: Populations, options: Options) -> Forecast | None:
    problems = populations.problems
    history = closed(_paired(history, options, problems), problems)
    while len(history := _paired(history, options, problems)):
        dates = history.dates.ahead(options.ahead)
        forecast = to_target(history, dates, options, populations.remarks)
        if not (missed := np.isnan(forecast.e0["e0"]).any(axis=1)).any():
            return forecast
        history = history.failing(problems, missed, "its pattern of change cannot reach that e0")
    return None


def _remark_on_data(history: History, zeros: Whole, options: Options, remarks: Remarks) -> None:
    dates = history.dates
    if uneven := dates.unevenness():
        remarks.add("uneven", history.rows, f"the years are uneven ({uneven})")
    if not options.e0 and len(dates) < _ENOUGH_YEARS:
        remarks.add("short", history.rows, f"only {len(dates)} years or periods are fitted")
    shares = zeros / history.rates[0].size
    for place in np.flatnonzero(shares > _MANY_ZEROS):
        words = f"{shares[place]:.0%} of the rates are zero or missing"
        remarks.add("zeros", history.rows[place], words)


def _trial(history: History, options: Options, failures: Problems) -> Trial | None:
    """The forecast of the last years from those before, which see nothing of them."""
    held = history.dates.starts > history.dates.starts[-1] - (options.backtest or 0)
    reason = f"before the years held back, {too_few(int((~held).sum()), _FEWEST_YEARS)}"
    earlier = history.during(~held).failing(failures, (~held).sum() < _FEWEST_YEARS, reason)
    if not len(earlier) or not len(earlier := _usable(earlier, options, failures)):
        return None
    forecast = extrapolated(earlier, history.dates.take(held), options, Remarks(failures.labels))
    return Trial(forecast, history.observed()[np.isin(history.rows, earlier.rows)][:, held])


def _report(tables: LifeTable, options: Options) -> Report:
    if options.e0:
        tables.need_birth("A target for life expectancy at birth")
    populations = Populations(tables, options.open_age)
    together = _family_label(tables, populations, options)
    problems, remarks = populations.problems, populations.remarks
    forecasts, trials, untested = [], [], Problems(populations.labels)
    zeros = np.zeros(len(populations.labels), dtype=int)
    for batch in populations.histories(_FEWEST_YEARS, "Forecasting", together):
        if not len(history := _usable(batch, options, problems)):
            continue
        zeros[history.rows] = np.count_nonzero(~(history.rates > 0), axis=(1, 2))
        _remark_on_data(history, zeros[history.rows], options, remarks)
        if options.e0:
            forecasts.append(_targeted(history, populations, options))
        else:
            dates = history.dates.ahead(options.ahead)
            forecasts.append(extrapolated(history, dates, options, remarks))
        if options.backtest:
            trials.append(_trial(history, options, untested))
    problems.need_one()
    for row in np.flatnonzero(~untested.ok).tolist():
        if not any(trials):
            raise ProdemogError(f"Give a shorter --backtest: {untested.reasons[row]}.")
        remarks.add("untested", row, untested.reasons[row])
    stem, replaced = "ex" if tables.ages[0] else "e0", int(zeros[problems.ok].sum())
    return Report(populations, [*filter(None, forecasts)], [*filter(None, trials)], stem, replaced)


def _model_name(options: Options) -> str:
    if options.e0:
        return "Rotated Lee-Carter" if options.rotate else "Lee-Carter"
    if options.coherent:
        return "Li-Lee"
    usual = options.adjust == "e0" and options.jump_off != "fitted"
    return "Lee-Miller" if usual else "Lee-Carter"


def _notes(report: Report, options: Options) -> list[str]:
    histories = [each.history for each in report.forecasts]
    jump_off = options.jump_off or ("fitted" if options.e0 else "observed")
    notes = [f"The forecast starts from the {jump_off} rates."]
    if options.e0:
        notes.append(
            "Life expectancy moves to its target in a straight line. That is an assumption, so it "
            f"has no limits. The rates are carried to age {LAST_AGE} by Kannisto's logistic curve."
        )
    else:
        fit = {"none": "is not refitted", "e0": "is refitted to each year's life expectancy"}
        notes.append(
            f"k {fit.get(options.adjust, 'is refitted to the deaths of each year')}, and walks "
            f"at random with drift. The {options.confidence:g}% limits come from k alone: they "
            "leave out the error in a and b, and any change of trend, and are often too narrow."
        )
        if not options.backtest:
            notes[-1] += " --backtest shows how they held in the past."
    ages = report.populations.tables.ages
    if report.populations.last < len(ages) - 1:
        notes.append(f"Ages from {ages[report.populations.last]:g} up are gathered in one group.")
    if ages[0]:
        notes.append(f"The tables start at age {ages[0]:g}, and ex is life expectancy at that age.")
    if report.replaced:
        notes.append(
            f"Zero or missing rates ({report.replaced:,} in all) are replaced by the mean of "
            "that age's nearest positive rates before and after."
        )
    if options.coherent and not options.e0 and not all(h.counted.all() for h in histories):
        notes.append("Without exposures, a group's pooled rates are the plain mean of its rates.")
    if (first := min(each.dates.starts[0] for each in histories)) < _MODERN:
        notes.append(
            f"The fit starts in {first}. The age pattern of decline has changed since, so Lee and "
            f"Miller start in {_MODERN}; --year selects the years."
        )
    if report.trials:
        errors = np.concatenate([np.abs(trial.error).ravel() for trial in report.trials])
        inside = sum(int(trial.inside.sum()) for trial in report.trials)
        notes.append(
            f"Backtest of the last {options.backtest} years: life expectancy is off by "
            f"{errors.mean():.2f} years on average, and {inside:,} of {len(errors):,} figures "
            f"({inside / len(errors):.0%}) lie within the {options.confidence:g}% limits. Errors "
            "along one path are autocorrelated. The forecast itself is fitted to all years."
        )
    return notes


def _run(rates: LifeTable, options: Options) -> prodemog.Result:
    report = _report(rates, options)
    ahead, whole = cache(report.life_tables), cache(lambda: report.life_tables(slice(None)))
    data: dict[str, Callable[[], Data]] = {"rates": ahead, "life_table": ahead, "all_rates": whole}
    tables: dict[str, Table | Callable[[], Table]] = {
        "summary": report.summary(),
        "forecast": report.forecast,
        **({"backtest": report.backtest} if report.trials else {}),
        "ages": report.ages,
        "index": report.index,
        "rates": lambda: rate_table(ahead()),
        **({} if options.e0 else {"rate_limits": lambda: report.rate_limits(ahead())}),
        "life_table": lambda: ahead().table(),
        "all_rates": lambda: rate_table(whole()),
        "trend": report.trend,
        "schedules": report.schedules,
    }
    ages = max((each.history.ages for each in report.forecasts), key=len)
    if ages[-1] >= 10 and np.isin(np.arange(0, ages[-1] + 1, 5), ages).all():
        data["survival"] = survival = cache(lambda: ahead().survival_ratios())
        tables["survival"] = lambda: survival().table()
    populations = report.populations
    return prodemog.Result(
        title=f"{_model_name(options)} forecast of mortality",
        tables=tables,
        data=data,
        main="forecast",
        details=tuple(name for name in tables if name not in ("summary", "forecast", "backtest")),
        notes=_notes(report, options),
        warnings=[*rates.warnings, *populations.remarks.warnings(populations.problems.ok)],
        charts=charts(report.stem, not options.e0, options.rotate, bool(report.trials)),
    )


LEE_CARTER = prodemog.Method(
    name="lee-carter",
    title="Forecast mortality",
    summary="Forecast death rates and life expectancy, with limits, by Lee and Carter's model.",
    description="ln m(x,t) = a(x) + b(x) k(t), and k walks at random with drift. The default is "
    "Lee and Miller's variant. Series whose labels differ only in the year are one population, "
    "and --year selects the years to fit. --table rates -o rates.csv saves the mortality that "
    "`project population` takes.",
    source="Lee and Carter (1992); Lee and Miller (2001); Li and Lee (2005); Li, Lee and Gerland "
    "(2013); Ševčíková and others (2016).",
    columns=COLUMNS,
    inputs=[
        prodemog.Input(
            "rates",
            LifeTable,
            "Death rates, life tables, or deaths and exposures, for five years or more.",
            takes_missing=True,
        )
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-deaths-by-year", sex="female"),
    menu="Mortality",
    subject="Forecasting mortality",
)
