"""`assess laws`: the installed laws that suit a range of ages, ranked for each table."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
import prodemog_curves as curves
from prodemog_core import Array, LifeTable, ProdemogError, SurvivalLaw, option

from ._columns import RANKING_COLUMNS
from ._estimation import estimate, on_scale
from ._law_report import HAZARDS_CHART, hazards_table
from ._law_tables import yearly_hazards
from ._method import METHOD_HELP, TABLES, free_parameters, is_poisson, problems_of
from ._notes import SCALES, on_method
from ._observations import Observations, Scale
from ._shared import own_rows

# A law suits ages that reach no further past its own than this. One for the whole of life has
# terms for childhood, and so needs ages from near birth.
_LEEWAY, _CHILDHOOD = 10, 5


@attrs.frozen
class Options:
    from_age: float = option(0.0, help="Leave out younger ages.", low=0, high=130, metavar="AGE")
    to_age: float = option(100.0, help="Leave out older ages.", low=0, high=130, metavar="AGE")
    laws: tuple[str, ...] | None = option(
        None, help="Rank these, whatever ages they are meant for.", metavar="NAME,NAME"
    )
    method: Literal["poisson", "least-squares"] | None = option(None, help=METHOD_HELP)


def _suits(law: SurvivalLaw, first: float, last: float) -> bool:
    from_birth = law.from_age < _CHILDHOOD
    if from_birth != (first < _CHILDHOOD) or last > law.to_age + _LEEWAY:
        return False
    # Nor can a law's terms for old age be fitted to the young alone.
    return last >= law.to_age / 2 if from_birth else first >= law.from_age - _LEEWAY


def _chosen(options: Options, first: float, last: float) -> list[SurvivalLaw]:
    laws = prodemog.installed(SurvivalLaw)
    for name in set(options.laws or ()) - laws.keys():
        raise ProdemogError(f"There is no law '{name}'. Choose from: {', '.join(sorted(laws))}.")
    names = options.laws or [name for name, law in laws.items() if _suits(law, first, last)]
    if not names:
        raise ProdemogError(
            f"No law is meant for ages {first:g} to {last:g}. Choose other ages, such as "
            "--from-age 30 --to-age 90, or name some with --laws."
        )
    return [laws[name] for name in sorted(set(names))]


def _entry(law: SurvivalLaw, seen: Observations) -> tuple[curves.Entry, prodemog.Problems]:
    fit, count = estimate(law, seen), free_parameters(law, seen.scale)
    problems = problems_of(law, seen, fit, yearly_hazards(law, fit.values, seen))
    problems.need_one()
    misfit = fit.figures["deviance" if seen.scale == "poisson" else "sse"]
    entry = curves.Entry(
        name=law.name,
        parameters=count,
        values=problems.blank(fit.values),
        misfit=problems.blank(misfit),
        aicc=problems.blank(fit.figures["aicc"]),
        converged=problems.ok & fit.converged,
        remarks=fit.remarks,
    )
    return entry, problems


def _run(tables: LifeTable, options: Options) -> prodemog.Result:
    poisson = is_poisson(tables, options.method)
    scale: Scale = "poisson" if poisson else "log-hazards"
    seen = Observations.of(tables, options.from_age, options.to_age, scale, 2, "A law")
    seen.gaps().need_one()
    first, last = seen.ages[0], seen.last_ages.max()
    laws = {law.name: on_scale(law, seen) for law in _chosen(options, first, last)}
    entries, warnings, reasons = [], [], None
    for law in prodemog.progress(list(laws.values()), "Fitting laws"):
        try:
            entry, own = _entry(law, seen)
        # A fault in one plugin's formula must not cost the ranking of all the others.
        except Exception as error:
            warnings.append(f"{law.name} is left out: {str(error).removeprefix('The series: ')}")
        else:
            entries.append(entry)
            reasons = own.reasons
    if reasons is None:
        raise ProdemogError(f"No law could be fitted. {' '.join(warnings)}")
    problems = prodemog.Problems(tables.labels)
    problems.add(np.isnan([entry.misfit for entry in entries]).all(axis=0), reasons)
    ranking = curves.Ranking("law", "deviance" if poisson else "sse", entries, problems)
    years = np.arange(first, seen.ages[-1] + 1)

    def between(ages: Array) -> curves.Evaluate:
        return lambda name, values: laws[name].mean_hazards(ages, *values.T).T

    made = {
        **ranking.tables(from_age=tables.age_column[seen.span][0], to_age=seen.last_ages),
        "hazards": lambda: hazards_table(seen, seen.span, ranking.best(between(seen.ages))),
    }
    chart = attrs.evolve(HAZARDS_CHART, title="Best law", legend={"theoretical": "best law"})
    if leaders := ranking.leaders():
        made["leaders"] = lambda: own_rows(
            tables,
            years[1:],
            mid_age=years[:-1] + 0.5,
            **{each.name: between(years)(each.name, each.values) for each in leaders},
        )
        chart = ranking.with_leaders(chart, "Best laws")
    how = "Poisson likelihood" if poisson else f"least squares on {SCALES[scale]}"
    return prodemog.Result(
        title="Laws of mortality, ranked",
        tables=made,
        main="ranking",
        details=("hazards", *["leaders"] * bool(leaders)),
        notes=[
            f"Laws are fitted from age {first:g} to {last:g} by {how}, and ranked by AICc, lowest "
            "first. Other laws suit other ages: set --from-age and --to-age.",
            *on_method(seen, options.method),
            *ranking.notes(),
        ],
        warnings=[*warnings, *ranking.warnings()],
        charts=[chart],
    )


RANKING = prodemog.Method(
    name="laws",
    title="Find the best law of mortality",
    columns=RANKING_COLUMNS,
    summary="Rank the laws of mortality that suit a range of ages, for each table.",
    description="Every law is fitted to the same age groups on the same scale, and ranked by AICc, "
    "which weighs its fit against its number of parameters.",
    source="Burnham and Anderson (2002), Model Selection and Multimodel Inference.",
    inputs=[TABLES],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-males-1950-53", from_age=30),
    menu="Mortality",
    subject="Mortality laws",
)
