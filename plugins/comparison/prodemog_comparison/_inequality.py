"""`assess inequality`."""

from collections import defaultdict

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, LifeTable, Meaning
from prodemog_ltan import single_years

from ._ages import batches, by_age, from_age_option, on_ages, open_ages, padded, starting
from ._lifespans import INDICES, age_at, open_group_warnings

_HIGH_ENOUGH = 100


@attrs.frozen
class Options:
    from_age: int | None = from_age_option("Count only those who reach this age, such as 10.")


def _warnings(
    tables: LifeTable, summary: prodemog.Table, rough: bool, open_shares: Array
) -> list[str]:
    opens, ok, found = open_ages(tables), ~summary["problem"].astype(bool), list(tables.warnings)
    if (low := ok & (opens < _HIGH_ENOUGH)).any():
        which = "The table is" if len(tables) == 1 else f"{low.sum()} of {len(tables)} tables are"
        quartile = " and hides a quartile" * bool(np.isnan(summary["iqr"][low]).any())
        found.append(
            f"{which} open from age {opens[low].max():g}{' or less' * bool(np.ptp(opens[low]))}. "
            f"All deaths in that group fall at one age, which biases the indices{quartile}. "
            "Carry the tables on first, with `prodemog fit ltpa`."
        )
    else:
        found += open_group_warnings(open_shares, summary["from_age"][ok][0])
    if rough:
        found.append(
            "The tables are abridged and do not start at birth, so they cannot be split into "
            "single years. All deaths in a group fall at one age, which biases the indices."
        )
    return found


def _run(tables: LifeTable, options: Options) -> prodemog.Result:
    abridged = bool(np.diff(tables.ages).max() > 1)
    split = abridged and tables.ages[0] == 0
    all_ages = np.arange(tables.ages[-1] + 1) if split else tables.ages
    ages, opens = starting(all_ages, options.from_age, tables.source), open_ages(tables)
    problems = prodemog.Problems(tables.labels)
    problems.add(opens <= ages[0], f"its open age is not above {ages[0]:g}")
    problems.add(tables.lx[:, tables.ages <= ages[0]][:, -1] == 0, f"nobody reaches {ages[0]:g}")
    problems.need_one()
    figures: dict[str, Array] = defaultdict(lambda: np.full(len(tables), np.nan))
    shares, open_shares = padded(len(tables), len(ages)), np.zeros(len(tables))
    for rows, reached in batches(tables.ages, opens, problems.ok, "Measuring"):
        own = on_ages(tables.take(rows), reached)
        own = single_years(own) if split else own
        own = on_ages(own, own.ages[own.ages >= ages[0]])
        figures["ex"][rows] = own.ex[:, 0]
        for name, index in INDICES.items():
            figures[name][rows] = index(own)
        figures["iqr"][rows] = age_at(own, 0.75) - age_at(own, 0.25)
        figures["median"][rows] = age_at(own, 0.5)
        open_shares[rows] = own.lx[:, -1] / own.radix
        shares[rows, : len(own.ages) - 1] = own.dx[:, :-1] / own.radix / np.diff(own.ages)
    summary = problems.summary(**figures, from_age=np.full(len(tables), ages[0]))
    notes = []
    if ages[0]:
        notes.append(
            f"The figures are of those who reach age {ages[0]:g}. Entropy, Gini and Theil are "
            "ratios to the years left to live, not to the age at death."
        )
    if split:
        notes.append("The tables are split into single years, as by `fit ltan`.")
    charts = [
        Chart.of_lines(
            "deaths", "Ages at death", "Share of deaths in each year of age", "share", level=0
        ),
        Chart(
            name="disparity", title="Life disparity and life expectancy", table="summary", x="ex",
            points=("e_dagger",), by=(), x_label=f"Life expectancy at age {ages[0]:g}",
            y_label="e†, years",
        ),
    ]  # fmt: skip
    return prodemog.Result(
        tables={
            "summary": summary,
            "deaths": lambda: by_age(tables.labels, ages, ~np.isnan(shares), share=shares),
        },
        details=("deaths",),
        notes=notes,
        warnings=_warnings(tables, summary, abridged and not split, open_shares),
        charts=charts if len(tables) > 2 else charts[:1],
    )


INEQUALITY = prodemog.Method(
    name="inequality",
    title="Inequality in length of life",
    summary="Measure how much ages at death vary: SD, e†, entropy, Gini, Theil and the IQR.",
    description="From life tables or death rates. Abridged tables are first split into single "
    "years. To see which ages make two tables differ, use `link decomposition --index`.",
    source="van Raalte and Caswell (2013); Vaupel and Canudas-Romo (2003) for e†.",
    columns={
        "ex": Meaning("Life expectancy at the first age counted", "years"),
        "sd": Meaning("Standard deviation of age at death", "years"),
        "e_dagger": Meaning("Life disparity e†: mean life expectancy lost at death", "years"),
        "entropy": Meaning("Life-table entropy, Keyfitz's H: e† over life expectancy"),
        "gini": Meaning("Gini coefficient of the years left to live"),
        "theil": Meaning("Theil index of the years left to live"),
        "iqr": Meaning("Interquartile range of age at death", "years"),
        "median": Meaning("Median age at death", "years"),
        "share": Meaning("Share of the deaths in one year of age", "proportion"),
    },
    inputs=[prodemog.Input("tables", LifeTable, "Life tables or death rates.")],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-deaths-by-year", year=2020),
    menu="Mortality",
    subject="Comparing mortality",
)
