"""`fit LAW`: the method that every installed survival law gets."""

import functools
from typing import Any, Literal

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, ProdemogError, SurvivalLaw, option

from . import _estimation as estimation
from . import _shared as shared
from ._columns import LAW_COLUMNS
from ._law_tables import LawTables, first_fault, yearly_hazards

_HAZARDS_CHART = attrs.evolve(
    shared.SURVIVORS_CHART,
    name="hazards",
    title="Force of mortality",
    table="hazards",
    x_label="First age of the group",
    y_label="Mean hazard in the age group",
    log_y=True,
)


@attrs.frozen
class Options(shared.SearchOptions):
    shift: float | None = option(
        None, help="TV: the law takes x - TV for age x.", low=-120, high=120
    )
    method: Literal["least-squares"] = option(
        "least-squares", help="A law has this one method; fixed points belong to petr."
    )


def method_of(law: SurvivalLaw) -> prodemog.Method:
    """The method that fits a law."""
    shift = f", with TV = {law.shift:g}" if law.shift else ""
    defaults = (
        f"It is fitted by least squares on {_scale(law)}, by default from age {law.from_age:g} to "
        f"{law.to_age:g}{shift}."
    )
    return prodemog.Method(
        name=law.name,
        title=f"Fit the {law.name} law of mortality",
        columns=LAW_COLUMNS,
        summary=law.summary or f"The {law.name} law of mortality.",
        description="\n\n".join(filter(None, [law.equation, defaults])),
        source=law.source,
        inputs=[shared.TABLES],
        options=Options,
        run=functools.partial(_run, law),
        example=prodemog.Example("sample:italy-males-1950-53"),
        menu="Mortality",
        program="PARAM",
    )


def _scale(law: SurvivalLaw) -> str:
    return "the survivors" if law.gives == "survivors" else "the log of each group's mean hazard"


def _ages_used(law: SurvivalLaw, tables: LifeTable, options: Options) -> NDArray[np.bool_]:
    first = law.from_age if options.from_age is None else options.from_age
    last = law.to_age if options.to_age is None else options.to_age
    # Each hazard lies between two ages.
    needed = len(law.parameters) + (law.gives != "survivors")
    used = shared.ages_between(tables, first, last, needed, law.name)
    for age in tables.ages[(tables.ages % 1 != 0) & (tables.ages >= tables.ages[used][0])][:1]:
        raise ProdemogError(
            f"{law.name} needs whole ages, and {tables.source} has age {age:g}. Regroup the table, "
            "or start later with --from-age."
        )
    return used


def _problems(
    law: SurvivalLaw, tables: LifeTable, fit: estimation.Estimate, faults: Array
) -> prodemog.Problems:
    """Why each series has no fitted table."""
    problems = prodemog.Problems(tables.labels)
    problems.add(
        (fit.points < len(law.parameters)) | np.isnan(fit.start).all(axis=1),
        f"too few of the age groups fitted have both deaths and survivors for {law.name}",
    )
    unstarted = (
        f"{law.name} cannot be computed at its starting values; check the ages and the shift"
    )
    problems.add(np.isnan(fit.solution.sse), unstarted)
    problems.add(
        np.isfinite(faults),
        lambda row: (
            f"the fitted law gives no life table: its hazard at age {faults[row]:g} is "
            "negative or undefined; try other ages, or another law"
        ),
    )
    return problems


def _remarks(fit: estimation.Estimate) -> NDArray[Any]:
    """Why each search did not converge, and how many of its age groups it could not use."""
    remarks = fit.solution.remarks.copy()
    left_out = np.isnan(fit.observed).sum(axis=1)
    for row in np.flatnonzero(left_out):
        count = f"{left_out[row]} of {fit.observed.shape[1]}"
        own = f"age groups with no deaths or no survivors are left out ({count})"
        remarks[row] = f"{remarks[row]}; {own}" if remarks[row] else own
    return remarks


def _run(law: SurvivalLaw, tables: LifeTable, options: Options) -> prodemog.Result:
    if options.shift is not None:
        law = attrs.evolve(law, shift=options.shift)
    used = _ages_used(law, tables, options)
    first, last = tables.age_column[used][[0, -1]]
    fit = estimation.estimate(law, tables, used, options.tolerance)
    hazards = yearly_hazards(law, fit.solution.values, first, tables.ages[-1])
    problems = _problems(law, tables, fit, first_fault(hazards, first))
    problems.need_one()
    good = problems.ok
    values, observed = fit.solution.values[good], tables.take(good)
    own = LawTables.of(law, values, hazards[good], observed, first)
    completed, labels = own.completed(), observed.labels
    from_birth = tables.ages[0] == 0
    figures = {
        **({"TV": law.shift} if law.shift else {}),
        "from_age": first,
        "to_age": last,
        "sse": fit.solution.sse,
        "rr": prodemog.determination(fit.observed, fit.theoretical),
        "aicc": prodemog.aicc(fit.solution.sse, fit.points, len(law.parameters)),
        "e0": problems.spread(completed.e0) if from_birth else np.nan,
        "e0_observed": tables.e0 if from_birth else np.nan,
        "converged": fit.solution.converged,
        "remark": _remarks(fit),
    }
    # A parameter called "e0" must not hide the table's own.
    meanings = prodemog.Parameter.meanings(law.parameters, taken=[*figures, "problem"])
    estimates = dict(zip(meanings, fit.solution.values.T, strict=True))
    shown = tables.ages >= first
    charts = [shared.SURVIVORS_CHART, _HAZARDS_CHART]
    return prodemog.Result(
        title=f"The {law.name} law, by least squares",
        tables={
            "summary": problems.summary(["e0_observed"], **estimates, **figures),
            "parameters": lambda: labels.expand(
                parameter=law.names,
                start=fit.start[good],
                estimate=values,
                standard_error=fit.solution.errors[good],
            ),
            "survivors": lambda: labels.expand(
                age=tables.age_column[shown],
                observed=observed.lx[:, shown],
                theoretical=own.survivors(tables.ages[shown]),
            ),
            "hazards": lambda: labels.expand(
                age=tables.age_column[shown][:-1],
                observed=estimation.observed_hazards(observed)[:, shown[:-1]],
                theoretical=law.mean_hazards(tables.ages[shown], *values.T).T,
            ),
            "life_table": own.table,
            "completed": completed.table,
        },
        data={"completed": completed},
        notes=_notes(law, first, last),
        meanings={f"summary.{name}": each for name, each in meanings.items()},
        evaluator=functools.partial(own.evaluate, law, values),
        warnings=shared.warnings(tables, last),
        charts=charts if law.gives == "survivors" else charts[::-1],
    )


def _notes(law: SurvivalLaw, first: float, last: float) -> list[str]:
    notes = [
        *([law.equation] if law.equation else []),
        f"The fit, sse, rr and aicc are on {_scale(law)}, from age {first:g} to {last:g}.",
    ]
    if law.shift:
        notes.append(f"The parameters are for age less TV = {law.shift:g}; --shift sets TV.")
    younger = f", with the observed survivors below age {first:g}" * bool(first)
    notes.append(
        "life_table is the law by single year. completed, which gives e0, is the law on the "
        f"observed age groups to the end of life{younger}."
    )
    return notes
