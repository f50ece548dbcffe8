"""`assess leslie`."""

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Chart, Fertility, Input, LifeTable, Meaning, Population, SexRatios, Table

from ._matrix import Eigen, damping, matrices
from ._options import FERTILITY, MORTALITY, SEX_RATIO, Options
from ._women import women_of

COLUMNS: dict[str, Meaning | tuple[str, ...]] = {
    "lambda": ("Dominant eigenvalue: the stable population's growth in one step", "factor"),
    "r": ("Intrinsic rate of growth, ln λ over the step", "per year"),
    "damping": ("Damping ratio: λ over the next largest modulus; higher settles sooner", "ratio"),
    "step": ("Years in a step, and in an age group", "years", "constant"),
    "distance": (
        "Keyfitz's Δ: share of women who would have to change age to be stable",
        "proportion",
    ),
    "stable_equivalent": ("Stable population with the same reproductive value", "women"),
    "first_row": ("Girls at the end of a step, per woman of this age at its start", "per woman"),
    "survival": ("Share of the age group alive one step later", "proportion"),
    "stable": ("Share of the stable population in the age group", "proportion"),
    "observed": ("Share of the given women in the age group", "proportion"),
    "reproductive_value": ("Reproductive value", "relative to the first age group"),
    "elasticity_fertility": ("Elasticity of λ to the first row's entry", "proportion"),
    "elasticity_survival": ("Elasticity of λ to the survival ratio", "proportion"),
    "matrix.to_age": Meaning("Row: age group at the end of the step", "years", "key"),
    "matrix.from_age": Meaning("Column: age group at its start", "years", "key"),
    "entry": ("Entry of the Leslie matrix", "per woman"),
    "sensitivity": ("Change in λ per change in the entry", ""),
    "elasticity": ("Relative change in λ per relative change in the entry", "proportion"),
}


def _run(
    fertility: Fertility,
    mortality: LifeTable,
    population: Population | None,
    sex_ratio: SexRatios | None,
    options: Options,
) -> prodemog.Result:
    women = women_of(fertility, mortality, population, sex_ratio, options)
    labels, problems, ages = women.matching.labels, women.matching.problems, women.ages
    matrix = problems.blank(matrices(women.assumed(), women.is_open))
    ratios, within = women.survival.ratios[:, 0, 0], ages <= women.open_ages[:, None]
    moving = np.where(ages < women.open_ages[:, None], ratios, 0)
    eigen = Eigen.of(matrix[:, 0], moving, ratios * women.is_open)
    problems.add(np.isnan(eigen.growth), "no daughters are born to women who survive")
    problems.add(
        np.isnan(eigen.stable).any(axis=1),
        "births fall faster than the open age group dies out, so there is no stable population; "
        "give ages up to a higher open group",
    )
    sensitivity = eigen.sensitivities()
    elasticity = sensitivity * matrix / eigen.growth[:, None, None]
    observed, distances = {}, {}
    if women.people is not None:
        observed["observed"] = women.people / women.people.sum(axis=1, keepdims=True)
        worth = (eigen.value * women.people).sum(axis=1) / (eigen.value * eigen.stable).sum(axis=1)
        apart = np.abs(observed["observed"] - eigen.stable).sum(axis=1) / 2
        distances = {"distance": apart, "stable_equivalent": worth}
    shown = within & problems.ok[:, None]

    def by_age() -> Table:
        return labels.expand(
            age=ages,
            first_row=matrix[:, 0],
            survival=ratios,
            stable=eigen.stable,
            **observed,
            reproductive_value=eigen.value,
            elasticity_fertility=elasticity[:, 0],
            elasticity_survival=elasticity[:, 1:].sum(axis=1),
        ).take(shown.ravel())

    def entries() -> Table:
        at = np.nonzero((matrix > 0) & shown[:, None])
        places = labels.take(at[0]).beside(to_age=ages[at[1]], from_age=ages[at[2]])
        return places.beside(
            entry=matrix[at], sensitivity=sensitivity[at], elasticity=elasticity[at]
        )

    summary = problems.summary(
        **{"lambda": eigen.growth},
        r=np.log(eigen.growth) / women.width,
        nrr=(women.daughters * women.lived).sum(axis=1),
        damping=damping(matrix, eigen.growth),
        **distances,
        step=women.width,
    )
    return prodemog.Result(
        title="Leslie matrix",
        tables={"summary": summary, "ages": by_age, "matrix": entries},
        details=("matrix",),
        notes=[*women.notes, "The table matrix lists the entries that are not 0."],
        warnings=women.matching.warnings,
        charts=_charts(tuple(observed)),
    )


def _charts(observed: tuple[str, ...]) -> list[Chart]:
    def chart(name: str, title: str, unit: str, *lines: str, points: tuple[str, ...] = ()) -> Chart:
        legend = {"elasticity_fertility": "fertility", "elasticity_survival": "survival"}
        return Chart.of_lines(
            "ages", title, unit, *lines, name=name, level=0, points=points, legend=legend
        )

    both = ("elasticity_fertility", "elasticity_survival")
    return [
        chart("stable", "Stable population", "Share of women", "stable", points=observed),
        chart("value", "Reproductive value", "Relative to the youngest", "reproductive_value"),
        chart("elasticities", "Elasticities of λ", "Elasticity", *both),
    ]


LESLIE = prodemog.Method(
    name="leslie",
    title="Leslie matrix, stable ages and reproductive value",
    columns=COLUMNS,
    summary="Build the Leslie matrix, and find its growth rate, stable ages and elasticities.",
    description="The matrix takes women one step on, as `project population` does without "
    "migrants. With a population, the result also says how far its ages are from the stable ones. "
    "Series are matched by country and year.",
    source="Preston, Heuveline and Guillot (2001), chapter 6.",
    inputs=[
        FERTILITY,
        MORTALITY,
        Input(
            "population", Population, "People by age and sex.", required=False, takes_missing=True
        ),
        SEX_RATIO,
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-1960", "sample:italy-females", year=1960),
    menu="Population and projections",
    subject="Population dynamics",
)
