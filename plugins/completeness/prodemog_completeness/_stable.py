"""`fit stable`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Chart, Input, LifeTable, Meaning, Population, Problems, option

from ._counts import CensusWithDeaths, by_five_years, within


@attrs.frozen
class Options:
    ages: tuple[int, int] = option(
        (5, 60),
        help="The first ages of the youngest and the oldest five-year group in the fit.",
        low=0, high=100, metavar="FROM:TO",
    )  # fmt: skip


def _run(
    census: Population | CensusWithDeaths, mortality: LifeTable, options: Options
) -> prodemog.Result:
    if isinstance(census, CensusWithDeaths):
        census = Population(
            ages=census.starts,
            values=census.count,
            open_ended=np.isinf(census.ends[-1]),
            labels=census.labels,
            origins=census.origins,
        )
    if census.ages[0] != 0:
        raise prodemog.ProdemogError(f"The census in {census.source} must start at age 0.")
    matches = prodemog.match_series(census.labels, mortality)
    problems = Problems(census.labels, matches.problems)
    problems.add(census.problems().astype(bool), census.problems())
    problems.need_one()
    ends = census.ages[census.lengths - 1]
    tables = by_five_years(mortality, np.inf).take(matches.rows)
    last = tables.ages[tables.open_group, None]
    open_ages = np.minimum(ends // 5 * 5, last[:, 0])
    ages, counts = prodemog.regrouped(census, 5, open_ages)
    lived, closed = tables.Lx[:, : len(ages)], ages < open_ages[:, None]

    used = within(ages, options.ages, "--ages") & closed & (counts > 0) & (lived > 0)
    line = prodemog.fit_lines(ages + 2.5, np.where(used, np.log(counts / lived), np.nan))
    problems.add(line.points < 3, "fewer than three closed age groups lie within --ages")
    # The table's own groups, where it has them, spread a census's open group over its ages.
    middles = tables.ages + np.where(tables.closed, 2.5, tables.ex)
    births = np.exp(line.intercept)[:, None]
    years = np.where(tables.closed, tables.Lx, tables.Tx * (tables.ages == last))
    stable = births * years * np.exp(line.slope[:, None] * middles)
    above = np.where(census.open_ended[:, None], stable[:, ::-1].cumsum(axis=1)[:, ::-1], np.nan)
    stable = np.where(closed, stable[:, : len(ages)], above[:, : len(ages)])
    warnings = list(matches.warnings)
    if not census.open_ended[problems.ok].all():
        warnings.append("A census has no open age group, so its birth rate is too high.")
    if ((line.slope > 0.03) | (line.slope < -0.05))[problems.ok].any():
        warnings.append("A growth rate is outside -3% to 5%: that population is far from stable.")
    own = (ages <= open_ages[:, None]) & problems.ok[:, None]
    by_age = census.labels.expand(
        age=ages, observed=counts, theoretical=stable, ratio=counts / stable, used=used
    )
    summary = problems.summary(
        r=-line.slope, birth_rate=tables.radix * births[:, 0] / counts.sum(axis=1), rr=line.rr
    )
    shown = {"used": "used", "x_label": "First age of the group"}
    return prodemog.Result(
        tables={"summary": summary, "ages": by_age.take(own.ravel())},
        notes=["This is a reconstruction: Bocaz names the comparison, and gives no formula."],
        warnings=warnings,
        charts=[
            Chart.of_fit("ages", "Population by age", "stable", y_label="People", **shown),
            Chart.of_fit(
                "ages", "Census over stable population", name="ratios", points=("ratio",),
                lines=(), level=1, y_label="Ratio", **shown,
            ),
        ],
    )  # fmt: skip


STABLE = prodemog.Method(
    name="stable",
    title="Compare a census with a stable population",
    summary="Fit a stable population to a census, given its life table: growth and birth rates.",
    description="ln(count/Lx) is fitted as a line in age, whose slope is -r. The ratios by age "
    "show omission and age misreporting, if fertility and mortality have long been constant and "
    "migration slight. This is a reconstruction.",
    source="Bocaz (1975), section 1.",
    columns={
        "r": Meaning("Growth rate of the stable population", "per year"),
        "birth_rate": Meaning("Stable births over the census total", "births per person-year"),
        "observed": Meaning("Census count", "people"),
        "theoretical": Meaning("Stable population", "people"),
        "ratio": Meaning("Census over stable population", "ratio"),
    },
    inputs=[
        Input(
            "census", (Population, CensusWithDeaths), "The population by age.", takes_missing=True
        ),
        Input("mortality", LifeTable, "Its life table.", takes_missing=True),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-stable-census", "sample:synthetic-stable-mortality"),
    menu="Population and projections",
    subject="Census quality and smoothing",
)
