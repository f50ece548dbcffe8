"""`fit un-pattern`: a UN family, bent towards an observed table by up to three components."""

import functools
from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, LifeTable, Problems, ProdemogError, option

from . import _un_patterns as un
from ._columns import COLUMNS
from ._constants import SECOND_HAND
from ._counts import Counts, has_counts, most_likely
from ._observed import (
    DEATHS_CHART,
    OBSERVED,
    by_sex,
    edges_of,
    of_each_sex,
    sex_option,
    without_zeros,
)
from ._tables import AGES, figure_of, figures_of, logit

_POOR_FIT, _TRY_ANOTHER = 0.25, "the pattern fits poorly; try another --family"
_FEW_GROUPS, _FEWEST_DEATHS = 6, 3
# Standard errors of e0: the first gets a remark, and beyond the second no figure is given.
_UNSURE, _UNUSABLE = 1.0, 10.0
_FAR_E0 = 2
_POOL = "add up several years or areas"


@attrs.frozen
class Options:
    family: Literal["latin-american", "chilean", "south-asian", "far-eastern", "general"] = option(
        "general", help="The pattern to start from."
    )
    components: int = option(
        2, help="How many components to fit. One gives the family's own table.", low=1, high=3
    )
    method: Literal["poisson", "least-squares"] | None = option(
        None,
        help="Maximise the Poisson likelihood, the default with deaths and exposures; or fit the "
        "logits by least squares, as the UN does.",
    )
    sex: Literal["female", "male"] | None = sex_option()


@attrs.frozen(eq=False)
class _Fit:
    """The components' weights for each series, the diagnostics of the fit, and its own tables."""

    weights: Array
    diagnostics: dict[str, Array]
    tables: dict[str, prodemog.Table]


def _probabilities(tables: LifeTable) -> Array:
    """nqx of the patterns' groups; NaN where the table has no such group."""
    at = np.searchsorted(tables.ages, un.STARTS).clip(max=len(tables.ages) - 2)
    same = (tables.ages[at] == un.STARTS) & (tables.ages[at + 1] == un.ENDS)
    return np.where(same & tables.closed[:, at] & (tables.qx[:, at] < 1), tables.qx[:, at], np.nan)


def _need_groups(points: Array, count: int, problems: Problems, remarks: Problems) -> None:
    problems.add(
        points < count,
        lambda row: (
            f"{points[row]} of the groups 0, 1-4, 5-9 ... 80-84 are given, and "
            f"--components {count} needs as many"
        ),
    )
    few = (points < _FEW_GROUPS) & (count > 1)
    remarks.add(problems.ok & few, "few age groups; try --components 1")


def _by_least_squares(
    observed: LifeTable, sexes: Array, problems: Problems, remarks: Problems, options: Options
) -> _Fit:
    remedy = "leave out --method" if has_counts(observed) else "give the deaths and exposures"
    qx = _probabilities(observed)
    logits = logit(without_zeros(qx, problems, remarks, remedy))
    points, count = np.isfinite(logits).sum(axis=1), options.components
    _need_groups(points, count, problems, remarks)
    weights, fitted = np.full((len(logits), count), np.nan), np.full(logits.shape, np.nan)
    for sex, rows in of_each_sex(sexes, problems):
        weights[rows] = un.fitted_weights(options.family, sex, logits[rows], count)
        fitted[rows] = _probabilities(un.life_tables(options.family, sex, weights[rows]))
    rmse = np.sqrt(np.nansum((logits - logit(fitted)) ** 2, axis=1) / points)
    remarks.add(problems.ok & (rmse > _POOR_FIT), _TRY_ANOTHER)
    remarks.add(
        problems.ok & (observed.ages[0] == 0) & (observed.ages[1] > 1),
        "the first group is left out, as the patterns have 0 and 1-4; split it, or give the deaths "
        "and exposures",
    )
    table = observed.labels.expand(age=un.STARTS.astype(int), observed=qx, theoretical=fitted)
    return _Fit(weights, {"rmse_logit": rmse, "points": points}, {"probabilities": table})


def _by_likelihood(
    observed: LifeTable, sexes: Array, problems: Problems, remarks: Problems, options: Options
) -> _Fit:
    counts, count = Counts.of(observed, edges_of(observed, AGES, un.ENDS[-1])), options.components
    _need_groups(counts.points, count, problems, remarks)
    problems.add(
        counts.total < _FEWEST_DEATHS,
        lambda row: f"{counts.total[row]:g} deaths under age 85 are too few for a fit; {_POOL}",
    )
    weights = np.full((len(observed), count), np.nan)
    error, expected = np.full(len(observed), np.nan), np.full(counts.deaths.shape, np.nan)
    for sex, rows in of_each_sex(sexes, problems):
        model, own = functools.partial(un.life_tables, options.family, sex), counts.take(rows)
        weights[rows], error[rows] = most_likely(own, model, count)
        expected[rows] = own.expected(model(weights[rows]))
    remedy = _POOL + ", or give --components 1" * (count > 1)
    problems.add(~(error < _UNUSABLE), f"these deaths leave e0 undetermined; {remedy}")
    deviance = counts.deviance(expected)
    # The misfit is in ln nMx, which is about twice the UN's logit.
    remarks.add(problems.ok & (counts.misfit(deviance) > 2 * _POOR_FIT), _TRY_ANOTHER)
    remarks.add(
        problems.ok & (error > _UNSURE),
        lambda row: (
            f"with {counts.total[row]:.0f} deaths, e0 may be {2 * error[row]:.0f} years off by "
            f"chance; {_POOL}"
        ),
    )
    diagnostics = {
        "e0_error": error * np.sqrt(counts.dispersion(deviance, count)),
        "deviance": deviance,
        "deaths": counts.total,
        "points": counts.points,
    }
    return _Fit(weights, diagnostics, {"deaths": counts.table(problems, expected)})


def _run(observed: LifeTable, options: Options) -> prodemog.Result:
    observed, sexes, problems = by_sex(observed, options.sex, ("female", "male"))
    poisson = has_counts(observed) and options.method != "least-squares"
    if options.method == "poisson" and not poisson:
        raise ProdemogError(
            f"--method poisson needs deaths and exposures for each series in {observed.source}. "
            "For rates, leave it out."
        )
    labels, remarks = observed.labels, Problems(observed.labels)
    fitter = _by_likelihood if poisson else _by_least_squares
    fit = fitter(observed, sexes, problems, remarks, options)
    problems.need_one()
    rates = np.full((len(observed), len(AGES)), np.nan)
    for sex, rows in of_each_sex(sexes, problems):
        rates[rows] = un.life_tables(options.family, sex, fit.weights[rows]).mx
    sexed = labels if observed.label("sex") is not None else labels.beside(sex=sexes).as_labels()
    tables = LifeTable.from_mx(AGES, rates[problems.ok], labels=sexed.take(problems.ok))
    figures = {name: problems.spread(values) for name, values in figures_of(tables).items()}
    own_e0 = figure_of(observed, "e0")
    remarks.add(
        (np.abs(figures["e0"] - own_e0) > _FAR_E0) & (observed.ages[-1] >= un.STARTS[-1]),
        lambda row: (
            f"the fitted e0 is over {_FAR_E0} years from the table's own, {own_e0[row]:.1f}; "
            "try another --family, or other --components"
        ),
    )
    summary = problems.summary(
        **{f"c{number + 1}": weights for number, weights in enumerate(fit.weights.T)},
        **figures,
        **fit.diagnostics,
        remark=remarks.reasons,
    )
    how = "Poisson maximum likelihood" if poisson else "least squares"
    rates_chart = LifeTable.chart("mx", title="Fitted death rates")
    return prodemog.Result(
        title=f"The UN's {options.family} pattern, with {options.components} of its components, "
        f"by {how}",
        tables={
            "summary": summary,
            **fit.tables,
            "life_table": tables.table,
        },
        data={"life_table": tables},
        main="life_table",
        notes=[SECOND_HAND],
        warnings=Problems(labels, summary["remark"]).as_warnings(),
        charts=[DEATHS_CHART, rates_chart] if poisson else [_CHART],
    )


_CHART = Chart.of_fit(
    "probabilities", "Probabilities of dying", "fitted", y_label="nqx", log_y=True
)

UN_PATTERN = prodemog.Method(
    name="un-pattern",
    title="Fit a United Nations pattern to a life table",
    columns=COLUMNS,
    summary="Smooth or complete a life table with a UN pattern and up to three components.",
    description="½ ln(q / (1 − q)) = Y + c1 u1 + c2 u2 + c3 u3 for the groups 0, 1-4, 5-9 ... "
    "80-84, by least squares on those that are given, or by Poisson likelihood on deaths and "
    "exposures. The result is a whole life table.",
    source="United Nations (1982).",
    inputs=[OBSERVED],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-males-1950-53"),
    menu="Mortality",
    subject="Model life tables",
)
