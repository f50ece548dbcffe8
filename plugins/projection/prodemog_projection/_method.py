"""`project population`."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import (
    Fertility,
    Input,
    LifeTable,
    Migration,
    Population,
    ProdemogError,
    SexRatios,
    SurvivalRatios,
    option,
)

from ._columns import COLUMNS
from ._components import Assumptions, Course, carry_forward
from ._report import Report
from ._schedule import Schedule, evident_year
from ._start import start_of
from ._survival import Survival

# Populations times periods. Far above real use, and within a few gigabytes of memory.
_MOST_STEPS = 1_000_000


@attrs.frozen
class Options:
    periods: int = option(
        15, help="How many five-year periods to project.", low=1, high=prodemog.MAX_PERIODS
    )
    start_year: int | None = option(
        None,
        help="The year of a population whose file gives none.",
        low=1000,
        high=9999,
        metavar="YEAR",
    )
    sex_ratio: float = option(
        1.05,
        help="Male births per female birth: a number, or a file with one for each series.",
        metavar="NUMBER|FILE", low=0, high=2,
    )  # fmt: skip
    constant: tuple[Literal["mortality", "fertility"], ...] = option(
        (),
        help="Hold mortality, fertility or both as they are in the starting year.",
        metavar="mortality,fertility",
    )


def _fail_absurd(course: Course, schedule: Schedule) -> None:
    def overdrawn(row: int) -> str:
        period, sex, age = np.argwhere(course.overdrawn[row])[0]
        return (
            f"more {schedule.start.sexes[sex]}s of the age group from {schedule.start.ages[age]} "
            f"emigrate in the period from {schedule.years[row, period]} than there are; "
            "check that migrants and population are in the same unit"
        )

    problems, finite = schedule.problems, np.isfinite(course.people).all(axis=(1, 2, 3))
    problems.add(course.overdrawn.any(axis=(1, 2, 3)), overdrawn)
    problems.add(~course.people[:, 0].any(axis=(1, 2)), "nobody is counted at the start")
    problems.add(~finite, "the numbers grow beyond all bounds")


def _run(
    population: Population,
    fertility: Fertility,
    mortality: SurvivalRatios | LifeTable,
    migration: Migration | None,
    sex_ratio: SexRatios | None,
    options: Options,
) -> prodemog.Result:
    survival = Survival.of(mortality)
    start = start_of(population, survival.oldest)
    if len(start.labels) * options.periods > _MOST_STEPS:
        raise ProdemogError(
            f"{len(start.labels):,} populations over {options.periods} periods are too many at "
            "once. Select some, or lower --periods."
        )
    year = options.start_year
    if start.years is None and year is None:
        year = evident_year({"fertility": fertility, "mortality": mortality}, options.constant)
    schedule = Schedule(start, options.periods, year)
    rates = schedule.rates(fertility, constant="fertility" in options.constant)
    rows = schedule.rows(
        mortality, "mortality", constant="mortality" in options.constant, by_sex=True
    )
    assumed = Assumptions(
        ratios=survival.moving(rows, start.open_ages),
        birth_ratios=survival.ratios.births[rows],
        rates=rates,
        birth_shares=schedule.birth_shares(sex_ratio, options.sex_ratio),
        migrants=schedule.migrants(migration),
    )
    course = carry_forward(start.people, start.is_open, assumed)
    _fail_absurd(course, schedule)
    schedule.problems.need_one()
    report = Report(schedule, assumed, course, survival.tables, rows)
    notes = [*schedule.notes]
    if (start.open_ages < survival.oldest).any():
        notes.append("The open group survives as everyone of its age and over does.")
    if isinstance(mortality, SurvivalRatios):
        notes.append("The survival ratios give Lx and e0; the life tables' lx is estimated.")
    return prodemog.Result(
        title="Population projection",
        tables={
            "summary": report.summary(),
            "periods": report.periods,
            "population": lambda: report.population().table(),
            "final": lambda: report.population(since=-1).table(),
            "shares": report.shares,
            "life_table": lambda: report.life_tables().table(),
        },
        data={
            "population": report.population,
            "final": lambda: report.population(since=-1),
            "life_table": report.life_tables,
        },
        notes=notes,
        warnings=[
            *schedule.warnings,
            *(mortality.warnings if isinstance(mortality, LifeTable) else ()),
        ],
        charts=report.charts(),
    )


PROJECTION = prodemog.Method(
    name="population",
    title="Project a population by age and sex",
    columns=COLUMNS,
    summary="Project a population by age and sex, in five-year steps.",
    description="The cohort-component method. Give PRODEMOG's four files (MF, FE, QPF, QPM) in any "
    "order, or tables of population, fertility and mortality. --year picks the starting "
    "population, and the inputs are matched by country, period and sex. Births come from the mean "
    "of the women at the start and the end of a period, which is a reconstruction: the manual "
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
            "Survival ratios, life tables or death rates for each period and sex.",
            ignores=("year", "sex"),
            takes_missing=True,
        ),
        Input(
            "migration",
            Migration,
            "Net migrants over each whole period, by age and sex.",
            required=False,
            ignores=("year", "sex"),
            takes_missing=True,
        ),
        Input("sex_ratio", SexRatios, "Sex ratios at birth.", required=False, flag_only=True),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example(
        "sample:synthetic-population", "sample:synthetic-fertility", "sample:synthetic-mortality"
    ),
    menu="Population and projections",
    program="PROJECT",
)
