"""`project mortality`."""

from typing import Literal

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, ProdemogError, Selection, Table, option

from . import _mortality_paths as paths
from . import _timeline as timeline
from ._columns import MORTALITY_COLUMNS

_YEARS_TO_LIMIT = 100
# Above this age few are alive, and their logits would sway Brass's line.
_LAST_AGE_IN_LINE = 85
_LARGEST_A = 5.0
_SAME_TABLE = np.array([0.0, 1.0])[:, None, None]


@attrs.frozen
class Options:
    method: Literal["limit", "brass", "markov", "gompertz", "logistic"] = option(
        "limit",
        help="Move each table's logits towards a limit table; or carry on the trend of Brass's "
        "two parameters in a run of tables (with --e0, move a alone to that target). The "
        "other three are the reconstructions of `project mortality-trend`.",
    )
    periods: int = timeline.periods_option(15)
    start_year: int | None = timeline.start_year_option()
    limit_year: int | None = option(
        None,
        help=f"For limit: when it is reached; by default {_YEARS_TO_LIMIT} years after the start.",
        low=1000, high=9999, metavar="YEAR",
    )  # fmt: skip
    e0: tuple[float, ...] | None = option(
        None,
        help="The life expectancy of the last row. Two numbers are for females and males.",
        low=1, high=120, metavar="YEARS[,YEARS]",
    )  # fmt: skip
    base: Selection | None = prodemog.base_option("For limit: a table in place of Bocaz's.")


@attrs.frozen(eq=False, kw_only=True)
class _Path:
    """The logits ahead of each table (series × rows × ages), and figures by row."""

    title: str
    years: NDArray[np.int_]
    logits: Array
    figures: dict[str, Array]
    problems: prodemog.Problems
    notes: list[str]
    tables: dict[str, Table] = attrs.field(factory=dict)


def _sexes(tables: LifeTable) -> NDArray[np.str_]:
    labels = tables.label("sex")
    return np.full(len(tables), "both") if labels is None else labels.astype(str)


def _limits(
    tables: LifeTable, ages: Array, base: Selection | None, file: LifeTable | None
) -> Array:
    sexes, limits = _sexes(tables), np.empty((len(tables), len(ages) - 1))
    for sex in np.unique(sexes):
        if not base and file is None:
            limits[sexes == sex] = paths.limit_logits(sex, ages)
            continue
        limit = prodemog.pick_base(tables.take(sexes == sex), base, file)
        if {sex, _sexes(limit)[0]} == {"female", "male"}:
            raise ProdemogError(
                f"The base, {limit.name(0)}, is not for {sex}s. Give a base for each sex, or "
                "select one with --sex."
            )
        limits[sexes == sex] = paths.logits_of(limit, ages)
    return limits


def _targets(tables: LifeTable, e0: tuple[float, ...]) -> Array:
    sexes = _sexes(tables)
    if len(e0) > 2 or (len(e0) == 2 and not np.isin(sexes, ["female", "male"]).all()):
        raise ProdemogError("--e0 takes one number, or two where the tables are by sex: 80,75.")
    return np.where(sexes == "male", e0[-1], e0[0])


def _to_limit(tables: LifeTable, ages: Array, file: LifeTable | None, options: Options) -> _Path:
    if options.e0 and options.limit_year:
        raise ProdemogError("--e0 and --limit-year both set the pace. Give one of them.")
    years = timeline.timeline(tables, options.start_year, options.periods)
    start, limit = paths.logits_of(tables, ages), _limits(tables, ages, options.base, file)

    def e0_at(share: Array) -> Array:
        return paths.life_tables(start + share[:, None] * (limit - start), ages, tables.labels).e0

    none_of_it = np.zeros(len(tables))
    lowest, highest = e0_at(none_of_it), e0_at(np.ones(len(tables)))
    problems, elapsed, notes = timeline.series_problems(tables), years - years[:, :1], []
    problems.add(
        lowest > highest,
        lambda row: (
            f"the life expectancy of {lowest[row]:.2f} is already above the limit's "
            f"{highest[row]:.2f}; use --method brass with a target --e0, or a --base-file"
        ),
    )
    if options.e0:
        target = _targets(tables, options.e0)
        share = prodemog.find_root(lambda share: e0_at(share) - target, none_of_it, 1, clip=True)
        shares = share[:, None] * elapsed / elapsed[:, -1:]
        problems.add(
            (target < lowest) | (target > highest),
            lambda row: (
                f"--e0 must lie between the table's {lowest[row]:.2f} and the limit's "
                f"{highest[row]:.2f}; --method brass has no such limit"
            ),
        )
    else:
        span = options.limit_year - years[:, :1] if options.limit_year else _YEARS_TO_LIMIT
        shares = np.minimum(elapsed / span, 1)
        late = (options.limit_year or np.inf) <= years[:, 0]
        problems.add(late, "the start is not before --limit-year")
        if not options.limit_year:
            notes.append(
                f"The limit is reached {_YEARS_TO_LIMIT} years after the start; --limit-year or "
                "--e0 sets another pace."
            )
    if not options.base and file is None and not np.isin(_sexes(tables), ["female", "male"]).all():
        notes.append("A table that is not of one sex moves to a mixture of the two limit tables.")
    if (limit < start)[problems.ok].any():
        notes.append("At some ages the limit has fewer survivors than the start, so they fall.")
    return _Path(
        title="towards a limit table",
        years=years,
        logits=start[:, None] + shares[:, :, None] * (limit - start)[:, None],
        figures={"share_of_limit": shares},
        problems=problems,
        notes=notes,
    )


def _by_level(tables: LifeTable, ages: Array, e0: tuple[float, ...], options: Options) -> _Path:
    years = timeline.timeline(tables, options.start_year, options.periods)
    start, target = paths.logits_of(tables, ages), _targets(tables, e0)

    def excess(a: Array) -> Array:
        return paths.life_tables(start - a[:, None], ages, tables.labels).e0 - target

    last = prodemog.find_root(excess, np.full(len(tables), -_LARGEST_A), _LARGEST_A)
    problems = timeline.series_problems(tables)
    problems.add(np.isnan(last), "--e0 is out of reach of this table's shape")
    a = np.linspace(0, last, options.periods + 1, axis=1)
    return _Path(
        title="by Brass's level, to a life expectancy",
        years=years,
        logits=start[:, None] - a[:, :, None],
        figures={"a": a},
        problems=problems,
        notes=["a is added to ln(Q/P) at every age. Brass's alpha is a/2."],
    )


def _by_trend(tables: LifeTable, ages: Array, options: Options) -> _Path:
    dates = timeline.years_of(tables, "A trend needs a column `year` with the year of each table.")
    logits, ends = paths.logits_of(tables, ages), tables.ages[tables.open_group]
    numbered = timeline.undated(tables).beside(row=np.arange(len(tables)))
    runs = [rows["row"] for _, rows in numbered.take(dates.argsort(kind="stable")).groups()]
    runs.sort(key=min)
    observed, per_year = np.empty((2, len(tables))), np.empty((2, len(runs)))
    for place, run in enumerate(runs):
        in_line = ages[1:] <= min(_LAST_AGE_IN_LINE, *ends[run])
        observed[:, run], per_year[:, place] = paths.brass_trend(
            logits[run][:, in_line], dates[run].astype(float)
        )
    latest = np.array([run[-1] for run in runs])
    starts = tables.take(latest)
    years = timeline.timeline(starts, options.start_year, options.periods)
    elapsed = years - dates[latest, None]
    a, b = _SAME_TABLE + per_year[:, :, None] * elapsed
    problems = timeline.series_problems(starts)
    problems.add(np.isnan(b).any(axis=1), "a trend needs tables of two years or more, or give --e0")
    problems.add((b <= 0).any(axis=1), "the trend takes b to 0; give fewer --periods")
    return _Path(
        title="by the trend of Brass's parameters",
        years=years,
        logits=b[:, :, None] * logits[latest, None] - a[:, :, None],
        figures={"a": a, "b": b},
        problems=problems,
        notes=["a and b link each table to the latest one, on ln(Q/P). Brass's alpha is a/2."],
        tables={"observed": tables.labels.beside(e0=tables.e0, a=observed[0], b=observed[1])},
    )


def _run(tables: LifeTable, base_file: LifeTable | None, options: Options) -> prodemog.Result:
    tables.need_birth("A projection")
    if options.method not in ("limit", "brass"):
        if options.e0 or options.start_year:
            raise ProdemogError("--e0 and --start-year are for --method limit or brass.")
        return prodemog.project(
            "mortality-trend", tables, base_file=base_file, method=options.method,
            periods=options.periods, limit_year=options.limit_year, base=options.base,
        )  # fmt: skip
    ages = paths.ages_for(tables)
    if options.method == "limit":
        path = _to_limit(tables, ages, base_file, options)
    elif options.limit_year or options.base or base_file is not None:
        raise ProdemogError("--limit-year and a base are for --method limit. Leave them out.")
    elif options.e0:
        path = _by_level(tables, ages, options.e0, options)
    else:
        path = _by_trend(tables, ages, options)
    series, usable = path.problems.labels, path.problems.ok
    labels = timeline.row_labels(path.problems, path.years)
    ahead = paths.life_tables(path.logits[usable].reshape(len(labels), -1), ages, labels)
    ratios = ahead.survival_ratios()
    figures = {name: values[usable].ravel() for name, values in path.figures.items()}
    summary = labels.beside(e0=ahead.e0, q0=ratios.q0, **figures)
    notes = list(path.notes)
    if (ends := np.unique(tables.ages[tables.open_group]))[0] < paths.OPEN_AGE:
        start = f"age {ends[0]:g}" if len(ends) == 1 else "each table's open age"
        notes.append(
            f"Survivors from {start} to {paths.OPEN_AGE} follow a Gompertz law that keeps the "
            "open group's life expectancy."
        )
    if 1 not in ages:
        notes.append("The life tables have no age 1, so q0 is estimated from ages 0-4.")
    return prodemog.Result(
        title=f"Mortality projected {path.title}",
        tables={
            "summary": path.problems.below(summary),
            **path.tables,
            "survival": ratios.table,
            "life_table": ahead.table,
        },
        data={"survival": ratios, "life_table": ahead},
        main="survival",
        notes=notes,
        warnings=tables.warnings,
        charts=[
            timeline.course_chart(series, "e0", "Projected life expectancy at birth", "Years"),
            LifeTable.chart("lx", title="Projected survivors"),
        ],
    )


MORTALITY = prodemog.Method(
    name="mortality",
    title="Carry life tables ahead to a limit or a target",
    columns=MORTALITY_COLUMNS,
    summary="Carry life tables ahead in five-year steps, to a limit table or along their trend.",
    description=(
        "The table `survival` feeds `project population`, as CSV or as a QP file (--format legacy "
        "--table survival). Bocaz's limit tables have life expectancies of about 78 for females "
        "and 77 for males, which many countries have passed. The paper sets no pace, and does not "
        "say how to fit Brass's trend: both are a reconstruction."
    ),
    source="Bocaz (1975), sections 1 and 2.2.",
    inputs=[
        prodemog.Input("tables", LifeTable, "The life tables to start from."),
        prodemog.base_input(LifeTable),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-females", year=1970, e0=78, periods=6),
    menu="Population and projections",
    subject="Forecasting mortality",
)
