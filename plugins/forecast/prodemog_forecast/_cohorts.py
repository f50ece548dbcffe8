"""`fit cohort-life-table`: life tables along the diagonals of rates by year and age."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, LifeTable, Meaning, ProdemogError, option

from ._dates import Whole
from ._history import History
from ._populations import Populations, open_age_option
from ._report import gathered, life_tables

# The mean age of infants who die, in years. It is the share that die in the year after their birth.
_INFANT_AGE = 0.2
# A pooled open group is dated as if its members lived this long in it, at most.
_LONGEST_OPEN_YEARS = 10


@attrs.frozen
class Options:
    born: tuple[int, int] | None = option(
        None,
        help="The first and last year of birth. By default, all cohorts that the years cover.",
        metavar="FIRST:LAST",
    )
    from_age: int | None = option(
        None, help="Follow each cohort from this age, such as 65.", low=0, metavar="AGE"
    )
    hold: bool = option(
        False, help="Complete the cohorts that are still alive with the last year's rates."
    )
    open_age: int = open_age_option()


def lags(ages: Array, open_rate: float) -> Array:
    """How long after its birth a cohort is amid each age group."""
    middles = np.append(np.diff(ages) / 2, min(1 / open_rate, _LONGEST_OPEN_YEARS))
    if ages[:2].tolist() == [0, 1]:
        middles[0] = _INFANT_AGE
    return np.asarray(ages + middles)


def along(times: Array, rates: Array, wanted: Array) -> Array:
    """Rates by year and age, read by straight lines at each cohort's `wanted` times by age."""
    found = np.empty(wanted.shape)
    for age, column in enumerate(rates.T):
        known = ~np.isnan(column)
        found[:, age] = np.interp(wanted[:, age], times[known], column[known])
    return found


@attrs.frozen(eq=False)
class _Cohorts:
    """One population's cohorts: their own `rates`, and those of the `period` when they start."""

    rows: Whole
    born: Whole
    rates: Array
    period: Array
    held_from: Array


def _followed(history: History, place: int, first: int, options: Options) -> _Cohorts | str:
    """A population's cohorts from the age at a position, or why it has none."""
    dates, ages, rates = history.dates, history.ages[first:], history.rates[place, :, first:].copy()
    if len(ages) < 2:
        return f"its open age, {history.ages[-1]:g}, is not above --from-age"
    rates[rates[:, -1] == 0, -1] = np.nan
    if (lacking := np.isnan(rates).all(axis=0)).any():
        return f"no year has a rate at age {ages[lacking.argmax()]:g}; give a lower --open-age"
    times, lag = dates.times, lags(ages, float(np.nanmedian(rates[:, -1])))
    born = np.arange(dates.starts[0] - int(ages[0]), dates.ends[-1] + 1 - int(ages[0]))
    # The year in which a cohort starts must have begun, and the data must see it out.
    reach = born + ages[0] <= times[-1] if options.hold else born + lag[-1] <= times[-1]
    covered = born[(born + lag[0] >= times[0]) & reach]
    if not covered.size:
        return (
            f"the years {dates.starts[0]} to {dates.ends[-1]} follow no cohort from age "
            f"{ages[0]:g} to past {ages[-1]:g}; give a higher --from-age, or --hold, or add "
            "forecast years with `prodemog project lee-carter --table all_rates`"
        )
    low, high = options.born or (covered[0], covered[-1])
    if not (born := covered[(covered >= low) & (covered <= high)]).size:
        remedy = "; --hold completes later ones" * bool(low > covered[-1] and not options.hold)
        return f"the years cover only those born from {covered[0]} to {covered[-1]}{remedy}"
    wanted = born[:, None] + lag
    own = along(times, rates, wanted)
    period = along(times, rates, np.broadcast_to(born[:, None] + ages[0], wanted.shape))
    late = wanted > times[-1]
    held_from = np.where(late.any(axis=1), ages[late.argmax(axis=1)], np.nan)
    return _Cohorts(history.rows[place : place + 1], born, own, period, held_from)


def _first_position(tables: LifeTable, from_age: int | None) -> int:
    if from_age is not None and from_age not in tables.ages[:-1]:
        near = tables.ages[:-1][np.abs(tables.ages[:-1] - from_age).argmin()]
        raise ProdemogError(
            f"No closed age group in {tables.source} starts at {from_age}. Try --from-age {near:g}."
        )
    return int(np.searchsorted(tables.ages, from_age or 0))


def _run(rates: LifeTable, options: Options) -> prodemog.Result:
    if options.born and options.born[0] > options.born[1]:
        raise ProdemogError("--born takes the earlier year first, as in --born 1900:1920.")
    populations = Populations(rates, options.open_age)
    first = _first_position(rates, options.from_age)
    problems, found, filled = populations.problems, [], 0
    for history in populations.histories(2, "Following cohorts"):
        if uneven := history.dates.unevenness():
            populations.remarks.add("bridged", history.rows, f"the years are uneven ({uneven})")
        filled += int(np.isnan(history.rates[..., first:]).sum())
        for place, row in enumerate(history.rows.tolist()):
            if isinstance(cohorts := _followed(history, place, first, options), str):
                problems.reasons[row] = cohorts
            else:
                found.append(cohorts)
    problems.need_one()

    ages, stem = rates.ages[first:], "ex" if rates.ages[first] else "e0"
    columns = [(c.rows, {"cohort": c.born, "held_from": c.held_from}) for c in found]
    rows = gathered(populations.labels, columns)
    labels = rows.without("held_from")
    period = life_tables(labels, ages, [(c.rows, c.period[None]) for c in found]).ex[:, 0].copy()
    tables = life_tables(labels, ages, [(c.rows, c.rates[None]) for c in found])
    figures = {stem: tables.ex[:, 0], f"{stem}_period": period, "gap": tables.ex[:, 0] - period}
    if options.hold:
        figures["held_from"] = rows["held_from"]
    summary = tables.labels.beside(**figures)
    notes = [
        "Each rate is read between the two nearest years, at the time when the cohort is amid the "
        "age group. Period rates only approximate a cohort's own.",
        *[f"The tables start with 100000 alive at age {ages[0]:g}."] * bool(ages[0]),
        *["From the age held_from, a cohort has the last year's rates."] * options.hold,
        *[f"Missing rates ({filled:,} in all) are read from the nearest years."] * bool(filled),
    ]
    born = labels["cohort"]
    if options.born and (born.min() > options.born[0] or born.max() < options.born[1]):
        notes.append(f"The years cover only those born from {born.min()} to {born.max()}.")
    comparison = Chart(
        name="expectancy", title=f"Life expectancy at age {ages[0]:g}", table="expectancy",
        x="cohort", lines=(stem, f"{stem}_period"), x_label="Year of birth", y_label="Years",
        legend={stem: "cohort", f"{stem}_period": "period"},
    )  # fmt: skip
    return prodemog.Result(
        title="Cohort life tables",
        tables={
            "summary": problems.below(summary),
            "life_table": tables.table,
            "expectancy": summary,
        },
        data={"life_table": tables},
        details=("expectancy",),
        notes=notes,
        warnings=[*rates.warnings, *populations.remarks.warnings(problems.ok)],
        charts=[*[comparison] * (len(set(born.tolist())) > 1), LifeTable.chart("lx")],
    )


COHORT_LIFE_TABLE = prodemog.Method(
    name="cohort-life-table",
    title="Build life tables by cohort",
    summary="Life tables of birth cohorts, from death rates by year and age.",
    description="Each cohort meets the rates of the years that it lives through, and its life "
    "expectancy stands beside the period's. For cohorts that are still alive, give the table "
    "all_rates of `project lee-carter`, or hold the last year's rates.",
    source="Preston, Heuveline and Guillot (2001), chapters 2 and 3.",
    columns={
        "e0_period": Meaning("Period life expectancy at birth, in the year of birth", "years"),
        "ex_period": Meaning("Period life expectancy in the year that the age is reached", "years"),
        "summary.ex": Meaning("Cohort life expectancy at the first age", "years"),
        "gap": Meaning("Cohort less period life expectancy", "years"),
        "held_from": Meaning("First age at which the last year's rates are held", "years"),
    },
    inputs=[
        prodemog.Input(
            "rates",
            LifeTable,
            "Death rates, life tables, or deaths and exposures, for a run of years.",
            takes_missing=True,
        )
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-deaths-by-year", sex="female", from_age=65),
    menu="Mortality",
    subject="Life tables",
)
