"""`assess curves`: every installed curve, ranked for each schedule."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Curve, Fertility, ProdemogError, option

from . import _estimation as estimation
from . import _quality as quality
from ._charts import fine_ages, is_drawn_smooth, rates_chart
from ._checking import check_declaration
from ._columns import RANKING_COLUMNS
from ._league import Entry, Evaluate, Ranking
from ._method import holds_total, problems_of
from ._options import GROUP_MEANS_HELP, TOTAL_HELP


@attrs.frozen
class Options:
    curves: tuple[str, ...] | None = option(None, help="Rank these alone.", metavar="NAME,NAME")
    total: Literal["observed", "free"] | None = option(None, help=TOTAL_HELP)
    group_means: bool = option(False, help=GROUP_MEANS_HELP)


def _chosen(options: Options) -> list[Curve]:
    curves = prodemog.installed(Curve)
    for name in set(options.curves or ()) - curves.keys():
        raise ProdemogError(
            f"There is no curve '{name}'. Choose from: {', '.join(sorted(curves))}."
        )
    return [curves[name] for name in sorted(set(options.curves or curves))]


def _at(ages: Array, width: float = 1, group_means: bool = False) -> Evaluate:
    curves = {curve.name: curve for curve in prodemog.installed(Curve).values()}
    return lambda name, values: quality.theoretical_rates(
        estimation.model_of(curves[name], width, group_means), ages, values
    )


def _entries(rates: Fertility, options: Options) -> tuple[list[Entry], list[str]]:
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
            model = estimation.model_of(curve, rates.width, options.group_means)
            theoretical = quality.theoretical_rates(model, rates.mid_ages, estimate.values)
            sse, count = quality.sum_of_squares(rates.values, theoretical), len(curve.parameters)
            entries.append(
                Entry(
                    name=curve.name, parameters=count, values=estimate.values, misfit=sse,
                    aicc=prodemog.aicc(sse, len(rates.ages), count),
                    converged=estimate.converged, remarks=np.asarray(estimate.remarks),
                )
            )  # fmt: skip
    if not entries:
        raise ProdemogError(f"No curve could be fitted. {' '.join(warnings)}")
    return entries, warnings


def _run(rates: Fertility, options: Options) -> prodemog.Result:
    entries, warnings = _entries(rates, options)
    least = np.fmin.reduce([entry.misfit for entry in entries])
    problems = problems_of(rates.labels, rates.moments(), least[:, None], "a curve")
    ranking, ages = Ranking("curve", "sse", entries, problems), fine_ages(rates)
    ranked = ranking.tables()
    tables = {name: ranked.pop(name) for name in ("summary", "ranking")}
    tables["rates"] = lambda: rates.labels.expand(
        curve=ranking.winners[:, None],
        age=rates.mid_ages,
        observed=rates.values,
        theoretical=ranking.best(_at(rates.mid_ages, rates.width, options.group_means)),
    )
    chart = rates_chart("Best curve", "best curve")
    if leaders := ranking.leaders():
        tables["leaders"] = lambda: rates.labels.expand(
            age=ages, **{each.name: _at(ages)(each.name, each.values) for each in leaders}
        )
        chart = ranking.with_leaders(chart, "Best curves")
    elif is_drawn_smooth(rates):
        tables["curve"] = lambda: rates.labels.expand(age=ages, theoretical=ranking.best(_at(ages)))
        chart = attrs.evolve(chart, line_table="curve")
    return prodemog.Result(
        title="Fertility curves, ranked",
        tables=tables | ranked,
        main="ranking",
        details=tuple(tables)[2:],
        notes=[
            "Curves are ranked by AICc, lowest first, each fitted as `fit CURVE` fits it.",
            *ranking.notes(),
        ],
        warnings=[*warnings, *ranking.warnings()],
        charts=[chart],
    )


def _curves_of(stored: prodemog.Result) -> dict[str, list[str]]:
    """More curves may be installed now than were ranked then."""
    if "ranking" not in stored.tables:
        return {}
    ranked = set(stored["ranking"]["curve"].tolist())
    still_installed = [name for name in prodemog.installed(Curve) if name in ranked]
    return {"curves": stored.options["curves"] or still_installed}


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
    replayed_with=_curves_of,
    menu="Fertility",
    subject="Fertility curves",
)
