"""`assess model-tables`: which family an observed table is most like."""

from typing import Literal

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Chart, LifeTable, Problems, ProdemogError, find_root, option

from ._columns import COLUMNS
from ._constants import SECOND_HAND
from ._counts import Counts, has_counts
from ._families import Family, family_of, names_in
from ._observed import (
    DEATHS_CHART,
    FEWEST_GROUPS,
    OBSERVED,
    by_sex,
    edges_of,
    of_each_sex,
    sex_option,
    without_zeros,
)
from ._project_methods import OWN_TABLES
from ._tables import AGES, SEXES, Figure, Sex, figure_of, figures_of, rates_between

# Above this age the built-in families are only carried on, and observed ages are doubtful.
_OLDEST = 80
_POOR_FIT = 0.5
_NONE_FITS = f"no family fits: the RMSE of ln nMx is over {_POOR_FIT}"
# A deviance within this of the lowest is no evidence against a family.
_AS_GOOD = 6
_CHARTED = 3


@attrs.frozen
class Options:
    match: Literal[Figure, "deaths"] | None = option(
        None,
        help="The figure on which each family is matched to the table. The default is deaths "
        "where there are deaths and exposures, and otherwise e0.",
    )
    sex: Sex | None = sex_option()


class _OnFigure:
    """Families are matched on a figure of the life table, and ranked by the RMSE of ln nMx."""

    criterion = "rmse"

    def __init__(
        self, observed: LifeTable, edges: Array, figure: str, problems: Problems, remarks: Problems
    ) -> None:
        remedy = "leave out --match" if has_counts(observed) else "give the deaths and exposures"
        self.rates = without_zeros(rates_between(observed, edges), problems, remarks, remedy)
        self.figure, self.wanted = figure, figure_of(observed, figure)
        problems.add(np.isnan(self.wanted), lambda row: _without(observed.take([row]), figure))
        given = np.isfinite(self.rates).sum(axis=1)
        problems.add(given < FEWEST_GROUPS, "too few age groups have a death rate")

    def levels(self, family: Family, rows: NDArray[np.bool_]) -> Array:
        return family.levels(self.figure, self.wanted[rows])

    def errors(self, rates: Array) -> Array:
        logs = np.log(self.rates / rates)
        return np.asarray(np.sqrt(np.nansum(logs**2, axis=1) / np.isfinite(logs).sum(axis=1)))


class _OnDeaths:
    """Families are set to expect as many deaths as there were, and ranked by their deviance."""

    criterion = "deviance"

    def __init__(self, observed: LifeTable, edges: Array, problems: Problems) -> None:
        self.counts = Counts.of(observed, edges)
        self.rates, self.wanted = self.counts.deaths / self.counts.exposures, self.counts.total
        problems.add(self.counts.points < FEWEST_GROUPS, "too few age groups have an exposure")

    def levels(self, family: Family, rows: NDArray[np.bool_]) -> Array:
        own = self.counts.take(rows)

        def excess(levels: Array) -> Array:
            return np.asarray(own.expected(family.tables(levels)).sum(axis=1) - own.total)

        return find_root(excess, np.full(len(own.total), family.ends[0]), family.ends[1])

    def errors(self, rates: Array) -> Array:
        return self.counts.deviance(self.counts.exposures * rates)

    def remark_on(self, deviances: Array, problems: Problems, remarks: Problems) -> None:
        """Say where the best family fits poorly, or is the best by chance or for lack of rivals."""
        lowest = np.fmin.reduce(deviances, axis=1)
        remarks.add(problems.ok & (self.counts.misfit(lowest) > _POOR_FIT), _NONE_FITS)
        margin = lowest + _AS_GOOD
        rivals = (deviances < margin[:, None]).sum(axis=1)
        remarks.add(
            problems.ok & (rivals > 1),
            lambda row: (
                f"{self.wanted[row]:.0f} deaths cannot tell the best {rivals[row]} families apart; "
                "add up several years or areas"
            ),
        )
        absent = np.isnan(deviances).sum(axis=1)
        remarks.add(
            problems.ok & (absent > 0),
            lambda row: f"{absent[row]} of the families cannot reach this level, and have no rank",
        )


def _without(table: LifeTable, figure: str) -> str:
    """That a table lacks the figure, and which others it has."""
    others = [f"--match {name}" for name, own in figures_of(table).items() if np.isfinite(own[0])]
    remedy = f"give {' or '.join(others)}" if others else "`prodemog fit un-pattern` takes any ages"
    return f"the table does not give {figure}; {remedy}"


def _run(observed: LifeTable, tables: LifeTable | None, options: Options) -> prodemog.Result:
    observed, sexes, problems = by_sex(observed, options.sex, SEXES)
    edges = edges_of(observed, AGES if tables is None else tables.ages, _OLDEST)
    names, labels, remarks = names_in(tables), observed.labels, Problems(observed.labels)
    figure = options.match or ("deaths" if has_counts(observed) else "e0")
    matching: _OnFigure | _OnDeaths
    if figure != "deaths":
        matching = _OnFigure(observed, edges, figure, problems, remarks)
    elif has_counts(observed):
        matching = _OnDeaths(observed, edges, problems)
    else:
        raise ProdemogError(
            f"--match deaths needs deaths and exposures for each series in {observed.source}. "
            "For rates, leave it out."
        )

    levels = np.full((len(observed), len(names)), np.nan)
    e0, model = levels.copy(), np.full((*levels.shape, len(edges) - 1), np.nan)
    for column, name in enumerate(prodemog.progress(names, "Matching families")):
        for sex, rows in of_each_sex(sexes, problems):
            family = family_of(name, sex, tables)
            levels[rows, column] = matching.levels(family, rows)
            if (rows := rows & np.isfinite(levels[:, column])).any():
                matched = family.tables(levels[rows, column])
                e0[rows, column], model[rows, column] = matched.e0, rates_between(matched, edges)
    outside, wanted = np.isnan(levels), matching.wanted
    problems.add(
        outside.all(axis=1),
        lambda row: (
            f"its mortality ({figure} {wanted[row]:.4g}) is beyond every family's range; "
            "`prodemog fit un-pattern` has no such limit"
        ),
    )

    errors = np.column_stack([matching.errors(rates) for rates in model.swapaxes(0, 1)])
    order, series = errors.argsort(axis=1), np.arange(len(observed))
    best, ranked = (series, order[:, 0]), (series[:, None], order)
    families, ages = np.array(names, dtype=object), edges[:-1].astype(int)
    counted = {}
    if isinstance(matching, _OnDeaths):
        matching.remark_on(errors, problems, remarks)
        counted["deaths"] = matching.counts.table(problems, matching.counts.exposures * model[best])
    else:
        remarks.add(problems.ok & (errors[best] > _POOR_FIT), _NONE_FITS)
    summary = problems.summary(
        family=families[order[:, 0]],
        level=levels[best],
        **{matching.criterion: errors[best], figure: wanted},
        remark=remarks.reasons,
    )
    ranking = labels.expand(
        family=families[order],
        rank=np.where(outside[ranked], np.nan, np.arange(len(names)) + 1),
        **{matching.criterion: errors[ranked]},
        level=levels[ranked],
        e0=e0[ranked],
        remark=np.where(outside[ranked], "beyond this family's range", np.array(None)),
    ).take(problems.ok.repeat(len(names)))

    closed = edges[1:] <= observed.ages[observed.open_group, None]

    def best_ratios() -> prodemog.Table:
        first = order[:, :_CHARTED]
        ratios = (matching.rates[:, None] / model[series[:, None], first]).reshape(-1, len(ages))
        table = labels.expand(family=families[first]).as_labels().expand(age=ages, ratio=ratios)
        return table.take(closed.repeat(first.shape[1], axis=0).ravel())

    return prodemog.Result(
        tables={
            "summary": summary,
            "ranking": ranking,
            "rates": lambda: labels.expand(
                age=ages, observed=matching.rates, theoretical=model[best]
            ).take(closed.ravel()),
            **counted,
            "ratios": best_ratios,
        },
        main="ranking",
        details=("ratios",),
        notes=[
            f"Each family is matched on {figure}, and compared at ages {ages[0]} to "
            f"{edges[-1] - 1:g}.",
            *[SECOND_HAND] * (tables is None),
        ],
        warnings=[
            *Problems(labels, summary["remark"]).as_warnings(),
            *observed.warnings * (figure == "e0"),
        ],
        charts=[
            *[DEATHS_CHART] * len(counted),
            _RATES_CHART,
            *[_RATIOS_CHART] * (len(labels) == 1),
        ],
    )


_RATES_CHART = Chart.of_fit(
    "rates", "Death rates", "best family", y_label="Deaths per person-year", log_y=True
)
_RATIOS_CHART = Chart.of_lines(
    "ratios",
    "Observed rates over those of the best families",
    "Ratio of nMx",
    "ratio",
    by=("family",),
    level=1,
)

MODEL_TABLES = prodemog.Method(
    name="model-tables",
    title="Rank the families of model life tables",
    columns=COLUMNS,
    summary="Rank the Coale-Demeny and UN families by how well they fit a life table.",
    description="Each family is set to the level at which it has the table's e0, or the figure "
    "that --match names. The families are ranked by the RMSE of ln nMx under age 80. "
    "With deaths and exposures, each is matched on the deaths, and ranked by its Poisson deviance.",
    source="Coale, Demeny and Vaughan (1983); United Nations (1982).",
    inputs=[OBSERVED, OWN_TABLES],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-males-1950-53"),
    menu="Mortality",
    subject="Model life tables",
)
