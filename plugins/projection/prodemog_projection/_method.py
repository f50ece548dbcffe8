"""`project population`."""

from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import (
    Array,
    Fertility,
    Input,
    LifeTable,
    Migration,
    Population,
    ProdemogError,
    SexRatios,
    SurvivalRatios,
)

from ._columns import COLUMNS
from ._components import Assumptions, Course, carry_forward
from ._dating import evident_year
from ._figures import check_course, first_overdrawn, is_grave
from ._kinds import PATTERN, MigrationShares, MigrationTotals
from ._migrants import in_words, migrants_by_age, pattern_of, spread_migrants, yearly_totals
from ._options import Options
from ._rates import birth_rates, death_rates, five_year_mortality, unreached
from ._report import Report, Tables
from ._schedule import Schedule
from ._start import start_of
from ._survival import Mortality, Survival, life_tables, oldest_ages

# Populations times periods times age groups. Far above real use, and within a few gigabytes.
_MOST_CELLS = 20_000_000


def _survival(
    schedule: Schedule, mortality: Mortality, options: Options
) -> tuple[Survival, Tables]:
    """The ratios, and the life tables behind them for the populations under a mask."""
    constant, open_ages = "mortality" in options.constant, schedule.start.open_ages
    oldest = oldest_ages(schedule.start.labels, mortality, options.step)
    if options.step == 1:
        mx, ax = death_rates(schedule, mortality, constant, options.a0)
        size = mx.shape[-1]
        ends = np.broadcast_to(oldest.clip(max=size - 1)[:, None, None], schedule.shape)
        return Survival.of_one_year(mx, ax, open_ages), lambda done: LifeTable.from_mx(
            np.arange(size),
            mx[done].reshape(-1, size),
            given_ax=ax[done].reshape(-1, size),
            open_ages=ends[done].ravel() if np.ptp(oldest) else None,
        )
    if (open_ages < oldest).any():
        schedule.notes.append("The open group survives as everyone of its age and over does.")
    given, rows = five_year_mortality(schedule, mortality, constant)
    tables = life_tables(given)
    survival = Survival.of_five_years(given, rows, open_ages)
    return survival, lambda done: tables.at_ages(tables.ages).take(rows[done].ravel())


def _migrants(
    schedule: Schedule,
    by_age: Migration | None,
    total: MigrationTotals | float | None,
    pattern: Migration | MigrationShares | None,
    options: Options,
) -> Array:
    if total is None and (pattern is not None or options.migration_pattern):
        raise ProdemogError("--migration-pattern spreads a total. Give it with --net-migration.")
    if by_age is None and options.migration_unit:
        raise ProdemogError(
            "--migration-unit is for a file of net migrants by age. Leave it out: --net-migration "
            "is always people a year."
        )
    if by_age is not None:
        if total is not None:
            raise ProdemogError(
                f"{by_age.source} has net migrants, and --net-migration gives them again. To scale "
                "the file to that total, give it as --migration-pattern."
            )
        migrants = migrants_by_age(schedule, by_age, options.migration_unit)
        if by_age.label("year") is None and options.migration_unit is None:
            other = "five-years" if options.step == 1 else "year"
            schedule.notes[-1] += f" If that is wrong, give --migration-unit {other}."
        return migrants
    if total is None:
        return np.broadcast_to(0.0, (*schedule.shape, len(schedule.start.ages)))
    yearly = yearly_totals(schedule, total) if isinstance(total, MigrationTotals) else total
    totals = np.broadcast_to(yearly, schedule.shape[:2])
    shape = None if pattern is None else pattern_of(schedule, pattern)
    how = "the Rogers-Castro curve" if pattern is None else pattern.source
    schedule.notes.append(f"There are {in_words(schedule, totals)}, with ages by {how}.")
    return schedule.step * spread_migrants(schedule.start, totals, shape)


def _check_emigrants(schedule: Schedule, assumed: Assumptions, course: Course) -> None:
    """Emigrants who do not exist are counted. If they are many, five-year steps are refused."""
    start, problems = schedule.start, schedule.problems
    grave = np.zeros(schedule.shape[0], dtype=bool)
    advice = np.full(len(grave), "", dtype=object)
    if course.overdrawn.any():
        grave = is_grave(assumed, course)
        advice[grave] = "; check that migrants and population are in the same unit"
    if grave.any() and assumed.timing == "even":
        later = attrs.evolve(assumed, timing="end")
        mended = ~is_grave(later, carry_forward(start.people, start.is_open, later))
        advice[grave & mended] = (
            "; half of them are taken to leave before they reach that age, so give "
            "--migration-timing end"
        )
    if schedule.step > 1:
        problems.add(grave, lambda row: first_overdrawn(schedule, course, row) + advice[row])
    schedule.warnings += check_course(schedule, course, max(advice[problems.ok], default=""))


def _run(
    population: Population,
    fertility: Fertility,
    mortality: Mortality,
    migration: Migration | None,
    sex_ratio: SexRatios | None,
    net_migration: MigrationTotals | None,
    migration_pattern: Migration | MigrationShares | None,
    options: Options,
) -> prodemog.Result:
    periods, year = options.steps(), options.start_year
    if population.label("year") is None and year is None:
        year = evident_year({"fertility": fertility, "mortality": mortality}, options.constant)
    start = start_of(population, mortality, options.step)
    if start.people[:, 0].size * periods > _MOST_CELLS:
        raise ProdemogError(
            f"{len(start.labels):,} populations over {periods} periods are too many at "
            "once. Select some, or project fewer years."
        )
    schedule = Schedule(start, periods, year, mean=options.yearly_rates == "mean")
    schedule.in_years = options.ahead is not None
    births = birth_rates(schedule, fertility, "fertility" in options.constant)
    if "fertility" not in options.constant:
        last_tfr = options.step * births[:, -1].sum(axis=1)
        schedule.warnings += unreached(schedule, fertility, last_tfr)
    survival, tables = _survival(schedule, mortality, options)
    total = options.net_migration if net_migration is None else net_migration
    assumed = Assumptions(
        step=options.step,
        survival=survival,
        rates=births,
        birth_shares=schedule.birth_shares(options.sex_ratio if sex_ratio is None else sex_ratio),
        migrants=_migrants(schedule, migration, total, migration_pattern, options),
        timing=options.migration_timing or ("end" if options.step == 1 else "even"),
    )
    course = carry_forward(start.people, start.is_open, assumed)
    _check_emigrants(schedule, assumed, course)
    schedule.problems.need_one()
    return _result(Report(schedule, assumed, course, tables), options)


def _result(report: Report, options: Options) -> prodemog.Result:
    data: dict[str, Any] = {
        "population": report.population,
        "final": lambda: report.population(since=-1),
        "life_table": report.life_tables,
    }
    if options.mid_year:
        data["mid_year"] = report.mid_year
    tables: dict[str, Any] = {name: lambda make=make: make().table() for name, make in data.items()}
    tables |= {name: getattr(report, name) for name in ("shares", "pyramids", "pyramid_shares")}
    return prodemog.Result(
        title="Population projection",
        tables={"summary": report.summary(), "periods": report.periods, **tables},
        data=data,
        details=tuple(name for name in tables if name not in ("final", "mid_year")),
        notes=[*report.schedule.notes, *report.schedule.on_dates],
        warnings=report.schedule.warnings,
        charts=report.charts(),
    )


PROJECTION = prodemog.Method(
    name="population",
    title="Project a population by age and sex",
    columns=COLUMNS,
    summary="Project a population by age and sex, in steps of five years or one.",
    description="The cohort-component method. Give PRODEMOG's four files (MF, FE, QPF, QPM) in any "
    "order, or tables of population, fertility and mortality; a year's births and deaths will do "
    "for the rates. --step 1 follows the UN's rules, and splits grouped inputs. --year picks "
    "the starting population, and the inputs are matched by country, period and sex. Births come "
    "from the mean of the women at a period's start and end, which is a reconstruction: the manual "
    "does not give its rule. --table final -o MF.DOC writes the last year as an MF file.",
    source="Petrioli (2000), sections 7.3 and 10.3.",
    inputs=[
        Input("population", Population, "People by age and sex.", takes_missing=True),
        Input(
            "fertility",
            Fertility,
            "Fertility rates for each period, counting births of both sexes.",
            ignores=("year", "sex"),
            takes_missing=True,
        ),
        Input(
            "mortality",
            (SurvivalRatios, LifeTable),
            "Survival ratios, life tables or death rates by period and sex.",
            ignores=("year", "sex"),
            takes_missing=True,
        ),
        Input(
            "migration",
            Migration,
            "Net migrants by age and sex, for each year or period.",
            required=False,
            ignores=("year", "sex"),
            takes_missing=True,
        ),
        Input("sex_ratio", SexRatios, "Sex ratios at birth.", required=False, flag_only=True),
        Input(
            "net_migration",
            MigrationTotals,
            "Net migrants by year.",
            required=False,
            flag_only=True,
        ),
        Input(
            "migration_pattern",
            PATTERN,
            "The ages and sexes of --net-migration. The default is a Rogers-Castro curve.",
            required=False,
            ignores=("year", "sex"),
        ),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example(
        "sample:synthetic-population", "sample:synthetic-fertility", "sample:synthetic-mortality"
    ),
    replayed_with=lambda stored: {"yearly_rates": stored.options.get("yearly_rates", "first")},
    menu="Population and projections",
    subject="Population projection",
    program="PROJECT",
)
