"""`assess momentum`."""

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Fertility, Input, LifeTable, Population, SexRatios, Table

from ._matrix import stationary_births
from ._options import FERTILITY, MORTALITY, SEX_RATIO, Options
from ._women import Women, women_of

COLUMNS = {
    "momentum": ("Final population over today's, if fertility went to replacement now", "ratio"),
    "momentum_female": ("The same, of females alone", "ratio"),
    "frauenthal": ("Frauenthal's approximation for a stable population, b e0/√NRR", "ratio"),
    "total": ("Population today", "people"),
    "final": ("Final, stationary population", "people"),
    "births": ("Yearly births in the final population", "births"),
    "mean_age": ("Mean age at childbearing in the stationary population", "years"),
    "today": ("Females today, per year of age", "people"),
    "stationary": ("Females in the final population, per year of age", "people"),
    "mid_age": ("Middle of the age group", "years", "axis"),
}


def _males(women: Women, population: Population) -> tuple[Array, Array]:
    """The males today, and the years that they live for each girl born; 0 if none are counted."""
    sexes = population.label("sex")
    if sexes is None or "male" not in sexes.tolist():
        women.notes.append("The population is taken as females alone.")
        return np.zeros(len(women.boys)), np.zeros(len(women.boys))
    matching, boys = women.matching, women.boys
    matching.problems.add(boys == 0, "no boys are born; give --sex-ratio 1.05, or --sex female")
    counts = np.nansum(population.values, axis=1)[matching.rows(population, "male")]
    return counts, boys * women.mortality.e0[matching.rows(women.mortality, "male")]


def _run(
    population: Population,
    fertility: Fertility,
    mortality: LifeTable,
    sex_ratio: SexRatios | None,
    options: Options,
) -> prodemog.Result:
    women = women_of(fertility, mortality, population, sex_ratio, options)
    labels, problems, people = women.matching.labels, women.matching.problems, women.people
    assert people is not None
    males, male_years = _males(women, population)
    females, e0, net = people.sum(axis=1), women.survival.e0[:, 0, 0], women.daughters * women.lived
    problems.add(females == 0, "no females are counted")
    problems.add(~net.any(axis=1), "no daughters are born to women who survive")
    girls, mean_age = stationary_births(people, women.lived, net, women.width)
    nrr, final = net.sum(axis=1), girls * (e0 + male_years)
    summary = problems.summary(
        momentum=final / (females + males),
        momentum_female=girls * e0 / females,
        frauenthal=(people * women.daughters).sum(axis=1) / females * e0 / np.sqrt(nrr),
        total=females + males,
        final=final,
        births=girls * (1 + women.boys * (male_years > 0)),
        nrr=nrr,
        mean_age=mean_age,
    )

    def by_age() -> Table:
        closed = (women.ages < women.open_ages[:, None]) & problems.ok[:, None]
        return labels.expand(
            mid_age=women.ages + women.width / 2,
            today=people / women.width,
            stationary=girls[:, None] * women.lived / women.width,
        ).take(closed.ravel())

    chart = Chart(
        name="ages", title="Females today, and in the end", table="ages", x="mid_age",
        lines=("today", "stationary"), x_label="Age", y_label="Females per year of age", level=0,
        caption="Fertility goes to replacement now, mortality stays, and nobody migrates.",
    )  # fmt: skip
    return prodemog.Result(
        tables={"summary": summary, "ages": by_age},
        notes=women.notes,
        warnings=women.matching.warnings,
        charts=[chart],
    )


MOMENTUM = prodemog.Method(
    name="momentum",
    title="Population momentum",
    columns=COLUMNS,
    summary="Find how much a population would still grow with fertility at replacement.",
    description="The final, stationary population over today's, if all fertility rates were scaled "
    "to an NRR of 1 now, mortality stayed as it is, and nobody migrated. Series are matched by "
    "country and year.",
    source="Preston and Guillot's formula, in Preston, Heuveline and Guillot (2001), chapter 7.",
    inputs=[
        Input("population", Population, "People by age and sex.", takes_missing=True),
        FERTILITY,
        MORTALITY,
        SEX_RATIO,
    ],
    options=Options,
    run=_run,
    example=prodemog.Example(
        "sample:synthetic-population", "sample:synthetic-fertility", "sample:synthetic-mortality"
    ),
    menu="Population and projections",
    subject="Population dynamics",
)
