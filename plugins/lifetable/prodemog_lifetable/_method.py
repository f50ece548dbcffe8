"""`fit life-table`: every column of a life table, from any one of them."""

from statistics import NormalDist
from typing import Any, Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, Meaning, ProdemogError, Table, option

from . import _notes as notes
from ._closure import close
from ._infants import with_a0
from ._limits import expectancy_errors

# Below this many person-years e0 runs high (Eayres and Williams 2004).
_SMALL_POPULATION = 5000


@attrs.frozen
class Options:
    ax: Literal["greville", "coale-demeny", "mid-interval", "constant-hazard"] | None = option(
        None,
        help="The rule for the years lived by those who die. By default the file's own ax; "
        "without one, greville for abridged tables and coale-demeny for single years.",
    )
    open_age: int | None = option(
        None, help="Gather this age and all above in the open group.", low=1, metavar="AGE"
    )
    abridged: bool = option(False, help="Regroup single years as 0, 1-4, 5-9 and so on.")
    confidence: float | None = option(
        None,
        help="Give Chiang's confidence limits for life expectancy at this level, such as 95. "
        "It needs deaths and exposures.",
        low=50,
        high=99.99,
        metavar="PERCENT",
    )
    a0: Literal["andreev-kingkade"] | None = option(
        None, help="The rule for infants, in place of --ax's: that of the Human Mortality Database."
    )
    close_at: int | None = option(
        None,
        help="Carry the table on to this open age, with Kannisto's law at the oldest ages.",
        low=60,
        high=150,
        metavar="AGE",
    )
    fit_ages: tuple[float, float] | None = option(
        None,
        help="With --close-at: the law is fitted from the first age to below the second, and "
        "replaces the rates from there. By default the last 20 years below 100 or the open age.",
        metavar="FROM:TO",
    )
    coherent: bool = option(
        False, help="With --close-at: give the sexes one slope, so that their rates do not cross."
    )

    def __attrs_post_init__(self) -> None:
        if self.close_at is None and (self.fit_ages or self.coherent):
            raise ProdemogError("--fit-ages and --coherent need --close-at, as in --close-at 110.")
        if self.fit_ages and self.fit_ages[0] >= self.fit_ages[1]:
            raise ProdemogError("--fit-ages takes the younger age first, as in 80:100.")
        if self.close_at and self.confidence:
            raise ProdemogError(
                "Chiang's limits rest on observed deaths, which --close-at replaces by a law. "
                "Leave out one of --confidence and --close-at; --open-age pools sparse old ages."
            )


def _regrouped(tables: LifeTable, options: Options) -> LifeTable:
    ages, open_age = tables.ages, options.open_age
    if open_age and open_age > ages[-1]:
        raise ProdemogError(
            f"--open-age {open_age} is past the table's last age, {ages[-1]:g}. "
            "To carry it on, use --close-at, or `prodemog fit ltpa`."
        )
    if open_age and open_age <= ages[0]:
        raise ProdemogError(f"--open-age must be above the table's first age, {ages[0]:g}.")
    if options.abridged:
        ages = tables.abridged().ages
    if open_age:
        ages = np.append(ages[ages < open_age], open_age)
    return tables if np.array_equal(ages, tables.ages) else tables.at_ages(ages)


def _indicators(tables: LifeTable) -> dict[str, Any]:
    ages = tables.ages.tolist()
    if ages[0] > 0:
        return {"e0": np.nan, "first_age": np.full(len(tables), ages[0]), "ex": tables.ex[:, 0]}
    dead = 1 - tables.lx / tables.radix
    wanted = (("q0", dead, 1), ("q0_5", dead, 5), ("e65", tables.ex, 65))
    open_ages = tables.ages[tables.open_group]
    found = {
        name: np.where(age <= open_ages, column[:, ages.index(age)], np.nan)
        for name, column, age in wanted
        if age in ages
    }
    return {"e0": tables.e0, **found}


def _limits(tables: LifeTable, confidence: float | None) -> dict[str, Array]:
    """The standard error and the limits of every ex, by the endings of their columns."""
    if confidence is None:
        return {}
    if tables.deaths is None:
        raise ProdemogError(
            f"--confidence needs deaths and exposures by age, but {tables.source} gives "
            f"{tables.basis}, which does not say how many died."
        )
    error = expectancy_errors(tables, tables.deaths)
    reach = NormalDist().inv_cdf(0.5 + confidence / 200) * error
    return {"error": error, "lower": np.maximum(tables.ex - reach, 0), "upper": tables.ex + reach}


def _sampling_warnings(tables: LifeTable, limits: dict[str, Array]) -> list[str]:
    def which(rows: Any) -> str:
        others = f", like {rows.sum() - 1} more," * bool(rows.sum() > 1)
        return "The table" + f" of {tables.name(rows.argmax())}{others}" * (len(tables) > 1)

    warnings = []
    if tables.exposures is not None and tables.ages[0] == 0:
        size = np.nansum(tables.exposures, axis=1)
        if (small := (size > 0) & (size < _SMALL_POPULATION)).any():
            warnings.append(
                f"{which(small)} rests on under {_SMALL_POPULATION:,} person-years, where e0 is "
                "uncertain and runs high. Pool years or areas, or see `prodemog fit topals`."
            )
    if limits and (unknown := np.isnan(limits["error"][:, 0])).any():
        warnings.append(
            f"{which(unknown)} has no confidence limits, since no deaths are counted in its open "
            "group. If the counts take in all ages, give a lower --open-age."
        )
    return warnings


def _long_table(tables: LifeTable, limits: dict[str, Array]) -> Table:
    shown = np.arange(len(tables.ages)) <= tables.open_group[:, None]
    return tables.table().beside(**{f"ex_{end}": each[shown] for end, each in limits.items()})


def _run(tables: LifeTable, options: Options) -> prodemog.Result:
    ruled = tables.with_rule(options.ax) if options.ax else tables
    given = with_a0(ruled) if options.a0 else ruled
    built = _regrouped(given, options)
    problems = prodemog.Problems(built.labels)
    if built.deaths is None:
        problems.add(given.missing()[:, given.ages < built.ages[-1]].any(axis=1), given.problems())
    remarks = ["At age 0, ax is Andreev and Kingkade's."] if options.a0 else []
    law = {}
    if options.close_at:
        closure = close(built, options.close_at, options.fit_ages, options.coherent, problems)
        built, law = closure.tables, {"A": np.exp(closure.level), "B": closure.slope}
        remarks += notes.on_closure(closure, options.coherent)
    problems.add(built.missing().any(axis=1), built.problems())
    problems.need_one()
    computed = built if problems.ok.all() else built.take(problems.ok)
    limits = _limits(computed, options.confidence)
    figures, first = _indicators(built), "ex" if built.ages[0] else "e0"
    ends = {f"{first}_{end}": problems.spread(each[:, 0]) for end, each in limits.items()}
    extrapolated = built.warnings if options.close_at else given.warnings or built.warnings
    return prodemog.Result(
        title="Life table",
        tables={
            "summary": problems.summary(**figures, **ends, **law),
            "life_table": lambda: _long_table(computed, limits),
        },
        data={"life_table": computed},
        main="life_table",
        notes=[
            *built.notes,
            *notes.on_ax(ruled, own_a0=bool(options.a0)),
            *remarks,
            *notes.on_ages(computed),
            *([f"The limits are Chiang's, at {options.confidence:g}%."] if limits else []),
        ],
        warnings=[*extrapolated, *_sampling_warnings(computed, limits)],
        charts=[
            LifeTable.chart("lx"),
            LifeTable.chart("mx"),
            LifeTable.chart("ex", bands=("ex",) if limits else (), legend={"ex": "estimate"}),
        ],
    )


LIFE_TABLE = prodemog.Method(
    name="life-table",
    title="Build a life table",
    columns={
        "first_age": ("Age at which the table starts", "years"),
        "A": Meaning(
            "Kannisto's level: logit nMx = ln A + B x, for a group from x", "", "constant"
        ),
        "B": Meaning("Kannisto's slope: the rise of logit nMx with age", "per year", "constant"),
    },
    summary="A full life table from lx, qx, mx, or deaths and exposures.",
    description="Single-year or abridged, with the last age group open. The summary gives life "
    "expectancy at birth and at 65, and the probability of dying before age 1 (q0) and before "
    "age 5 (q0_5).",
    source="Preston, Heuveline and Guillot (2001), chapter 3; Chiang (1984) and Silcocks, "
    "Jenner and Reza (2001) for the limits; Andreev and Kingkade (2015); Ševčíková and others "
    "(2016) for the coherent closure.",
    inputs=[prodemog.Input("tables", LifeTable, "Mortality by age.", takes_missing=True)],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-males-1950-53"),
    menu="Mortality",
    subject="Life tables",
)
