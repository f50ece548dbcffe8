"""`project mortality-trend`."""

from typing import Literal

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_bocaz import STEP, course_chart, periods_option
from prodemog_core import Array, Input, LifeTable, ProdemogError, option

from . import _paths as paths
from ._runs import NOTE, SUBJECT, Runs

_TITLES = {
    "markov": "a Markov chain of deaths",
    "gompertz": "the trend of Gompertz's parameters",
    "logistic": "a logistic in each age group",
}
# How many of a run's last tables each method compares, group by group.
_COMPARED = {"markov": 2, "gompertz": 1, "logistic": 3}
_YEARS_TO_LIMIT, _FIRST_ADULT, _LAST_FITTED = 100, 20, 80


@attrs.frozen
class Options:
    method: Literal["markov", "gompertz", "logistic"] = option(
        help="Repeat the change between the last two tables, five years apart; carry on the trend "
        "of Gompertz's law from age 20; or take each death rate along a logistic through the last "
        "three tables.",
    )
    periods: int = periods_option(6)
    limit_year: int | None = option(
        None,
        help="For gompertz: when ages under 20 reach the limit table; by default "
        f"{_YEARS_TO_LIMIT} years after the start.",
        low=1000, high=9999, metavar="YEAR",
    )  # fmt: skip
    base: prodemog.Selection | None = prodemog.base_option("A limit table in place of Bocaz's.")


def _bocaz_limit(sex: str) -> LifeTable:
    """Bocaz's limit table: where `project mortality` ends, whatever its start."""
    start = LifeTable.from_mx([0, 1, 5], [0.1] * 3, labels={"sex": [sex]})
    ended = prodemog.project("mortality", start, start_year=2000, limit_year=2005, periods=1)
    return prodemog.read(ended.data["life_table"], LifeTable).select(year=2005)


def _open_from(tables: LifeTable, groups: NDArray[np.intp]) -> LifeTable:
    """The same tables, each with the open group at a position of its own."""
    if tables.open_ages is None and (groups == len(tables.ages) - 1).all():
        return tables
    return LifeTable.from_lx(
        tables.ages,
        tables.lx,
        given_ax=tables.ax,
        open_ages=tables.ages[groups],
        open_mx=1 / tables.ex[np.arange(len(tables)), groups],
        labels=tables.labels,
    )


def _ending_alike(tables: LifeTable, runs: Runs, compared: int) -> LifeTable:
    """The tables, with each run's last few open from the lowest of their open ages."""
    groups, rows = tables.open_group.copy(), runs.rows[runs.problems.ok, -compared:]
    groups[rows] = groups[rows].min(axis=1, keepdims=True)
    return _open_from(tables, groups)


def _limits(latest: LifeTable, base_file: LifeTable | None, options: Options) -> LifeTable:
    """Each run's limit table, on its own ages."""
    labels = latest.label("sex")
    sexes = np.full(len(latest), "both") if labels is None else labels.astype(str)
    lx, ax = np.empty((2, *latest.lx.shape))
    for sex in np.unique(sexes).tolist():
        if base_file is None and not options.base:
            limit = _bocaz_limit(sex)
        else:
            limit = prodemog.pick_base(latest.take(sexes == sex), options.base, base_file)
        if (own := limit.label("sex")) is not None and {sex, own[0]} == {"female", "male"}:
            raise ProdemogError(
                f"The limit, {limit.name(0)}, is not for {sex}s. Select with --sex."
            )
        limit = limit.at_ages(latest.ages)
        lx[sexes == sex], ax[sexes == sex] = limit.lx, limit.ax
    return _open_from(LifeTable.from_lx(latest.ages, lx, given_ax=ax), latest.open_group)


def _markov(tables: LifeTable, runs: Runs, periods: int) -> dict[str, Array]:
    earlier, later = tables.lx[runs.rows[:, -2]], tables.lx[runs.latest]
    own = np.arange(len(tables.ages)) <= tables.open_group[runs.latest, None]
    falls = own & (later < earlier * (1 - 1e-12))
    apart = np.diff(runs.years)[:, -1]
    runs.problems.add(apart != STEP, "the last two tables are not five years apart")
    runs.problems.add(
        falls.any(axis=1),
        lambda row: (
            f"survivors to age {tables.ages[falls[row].argmax()]:g} fell between the last two "
            "tables, and this chain can only postpone deaths"
        ),
    )
    path = np.minimum.accumulate(paths.markov(np.minimum(earlier, later), later, periods), axis=2)
    return {"values": path, "open_mx": np.tile(1 / tables.ex[runs.latest, -1:], periods + 1)}


def _gompertz(
    tables: LifeTable, limits: LifeTable, runs: Runs, elapsed: Array, limit_year: int | None
) -> dict[str, Array]:
    ages, latest = tables.ages, tables.take(runs.latest)
    fitted = (ages >= _FIRST_ADULT) & (ages <= _LAST_FITTED) & tables.closed
    laws = prodemog.fit_lines(ages + STEP / 2, np.where(fitted, np.log(tables.mx), np.nan))
    middles = ages + np.where(latest.closed, STEP / 2, latest.ex)
    pace = runs.slopes(laws.intercept)[:, None] + runs.slopes(laws.slope)[:, None] * middles
    starts = runs.years[:, -1:]
    span = (limit_year or starts + _YEARS_TO_LIMIT) - starts
    runs.problems.add(np.isnan(pace).any(axis=1), "Gompertz's law needs death rates from age 20")
    runs.problems.add(span[:, 0] <= 0, "the start is not before --limit-year")
    runs.problems.add(
        latest.lx_at([_FIRST_ADULT])[:, 0] > limits.lx_at([_FIRST_ADULT])[:, 0],
        "survival to age 20 is already above the limit's; give a lower limit with --base-file",
    )
    rates = latest.mx[:, None] * np.exp(np.nan_to_num(pace)[:, None] * elapsed[:, None])
    open_ages = ages[latest.open_group].repeat(len(elapsed))
    adults = LifeTable.from_mx(ages, rates.reshape(-1, len(ages)), open_ages=open_ages)
    open_mx = rates[np.arange(len(latest)), :, latest.open_group]
    start, end = (np.log(each.lx / (each.radix - each.lx))[:, None] for each in (latest, limits))
    logits = start + np.minimum(elapsed / span, 1)[:, :, None] * (end - start)
    alive = np.nan_to_num(1 / (1 + np.exp(-logits)), nan=1)
    young = ages < _FIRST_ADULT
    young_px = alive[:, :, 1:] / alive[:, :, :-1]
    adult_px = 1 - adults.qx.reshape(rates.shape)[:, :, :-1]
    living = np.where(young[:-1], young_px, adult_px)
    return {
        "values": np.insert(living, 0, 1, axis=2).cumprod(axis=2),
        "given_ax": np.where(young, np.nan, adults.ax.reshape(rates.shape)),
        "open_mx": open_mx,
    }


def _run(tables: LifeTable, base_file: LifeTable | None, options: Options) -> prodemog.Result:
    method, elapsed = options.method, STEP * np.arange(options.periods + 1.0)
    if options.limit_year and method != "gompertz":
        raise ProdemogError("--limit-year is for --method gompertz. Leave it out.")
    if (options.base or base_file is not None) and method == "markov":
        raise ProdemogError("--method markov has no limit table. Leave out the base.")
    tables.need_birth("A projection")
    fives = np.arange(0, min(tables.ages[-1], 100) + 1, STEP)
    ages = np.union1d(fives, tables.ages[tables.ages == 1])
    given = tables
    if not np.array_equal(ages, tables.ages):
        tables = attrs.evolve(tables, deaths=None, exposures=None).at_ages(ages)
    runs = Runs.of(tables, 3 if method == "logistic" else 2)
    tables = _ending_alike(tables, runs, _COMPARED[method])
    latest, remarks = tables.take(runs.latest), prodemog.Problems(runs.problems.labels)
    if method == "markov":
        columns = _markov(tables, runs, options.periods)
    elif method == "gompertz":
        limits = _limits(latest, base_file, options)
        columns = _gompertz(tables, limits, runs, elapsed, options.limit_year)
    else:
        floor, spacings = _limits(latest, base_file, options).mx, elapsed / runs.spacing()[:, None]
        rates, held = paths.logistic(tables.mx[runs.rows[:, -3:]], floor, spacings)
        columns = {"values": rates}
        held &= np.arange(len(ages)) <= latest.open_group[:, None]
        reason = "the rates at {} stay as they are: not falling, or below the limit"
        remarks.add(
            runs.problems.ok & held.any(axis=1),
            lambda row: reason.format(", ".join(f"{x:g}" for x in ages[held[row]])),
        )
    if latest.open_ages is not None:
        columns["open_ages"] = np.tile(latest.open_ages[:, None], len(elapsed))
    labels, ok = runs.labels_ahead(elapsed), runs.problems.ok
    flat = {name: each[ok].reshape(len(labels), *each.shape[2:]) for name, each in columns.items()}
    build = LifeTable.from_mx if method == "logistic" else LifeTable.from_lx
    ahead = build(ages, flat.pop("values"), labels=labels, **flat)
    ratios = ahead.survival_ratios()
    return prodemog.Result(
        title=f"Mortality projected by {_TITLES[method]}",
        tables={
            "summary": runs.summary(labels, remarks, e0=ahead.e0, q0=ratios.q0),
            "survival": ratios.table,
            "life_table": ahead.table,
        },
        data={"survival": ratios, "life_table": ahead},
        main="survival",
        notes=[NOTE],
        warnings=[*given.warnings, *remarks.as_warnings()],
        charts=[
            course_chart(runs.problems.labels, "e0", "Projected life expectancy at birth", "Years"),
            LifeTable.chart("mx", title="Projected death rates"),
        ],
    )


MORTALITY_TREND = prodemog.Method(
    name="mortality-trend",
    title="CELADE's projections of a run of life tables",
    summary="Reconstruct three ways in which CELADE carried life tables ahead before 1975.",
    description="Each is a reconstruction, and of historical interest. The tables are those of "
    "`project mortality`, and `survival` feeds `project population`.",
    source="Bocaz (1975), sections 1 and 2.3, on the work of Damiani and Lerda.",
    inputs=[
        Input("tables", LifeTable, "Life tables of successive years."),
        prodemog.base_input(LifeTable),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-mortality-decline", method="markov"),
    menu="Various",
    subject=SUBJECT,
)  # fmt: skip
