"""`fit petr`: the resistance function of an observed life table."""

from typing import Any, Literal

import attrs
import numpy as np

import prodemog_core as prodemog
import prodemog_curves as curves
import prodemog_parafuso as parafuso
from prodemog_core import Array, LifeTable, ProdemogError, option

from . import _shared as shared
from ._columns import PETR_COLUMNS

_LAST_AGE = 109
_NO_TABLE = "fixed points give no valid table, as {}; try --method least-squares"


@attrs.frozen
class Options(shared.SearchOptions):
    method: Literal["fixed-points", "least-squares"] = option(
        "fixed-points", help="Pass through five points of r(x), or come closest to all survivors."
    )
    xm: float | None = option(
        None,
        help="For fixed points: XM, in place of the interpolated one.",
        low=11,
        high=74,
        metavar="AGE",
    )
    r_xm: float | None = option(
        None, help="For fixed points: r(XM), in place of the interpolated one.", low=1e-6
    )
    abridged: bool = option(False, help="Give ages 0, 1, 5, 10 ... and not single years.")


@attrs.frozen(eq=False)
class _Estimate:
    """Parameters, why a series has none, and what else the method that found them can tell."""

    values: Array
    problems: prodemog.Problems
    used: Any
    start: Any = np.nan
    errors: Any = np.nan
    converged: Any = True
    remarks: Any = None
    notes: tuple[str, ...] = ()


def _refuse_others(options: Options, names: tuple[str, ...], method: str) -> None:
    for name in names:
        if (given := getattr(options, name)) is not None and given is not False:
            raise ProdemogError(f"--{name.replace('_', '-')} goes with --method {method}.")


def _by_fixed_points(tables: LifeTable, p: Array, options: Options) -> _Estimate:
    of_a_search = ("from_age", "to_age", "tolerance", "classical_errors")
    _refuse_others(options, of_a_search, "least-squares")
    values = parafuso.fit_fixed_points(tables.ages, p, options.xm, options.r_xm)
    xm, rise = parafuso.observed_peak(tables.ages, p, options.xm)[0], parafuso.first_rise(values)

    def why(row: int) -> str:
        if np.isfinite(rise[row]):
            return f"survivors would rise after age {rise[row]:g}"
        if p[row, tables.ages == 1] == 1 or not p[row, tables.ages == 75] > 0:
            return "they need deaths before age 1 and survivors at 75"
        if np.isnan(xm[row]):
            return "the observed resistance has no peak"
        return f"no curve through them peaks at age {xm[row]:.4g}"

    problems = prodemog.Problems(tables.labels)
    problems.add(~parafuso.is_valid(values), lambda row: _NO_TABLE.format(why(row)))
    note = "XM and r(XM) come from a parabola through three observed r, unless they are given."
    used = (tables.ages > 0) & (tables.ages <= _LAST_AGE)
    return _Estimate(values, problems, used, notes=(note,))


def _by_least_squares(tables: LifeTable, p: Array, options: Options) -> _Estimate:
    _refuse_others(options, ("xm", "r_xm"), "fixed-points")
    first = max(options.from_age or 0, tables.ages[1])
    last = _LAST_AGE if options.to_age is None else min(options.to_age, _LAST_AGE)
    used = shared.ages_between(tables, first, last, len(parafuso.PARAMETER_NAMES), "petr")
    tolerance = None if options.tolerance is None else options.tolerance / tables.radix**2
    fit = parafuso.fit_least_squares(tables.ages[used], p[:, used], tolerance)
    problems = prodemog.Problems(tables.labels)
    problems.add(np.isnan(fit.start[:, 0]), "fewer than five ages have both survivors and deaths")
    problems.add(~parafuso.is_valid(fit.values), "no curve with falling survivors was found")
    notes = [
        f"The fit is on the survivors at ages {tables.ages[used][0]:g} to "
        f"{tables.ages[used][-1]:g}. Where few die young, q0 can be far from the observed one."
    ]
    if not options.classical_errors:
        notes.append(shared.NO_ERRORS)
    if fit.held.any():
        notes.append(
            f"For {fit.held.sum()} of {len(p)} tables the closest curve has rising survivors. They "
            "get the closest whose survivors fall."
        )
    errors = fit.errors if options.classical_errors else np.nan
    return _Estimate(
        fit.values, problems, used, fit.start, errors, fit.converged, fit.remarks, tuple(notes)
    )


def _run(tables: LifeTable, options: Options) -> prodemog.Result:
    tables.need_birth("The resistance function")
    ages, given = tables.ages, shared.reaches(tables, tables.ages)
    lx = np.where(given, tables.lx, np.nan)
    p = lx / tables.radix
    searched = options.method == "least-squares"
    estimate = (_by_least_squares if searched else _by_fixed_points)(tables, p, options)
    good, values = estimate.problems.ok, estimate.problems.blank(estimate.values)
    fitted = parafuso.shares_alive(ages, values)
    used = given & estimate.used
    closeness = shared.closeness(np.where(used, lx, np.nan), tables.radix * fitted)
    search = {
        "aicc": prodemog.aicc(closeness["sse"], used.sum(axis=1), values.shape[1]),
        "converged": estimate.converged,
        "remark": estimate.remarks,
    }
    settled, figures = good & estimate.converged, parafuso.figures(values)
    figures["e0"] = np.where(settled, figures["e0"], np.nan)
    summary = estimate.problems.summary(
        ["q0_observed", "xm_observed", "e0_observed"],
        **figures,
        q0_observed=1 - tables.lx_at([1])[:, 0] / tables.radix,
        xm_observed=parafuso.observed_peak(ages, p)[0],
        e0_observed=tables.e0,
        **closeness,
        **(search if searched else {}),
    )
    labels = tables.labels.take(good)

    def life_table() -> LifeTable:
        yearly = parafuso.life_table(values[settled], tables.labels.take(settled))
        return yearly.abridged() if options.abridged else yearly

    def long_table() -> prodemog.Table:
        return parafuso.with_resistance(life_table()) if settled.any() else labels.take(slice(0))

    def by_year() -> prodemog.Table:
        years = np.arange(ages[-1] + 1)
        alive = parafuso.shares_alive(years, values[good])
        rx = parafuso.resistance(years, alive)
        return shared.own_rows(
            tables.take(good), years, age=years, theoretical=tables.radix * alive, rx_theoretical=rx
        )

    smooth = {"curve": by_year} if curves.is_drawn_smooth(tables) else {}
    chart = attrs.evolve(shared.SURVIVORS_CHART, line_table="curve" if smooth else None)
    estimates = {name: figures[name] for name in parafuso.PARAMETER_NAMES}
    trends, trend_charts = curves.over_time(tables, estimates, settled)
    remedy = "Try other ages." if searched else "Try --method least-squares."
    last_fitted = (ages * used).max(axis=1).min()
    warnings = [
        *(shared.warnings(tables, last_fitted) if searched else tables.warnings),
        *shared.far_from_observed(tables, figures["e0"], tables.e0, remedy),
        *shared.withheld(good & ~settled, remedy),
    ]
    return prodemog.Result(
        title=f"The resistance function, by {options.method.replace('-', ' ')}",
        tables={
            "summary": summary,
            "parameters": lambda: tables.labels.expand(
                parameter=parafuso.PARAMETER_NAMES,
                start=estimate.start,
                estimate=values,
                standard_error=estimate.errors,
            ).take(good.repeat(values.shape[1])),
            "survivors": lambda: shared.own_rows(
                tables.take(good),
                ages,
                age=tables.age_column,
                observed=tables.lx[good],
                theoretical=tables.radix * fitted[good],
                rx_observed=parafuso.resistance(ages, p[good]),
                rx_theoretical=parafuso.resistance(ages, fitted[good]),
                used=estimate.used | (ages == 0),
            ),
            "life_table": long_table,
            **smooth,
            **trends,
        },
        data={"life_table": life_table} if settled.any() else {},
        details=("life_table", *smooth, *trends, *["survivors"] * (len(ages) > shared.FEW_AGES)),
        evaluator=lambda ages, _: labels.expand(
            age=ages, theoretical=tables.radix * parafuso.shares_alive(ages, values[good])
        ),
        notes=[*estimate.notes, parafuso.E0_NOTE],
        warnings=warnings,
        charts=[
            chart,
            attrs.evolve(
                chart,
                name="resistance",
                title="Resistance function",
                points=("rx_observed",),
                lines=("rx_theoretical",),
                legend={"rx_observed": "observed", "rx_theoretical": "fitted"},
                y_label="r(x)",
            ),
            *trend_charts,
        ],
    )


def _former_errors(stored: prodemog.Result) -> dict[str, bool]:
    """Release 1.0 gave classical errors by least squares."""
    searched = stored.options["method"] == "least-squares"
    return {"classical_errors": stored.options.get("classical_errors", searched)}


PETR = prodemog.Method(
    name="petr",
    title="Fit Petrioli's resistance function to a life table",
    columns={**parafuso.COLUMNS, **PETR_COLUMNS},
    summary="Petrioli's resistance function, fitted to a whole life table.",
    description=(
        "With p the share alive, resistance is r = p/(1-p) · x/(110-x), and "
        "ln r = P1 ln x + P2 ln(110-x) + P3 x² + P4 x + P5. Fixed points pass through r at ages 1, "
        "10, 75 and XM, where r peaks; the interpolation of XM is a reconstruction. They often "
        "fail where mortality is low. Least squares gives the closest curve whose survivors fall."
    ),
    source="Petrioli (2000), sections 6.4 and 13.4.",
    inputs=[shared.TABLES],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-females", year="1970-72"),
    replayed_with=_former_errors,
    menu="Mortality",
    program="PETR, PARAM",
    subject="Mortality laws",
)
