"""`assess curves`: every installed curve, ranked for each schedule."""

from collections import Counter
from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Curve, Fertility, ProdemogError, Table, option

from . import _estimation as estimation
from . import _quality as quality
from ._checking import check_declaration
from ._columns import RANKING_COLUMNS
from ._method import holds_total, problems_of, rates_chart
from ._options import GROUP_MEANS_HELP, TOTAL_HELP


@attrs.frozen
class Options:
    curves: tuple[str, ...] | None = option(None, help="Rank these alone.", metavar="NAME,NAME")
    total: Literal["observed", "free"] | None = option(None, help=TOTAL_HELP)
    group_means: bool = option(False, help=GROUP_MEANS_HELP)


@attrs.frozen(eq=False)
class _Entry:
    """One curve's fits."""

    curve: Curve
    estimate: estimation.Estimate
    sse: Array


def _chosen(options: Options) -> list[Curve]:
    curves = prodemog.installed(Curve)
    for name in set(options.curves or ()) - curves.keys():
        raise ProdemogError(
            f"There is no curve '{name}'. Choose from: {', '.join(sorted(curves))}."
        )
    return [curves[name] for name in sorted(set(options.curves or curves))]


def _theoretical(curve: Curve, values: Array, rates: Fertility, options: Options) -> Array:
    model = estimation.model_of(curve, rates.width, options.group_means)
    return quality.theoretical_rates(model, rates.mid_ages, values)


def _entries(rates: Fertility, options: Options) -> tuple[list[_Entry], list[str]]:
    """The fits of every curve, and a warning for each curve that cannot be fitted at all."""
    moments = rates.moments()
    entries, warnings = [], []
    for curve in prodemog.progress(_chosen(options), "Fitting curves"):
        try:
            check_declaration(curve)
            estimate = estimation.by_least_squares(
                curve,
                rates,
                (moments["tfr"], moments["mean_age"], moments["variance"]),
                hold_total=holds_total(curve, options.total),
                group_means=options.group_means,
            )
        # A fault in one plugin's formula must not cost the ranking of all the others.
        except Exception as error:
            warnings.append(f"{curve.name} is left out: {error}")
        else:
            theoretical = _theoretical(curve, estimate.values, rates, options)
            entries.append(
                _Entry(curve, estimate, quality.sum_of_squares(rates.values, theoretical))
            )
    if not entries:
        raise ProdemogError(f"No curve could be fitted. {' '.join(warnings)}")
    return entries, warnings


def _run(rates: Fertility, options: Options) -> prodemog.Result:
    entries, warnings = _entries(rates, options)
    names = np.array([entry.curve.name for entry in entries], dtype=object)
    counts = np.array([len(entry.curve.parameters) for entry in entries])
    sse = np.transpose([entry.sse for entry in entries])
    aicc = np.transpose(
        [prodemog.aicc(e.sse, len(rates.ages), len(e.curve.parameters)) for e in entries]
    )
    converged = np.transpose([entry.estimate.converged for entry in entries])
    # Rounded, so that two forms of one curve tie and keep their order.
    unjudged = np.where(np.isnan(aicc), counts, 0)
    order = np.lexsort((np.log(sse).round(7), unjudged, np.isnan(sse), aicc.round(6)))
    sse, aicc, converged = (
        np.take_along_axis(each, order, axis=1) for each in (sse, aicc, converged)
    )
    best = np.full(rates.values.shape, np.nan)
    remarks = np.full(len(rates), None, dtype=object)
    for position, entry in enumerate(entries):
        if (wins := order[:, 0] == position).any():
            remarks[wins] = np.asarray(entry.estimate.remarks)[wins]
            best[wins] = _theoretical(entry.curve, entry.estimate.values[wins], rates, options)
    problems = problems_of(rates.labels, rates.moments(), best, "a curve")
    fitted, winners = problems.ok, problems.blank(names[order[:, 0]])
    tables = {
        "summary": problems.summary(
            curve=winners, sse=sse[:, 0], aicc=aicc[:, 0], converged=converged[:, 0], remark=remarks
        ),
        "ranking": rates.labels.expand(
            curve=names[order],
            rank=np.arange(1, len(entries) + 1),
            sse=sse,
            aicc=aicc,
            aicc_behind=aicc - aicc[:, :1],
            parameters=counts[order],
            converged=converged,
        ).take(np.repeat(fitted, len(entries))),
        "rates": rates.labels.expand(
            curve=winners[:, None], age=rates.mid_ages, observed=rates.values, theoretical=best
        ),
    }
    notes = ["Curves are ranked by AICc, lowest first, each fitted as `fit CURVE` fits it."]
    if fitted.sum() > 1:
        ranks = order[fitted].argsort(axis=1) + 1
        overall = Table(
            {"curve": names, "first": (ranks == 1).sum(axis=0), "mean_rank": ranks.mean(axis=0)}
        )
        tables["overall"] = overall.take(overall["mean_rank"].argsort(kind="stable"))
        leaders = Counter(winners[fitted].tolist()).most_common(3)
        notes.append(f"Most often first: {', '.join(f'{name} ({n:,})' for name, n in leaders)}.")
    if np.isnan(aicc[np.isfinite(sse)]).any():
        notes.append(
            "A curve with too many parameters for these few ages has no AICc. "
            "Those come last, the simplest first."
        )
    chart = rates_chart("Best curve", "best curve")
    return prodemog.Result(
        title="Fertility curves, ranked",
        tables=tables,
        main="ranking",
        notes=notes,
        warnings=warnings,
        charts=[attrs.evolve(chart, by=(*rates.labels.columns, "curve"))],
    )


RANKING = prodemog.Method(
    name="curves",
    title="Find the best fertility curve",
    columns=RANKING_COLUMNS,
    summary="Rank every installed fertility curve for each schedule.",
    description="Each curve is fitted by least squares and ranked by AICc, which weighs its sum "
    "of squares against its number of parameters.",
    source="Burnham and Anderson (2002), Model Selection and Multimodel Inference.",
    inputs=[prodemog.Input("rates", Fertility, "Fertility rates by age.")],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-1960"),
    menu="Fertility",
)
