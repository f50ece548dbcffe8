"""`assess model-tables`: which family an observed table is most like."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Input, LifeTable, ProdemogError, option

from ._columns import COLUMNS
from ._constants import SECOND_HAND
from ._families import family_of, names_in
from ._observed import by_sex, sex_option
from ._project_methods import OWN_TABLES
from ._tables import AGES, SEXES, Figure, Sex, figure_of, figures_of

# Above this age the built-in families are only carried on, and observed ages are doubtful.
_OLDEST = 80
_FEWEST_GROUPS = 3
_POOR_FIT = 0.5
_CHARTED = 3


@attrs.frozen
class Options:
    match: Figure = option("e0", help="The figure on which each family is matched to the table.")
    sex: Sex | None = sex_option()


def _rates(tables: LifeTable, edges: Array) -> Array:
    """nMx between these ages; NaN where it is unknown or 0."""
    at = np.searchsorted(tables.ages, edges)
    deaths, lived = (np.add.reduceat(each, at, axis=1)[:, :-1] for each in (tables.dx, tables.Lx))
    return np.where(tables.closed[:, at[1:] - 1] & (deaths > 0), deaths / lived, np.nan)


def _without(table: LifeTable, figure: str) -> str:
    """That a table lacks the figure, and which others it has."""
    others = [f"--match {name}" for name, own in figures_of(table).items() if np.isfinite(own[0])]
    remedy = f"give {' or '.join(others)}" if others else "`prodemog fit un-pattern` takes any ages"
    return f"the table does not give {figure}; {remedy}"


def _run(observed: LifeTable, tables: LifeTable | None, options: Options) -> prodemog.Result:
    observed, sexes, problems = by_sex(observed, options.sex, SEXES)
    edges = np.intersect1d(observed.ages, AGES if tables is None else tables.ages)
    edges, names, figure = edges[edges <= _OLDEST], names_in(tables), options.match
    if len(edges) <= _FEWEST_GROUPS:
        raise ProdemogError(
            f"{observed.source} needs {_FEWEST_GROUPS} age groups or more under {_OLDEST} whose "
            "limits the model tables have too."
        )
    rates, wanted = _rates(observed, edges), figure_of(observed, figure)
    problems.add(np.isnan(wanted), lambda row: _without(observed.take([row]), figure))
    problems.add(np.isfinite(rates).sum(axis=1) < _FEWEST_GROUPS, "too few age groups have deaths")

    levels = np.full((len(observed), len(names)), np.nan)
    e0, model = levels.copy(), np.full((*levels.shape, rates.shape[1]), np.nan)
    for column, name in enumerate(prodemog.progress(names, "Matching families")):
        for sex in dict.fromkeys(sexes[problems.ok].tolist()):
            family, rows = family_of(name, sex, tables), problems.ok & (sexes == sex)
            levels[rows, column] = family.levels(figure, wanted[rows])
            if (rows := rows & np.isfinite(levels[:, column])).any():
                matched = family.tables(levels[rows, column])
                e0[rows, column], model[rows, column] = matched.e0, _rates(matched, edges)
    outside = np.isnan(levels)
    problems.add(
        outside.all(axis=1),
        lambda row: f"{figure} {wanted[row]:.4g} is beyond every family's range",
    )

    ratios = rates[:, None] / model
    rmse = np.sqrt(np.nansum(np.log(ratios) ** 2, axis=2) / np.isfinite(ratios).sum(axis=2))
    order, series = rmse.argsort(axis=1), np.arange(len(observed))
    best, ranked = (series, order[:, 0]), (series[:, None], order)
    families, labels, ages = np.array(names, dtype=object), observed.labels, edges[:-1].astype(int)
    poor = problems.ok & (rmse[best] > _POOR_FIT)
    summary = problems.summary(
        family=families[order[:, 0]], level=levels[best], rmse=rmse[best], **{figure: wanted}
    )
    ranking = labels.expand(
        family=families[order],
        rank=np.where(outside[ranked], np.nan, np.arange(len(names)) + 1),
        rmse=rmse[ranked],
        level=levels[ranked],
        e0=e0[ranked],
        remark=np.where(outside[ranked], f"{figure} is beyond this family's range", np.array(None)),
    ).take(problems.ok.repeat(len(names)))

    def best_ratios() -> prodemog.Table:
        first = order[:, :_CHARTED]
        own = ratios[series[:, None], first].reshape(-1, len(ages))
        return labels.expand(family=families[first]).as_labels().expand(age=ages, ratio=own)

    warning = f"No family fits {poor.sum()} of the tables: the RMSE of ln nMx is over {_POOR_FIT}."
    return prodemog.Result(
        tables={
            "summary": summary,
            "ranking": ranking,
            "rates": lambda: labels.expand(age=ages, observed=rates, theoretical=model[best]),
            "ratios": best_ratios,
        },
        main="ranking",
        details=("ratios",),
        notes=[
            f"Each family is matched on {figure}, and compared at ages {ages[0]} to "
            f"{edges[-1] - 1:g}.",
            *[SECOND_HAND] * (tables is None),
        ],
        warnings=[*[warning] * bool(poor.any()), *observed.warnings * (figure == "e0")],
        charts=[_RATES_CHART, *[_RATIOS_CHART] * (len(observed) == 1)],
    )


_RATES_CHART = Chart.of_fit(
    "rates", "Death rates", "best family", y_label="Deaths per person-year", log_y=True
)
_RATIOS_CHART = Chart(
    name="ratios",
    title="Observed rates over those of the best families",
    table="ratios",
    x="age",
    lines=("ratio",),
    by=("family",),
    level=1,
    x_label="Age",
    y_label="Ratio of nMx",
)

MODEL_TABLES = prodemog.Method(
    name="model-tables",
    title="Rank the families of model life tables",
    columns=COLUMNS,
    summary="Rank the Coale-Demeny and UN families by how well they fit a life table.",
    description="Each family is set to the level at which it has the table's e0, or the figure "
    "that --match names. The families are ranked by the RMSE of ln nMx under age 80.",
    source="Coale, Demeny and Vaughan (1983); United Nations (1982).",
    inputs=[Input("observed", LifeTable, "Life tables or rates.", takes_missing=True), OWN_TABLES],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-males-1950-53"),
    menu="Mortality",
    subject="Model life tables",
)
