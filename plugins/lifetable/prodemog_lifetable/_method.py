"""`fit life-table`: every column of a life table, from any one of them."""

from typing import Any, Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, ProdemogError, option

_RULES = {
    "greville": "Coale and Demeny's values under age 5, and Greville's formula above",
    "coale-demeny": "Coale and Demeny's values for infants (and a group 1-4), mid-interval above",
    "mid-interval": "the middle of each age group",
    "constant-hazard": "a constant hazard within each age group",
}
# An ax that the table took over differs from the one given by rounding at most.
_SAME_AX = 0.01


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


def _regrouped(tables: LifeTable, options: Options) -> LifeTable:
    ages = tables.ages
    if options.open_age is not None and not ages[0] < options.open_age <= ages[-1]:
        raise ProdemogError(
            f"--open-age {options.open_age} is past the table's last age, {ages[-1]:g}. "
            "To carry a table on to age 105, use `prodemog fit ltpa`."
            if options.open_age > ages[-1]
            else f"--open-age must be above the table's first age, {ages[0]:g}."
        )
    if options.abridged:
        ages = tables.abridged().ages
    if options.open_age is not None:
        ages = np.append(ages[ages < options.open_age], options.open_age)
    return tables if np.array_equal(ages, tables.ages) else tables.at_ages(ages)


def _indicators(tables: LifeTable) -> dict[str, Any]:
    ages = tables.ages.tolist()
    if ages[0] > 0:
        return {"e0": np.nan, "first_age": np.full(len(tables), ages[0]), "ex": tables.ex[:, 0]}
    dead = 1 - tables.lx / tables.radix
    wanted = (("q0", dead, 1), ("q0_5", dead, 5), ("e65", tables.ex, 65))
    found = {name: column[:, ages.index(age)] for name, column, age in wanted if age in ages}
    return {"e0": tables.e0, **found}


def _ax_notes(tables: LifeTable) -> list[str]:
    """Where the years lived by those who die came from."""
    if tables.basis == "Lx":
        return []
    rule = f"the {tables.rule_in_use} rule: {_RULES[tables.rule_in_use]}."
    given = None if tables.given_ax is None else tables.given_ax[:, :-1]
    if given is None or np.isnan(given).all():
        notes = [f"ax follows {rule}"]
    elif np.isnan(given).any() or (np.abs(given - tables.ax[:, :-1]) > _SAME_AX).any():
        return [f"ax is as given. Where it is absent, or too high for its rate, it follows {rule}"]
    else:
        return ["ax is as given."]
    if tables.ages[0] == 0 and tables.rule_in_use in ("greville", "coale-demeny"):
        if tables.ages[1] > 1:
            notes.append(f"There is no age 1, so ax under age {tables.ages[1]:g} is approximate.")
        elif tables.label("sex") is None:
            notes.append("With no sex given, Coale and Demeny's values are the mean of both sexes.")
    return notes


def _age_notes(ages: Array) -> list[str]:
    start = f"The table starts with 100000 alive at age {ages[0]:g}, so it has no e0. "
    return [f"{start if ages[0] else ''}The last group, {ages[-1]:g}+, is open."]


def _run(tables: LifeTable, options: Options) -> prodemog.Result:
    given = tables.with_rule(options.ax) if options.ax else tables
    built = _regrouped(given, options)
    ages = built.ages
    complete = ~built.missing().any(axis=1) & ~given.missing()[:, given.ages < ages[-1]].any(axis=1)
    problems = prodemog.Problems(built.labels)
    problems.add(~complete, given.problems())
    problems.need_one()
    computed = built if complete.all() else built.take(complete)
    return prodemog.Result(
        title="Life table",
        tables={"summary": problems.summary(**_indicators(built)), "life_table": computed.table},
        data={"life_table": computed},
        main="life_table",
        notes=[*built.notes, *_ax_notes(given), *_age_notes(ages)],
        warnings=given.warnings or built.warnings,
        charts=[LifeTable.chart("lx"), LifeTable.chart("mx"), LifeTable.chart("ex")],
    )


LIFE_TABLE = prodemog.Method(
    name="life-table",
    title="Build a life table",
    columns={"first_age": ("Age at which the table starts", "years")},
    summary="A full life table from lx, qx, mx, or deaths and exposures.",
    description="Single-year or abridged, with the last age group open. The summary gives life "
    "expectancy at birth and at 65, and the probability of dying before age 1 (q0) and before "
    "age 5 (q0_5).",
    source="Preston, Heuveline and Guillot (2001), chapter 3.",
    inputs=[prodemog.Input("tables", LifeTable, "Mortality by age.", takes_missing=True)],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-males-1950-53"),
    menu="Mortality",
)
