"""`fit LAW`: the method that every installed survival law gets."""

import functools
from collections.abc import Callable
from typing import Any, Literal

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
import prodemog_curves as curves
from prodemog_core import Array, LifeTable, ProdemogError, SurvivalLaw, Table, option

from . import _shared as shared
from ._columns import LAW_COLUMNS
from ._estimation import Estimate, estimate, level_of, on_scale
from ._law_report import RESIDUALS, by_age
from ._law_tables import LawTables, first_fault, is_for_the_young, modal_ages, yearly_hazards
from ._notes import SCALES, notes, remarks
from ._observations import Observations, Scale, has_counts

TABLES = attrs.evolve(
    shared.TABLES, help="Deaths and exposures by age, or life tables.", takes_missing=True
)
METHOD_HELP = (
    "Poisson likelihood, the default where there are deaths and exposures; or least squares, "
    "which gives every age group the same weight."
)
_OTHERS = "Try other ages or another law: `prodemog assess laws` compares them."


@attrs.frozen
class Options(shared.SearchOptions):
    shift: float | None = option(
        None, help="TV: the law takes x - TV for age x.", low=-120, high=120
    )
    method: Literal["poisson", "least-squares"] | None = option(None, help=METHOD_HELP)


def method_of(law: SurvivalLaw) -> prodemog.Method:
    """The method that fits a law."""
    shift = f", with TV = {law.shift:g}" if law.shift else ""
    defaults = (
        f"It is fitted by default from age {law.from_age:g} to {law.to_age:g}{shift}: to deaths "
        f"and exposures by Poisson likelihood, or else by least squares on {SCALES[_squares(law)]}."
    )
    return prodemog.Method(
        name=law.name,
        title=f"Fit the {law.name.title()} law of mortality",
        columns=LAW_COLUMNS,
        summary=law.summary or f"The {law.name} law of mortality.",
        description="\n\n".join(filter(None, [law.equation, defaults])),
        source=law.source,
        inputs=[TABLES],
        options=Options,
        run=functools.partial(_run, law),
        example=prodemog.Example(law.example or "sample:italy-males-1950-53"),
        replayed_with=_as_in_release_1,
        menu="Mortality",
        program="PARAM",
        subject="Mortality laws",
    )


def _as_in_release_1(stored: prodemog.Result) -> dict[str, Any]:
    """That release knew only least squares, and gave classical errors."""
    is_old = "classical_errors" not in stored.options
    return {"method": "least-squares", "classical_errors": True} if is_old else {}


def _squares(law: SurvivalLaw) -> Scale:
    return "survivors" if law.gives == "survivors" else "log-hazards"


def is_poisson(tables: LifeTable, method: str | None) -> bool:
    """Whether to fit by Poisson likelihood, given the --method option."""
    if method == "poisson" and not has_counts(tables).any():
        raise ProdemogError(
            f"--method poisson needs deaths and exposures by age, and there are none in "
            f"{tables.source}. Give a file with both, or --method least-squares."
        )
    return method == "poisson" if method else bool(has_counts(tables).all())


def free_parameters(law: SurvivalLaw, scale: Scale) -> int:
    """How many of a law's parameters a fit on this scale estimates."""
    return len(law.parameters) - (scale != "survivors" and level_of(law) is not None)


def _observations(law: SurvivalLaw, tables: LifeTable, options: Options) -> Observations:
    scale = "poisson" if is_poisson(tables, options.method) else _squares(law)
    if scale == "poisson" and options.classical_errors:
        raise ProdemogError("--classical-errors goes with --method least-squares.")
    first = law.from_age if options.from_age is None else options.from_age
    last = law.to_age if options.to_age is None else options.to_age
    # Each hazard lies between two ages.
    needed = free_parameters(law, scale) + (scale != "survivors")
    return Observations.of(tables, first, last, scale, needed, law.name)


def problems_of(
    law: SurvivalLaw, seen: Observations, fit: Estimate, hazards: Array
) -> prodemog.Problems:
    """Why each series has no fitted table."""
    problems, needs = seen.gaps(), "both deaths and survivors"
    if seen.scale == "poisson":
        problems.add(seen.counts[0].sum(axis=1) == 0, "there are no deaths at the ages fitted")
        needs = "any exposure"
    too_few = seen.used.sum(axis=1) < free_parameters(law, seen.scale)
    problems.add(
        too_few | np.isnan(fit.start).all(axis=1),
        f"too few of the age groups fitted have {needs} for {law.name}",
    )
    problems.add(
        np.isnan(fit.values).any(axis=1),
        f"{law.name} cannot be computed at its starting values; check the ages and the shift",
    )
    faults = first_fault(hazards, seen.ages[0])
    problems.add(
        np.isfinite(faults),
        lambda row: (
            f"the fitted law gives no life table: its hazard at age {faults[row]:g} is "
            "negative or undefined; try other ages, or another law"
        ),
    )
    return problems


def _errors(fit: Estimate, scale: Scale, options: Options) -> Array:
    if options.classical_errors:
        return fit.errors()
    if scale == "survivors":
        return np.full(fit.values.shape, np.nan)
    return np.where(fit.converged[:, None], fit.errors(), np.nan)


def _run(law: SurvivalLaw, tables: LifeTable, options: Options) -> prodemog.Result:
    if options.shift is not None:
        law = attrs.evolve(law, shift=options.shift)
    seen = _observations(law, tables, options)
    law = on_scale(law, seen)
    fit = estimate(law, seen, options.tolerance)
    every = LawTables(law, fit.values, yearly_hazards(law, fit.values, seen), seen)
    problems = problems_of(law, seen, fit, every.hazards)
    problems.need_one()
    good, settled = problems.ok, problems.ok & fit.converged
    whole, own = settled & every.can_be_completed, every.take(good)
    completed = every.take(whole).completed() if whole.any() else None
    e0, from_birth = np.full(len(tables), np.nan), tables.ages[0] == 0
    e0_observed = seen.life_tables.e0 if from_birth else e0.copy()
    if completed and from_birth:
        e0[whole] = completed.e0
    figures = {
        **({"TV": law.shift} if law.shift else {}),
        **_age_range(seen),
        **fit.figures,
        "e0": e0,
        "e0_observed": e0_observed,
        "modal_age": np.where(settled, modal_ages(every.hazards, seen.ages[0]), np.nan),
        "converged": fit.converged,
        "remark": remarks(fit, every),
    }
    # A parameter called "e0" must not hide the table's own.
    meanings = prodemog.Parameter.meanings(law.parameters, taken=[*figures, "problem"])
    meanings = {name: attrs.evolve(each, role="constant") for name, each in meanings.items()}
    estimates = dict(zip(meanings, fit.values.T, strict=True))
    compared, charts = by_age(own, fit, good)
    trends, trend_charts = curves.over_time(tables, estimates, settled)
    nothing = tables.labels.take(slice(0)).beside(age=np.empty(0))
    made: dict[str, Table | Callable[[], Table]] = {
        "summary": problems.summary(["e0_observed"], **estimates, **figures),
        "parameters": lambda: tables.labels.take(good).expand(
            parameter=law.names,
            start=fit.start[good],
            estimate=fit.values[good],
            standard_error=_errors(fit, seen.scale, options)[good],
        ),
        **compared,
        "life_table": (lambda: every.take(settled).table()) if settled.any() else nothing,
        "completed": completed.table if completed else nothing,
        **trends,
    }
    shown = {"survivors": "survivors", "log-hazards": "hazards", "poisson": "deaths"}[seen.scale]
    at_once = ["summary", "parameters", *[shown] * (len(seen.ages) <= shared.FEW_AGES)]
    how = "Poisson likelihood" if seen.scale == "poisson" else "least squares"
    return prodemog.Result(
        title=f"The {law.name} law, by {how}",
        tables=made,
        data={"completed": completed} if completed else {},
        details=tuple(name for name in made if name not in at_once),
        notes=notes(law, seen, options.method, options.classical_errors),
        meanings={
            "residual": RESIDUALS[seen.scale],
            **{f"{t}.{name}": m for name, m in meanings.items() for t in ("summary", *trends)},
        },
        evaluator=own.evaluate,
        warnings=[
            *_extrapolated(own),
            *shared.far_from_observed(tables, e0, e0_observed, _remedy(seen)),
            *shared.withheld(good & ~settled, _OTHERS),
        ],
        charts=[*charts, *trend_charts],
    )


def _age_range(seen: Observations) -> dict[str, NDArray[Any]]:
    """The ages fitted; empty for a series that had to be left out whole."""
    ends = {"from_age": seen.tables.age_column[seen.span][0], "to_age": seen.last_ages}
    tried = seen.gaps().ok
    if tried.all():
        return ends
    return {name: np.where(tried, age, np.array(None)) for name, age in ends.items()}


def _extrapolated(own: LawTables) -> list[str]:
    if is_for_the_young(own.law, own.seen):
        return own.seen.life_tables.warnings
    return shared.warnings(own.seen.life_tables, own.seen.last_ages.min())


def _remedy(seen: Observations) -> str:
    if seen.scale != "poisson" and has_counts(seen.tables).all():
        return "Least squares is biased where deaths are few: try --method poisson."
    return f"The law may not suit these ages, or deaths may be too few. {_OTHERS}"
