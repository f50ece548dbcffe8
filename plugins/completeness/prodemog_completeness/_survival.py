"""`assess census-survival`."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Chart, Input, LifeTable, Meaning, Problems, Table, option
from prodemog_model_tables import fail_at

from ._counts import Grouped, TwoCensuses, by_five_years

# Both are lines, so that among many series it is the censuses that are drawn.
_RATIOS = Chart(
    name="cohorts", title="Census survival ratios", table="cohorts", x="age", level=1,
    lines=("observed", "theoretical"), legend={"observed": "censuses", "theoretical": "life table"},
    x_label="First age of the group at the first census", y_label="Share surviving",
)  # fmt: skip
_QUOTIENTS = attrs.evolve(
    _RATIOS, name="quotients", title="Census survival over the life table's", lines=("quotient",),
    legend={}, y_label="Quotient",
)  # fmt: skip


@attrs.frozen
class Options:
    interval: Literal[5, 10] = option(help="The years between the censuses.")


def _alternatives(censuses: TwoCensuses, tables: LifeTable) -> list[str]:
    """The labels that tell apart life tables which would serve for the same census."""
    roles = (role for role in ("country", "year") if censuses.label_name(role))
    shared = {tables.label_name(name) for name in (*censuses.labels.columns, *roles)}
    varying = tables.labels.without(*tables.labels.shared_labels()).columns
    alternatives = [name for name in varying if name not in shared]
    # A country's code beside its name offers no choice.
    deciding = [name for name in varying if name in shared]
    return alternatives if len(tables.labels.groups(deciding)) < len(tables) else []


def _pairs(censuses: TwoCensuses, tables: LifeTable) -> tuple[Table, Table, list[str]]:
    """Each census with each of its life tables: their labels; their rows; and warnings."""
    labels, rows, warnings = [], [], list[str]()
    numbered = tables.labels.beside(row=np.arange(len(tables)))
    for choice, group in numbered.groups(_alternatives(censuses, tables)):
        matches = prodemog.match_series(censuses.labels, tables.take(group["row"]))
        labels.append(censuses.labels.beside(**choice).as_labels())
        table = group["row"][matches.rows]
        census = np.arange(len(censuses))
        rows.append(Table({"census": census, "table": table, "problem": matches.problems}))
        warnings += matches.warnings
    pairs = Table.stack(rows)
    served = np.isin(pairs["census"], pairs["census"][~pairs["problem"].astype(bool)])
    kept = np.flatnonzero(~(served & pairs["problem"].astype(bool)))
    order = kept[pairs["census"][kept].argsort(kind="stable")]
    return Table.stack(labels).take(order), pairs.take(order), warnings


def _ranges(cohorts: Table, labels: Table) -> Table:
    """The lowest and highest reference values that the life tables give."""
    groups = cohorts.groups([*labels.columns, "age"])
    keys = Table({name: [key[name] for key, _ in groups] for name in groups[0][0]}, labels.columns)
    return keys.beside(**{
        f"{name}_{end}": [pick(rows[name]) for _, rows in groups]
        for name in ("forward", "backward")
        for end, pick in (("lowest", np.min), ("highest", np.max))
    })  # fmt: skip


def _run(censuses: TwoCensuses, mortality: LifeTable, options: Options) -> prodemog.Result:
    groups, step = Grouped.of(censuses, ("count1", "count2")), options.interval // 5
    labels, pairs, warnings = _pairs(censuses, mortality)
    problems, rows = Problems(labels, groups.problems.reasons[pairs["census"]]), pairs["census"]
    problems.add(pairs["problem"].astype(bool), pairs["problem"])
    problems.need_one()
    tables = by_five_years(mortality, groups.ages[-1])
    size = len(tables.ages) - 1
    first, second = (groups.columns[name][rows, :size] for name in ("count1", "count2"))
    ages, first, second = groups.ages[:size][:-step], first[:, :-step], second[:, step:]
    lived, closed = tables.Lx[pairs["table"], :size], groups.closed[rows, step:size]
    observed, theoretical = second / first, lived[:, step:] / lived[:, :-step]
    quotient = np.where(closed & (first > 0) & (theoretical > 0), observed / theoretical, np.nan)
    problems.add(np.isnan(quotient).all(axis=1), "no cohort is in a closed group at both censuses")
    fail_at(problems, (first == 0) & (second > 0) & closed, ages, "the cohort aged {} starts empty")
    problems.need_one()

    cohorts = labels.expand(
        age=ages, observed=observed, theoretical=theoretical, quotient=quotient,
        forward=first * theoretical, backward=second / theoretical,
    ).take((~np.isnan(quotient) & problems.ok[:, None]).ravel())  # fmt: skip
    median = problems.spread(np.nanmedian(quotient[problems.ok], axis=1))
    if (np.abs(median - 1) > 0.2).any():
        warnings.append("A median quotient is over 20% from 1. Check --interval, and the units.")
    above_one = np.where(problems.ok, ((observed > 1) & closed).sum(axis=1), 0)
    if (above_one > closed.sum(axis=1) / 2).any():
        warnings.append(
            "Most cohorts are larger at the second census than at the first. Unless immigration "
            "or better coverage explains that, check --interval and the order of the censuses."
        )
    results = {
        "summary": problems.summary(quotient=median, above_one=above_one),
        "cohorts": cohorts,
    }
    if len(labels) > len(censuses):
        results["ranges"] = _ranges(cohorts, censuses.labels)
    return prodemog.Result(
        tables=results,
        main="cohorts",
        notes=["This is a reconstruction. The choice among reference values is left to judgement."],
        warnings=warnings,
        charts=[_RATIOS, _QUOTIENTS],
    )


CENSUS_SURVIVAL = prodemog.Method(
    name="census-survival",
    title="Check two censuses against a life table",
    summary="Compare cohorts' survival between two censuses with a life table's.",
    description="A quotient away from 1 shows a change in coverage, age misreporting or migration. "
    "Somoza's reference values carry each census to the other's date, and several life tables "
    "give a range of them. This is a reconstruction.",
    source="Bocaz (1975), section 1.",
    columns={
        "age": Meaning("First age of the cohort's group at the first census", "years", "axis"),
        "observed": Meaning("Census survival ratio", "ratio"),
        "theoretical": Meaning("The life table's survival ratio", "proportion"),
        "quotient": Meaning("Census survival ratio over the life table's", "ratio"),
        "summary.quotient": Meaning("Median of the cohorts' quotients", "ratio"),
        "above_one": Meaning("Census survival ratios above 1", "cohorts"),
        "forward": Meaning("The cohort at the second census, from the first", "people"),
        "backward": Meaning("The cohort at the first census, from the second", "people"),
        **{
            f"{name}_{end}": Meaning(f"The {end} {name} value of any life table", "people")
            for name in ("forward", "backward")
            for end in ("lowest", "highest")
        },
    },
    inputs=[
        Input("censuses", TwoCensuses, "`count1` and `count2` by age.", takes_missing=True),
        Input("mortality", LifeTable, "One life table for each, or several.", takes_missing=True),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example(
        "sample:synthetic-two-censuses", "sample:synthetic-stable-mortality", interval=10
    ),
    menu="Population and projections",
    subject="Census quality and smoothing",
)
