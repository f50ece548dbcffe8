"""`fit CURVE`: the method that every installed curve gets."""

import functools
from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Curve, Fertility, ProdemogError, Table

from . import _arithmetic as arithmetic
from . import _estimation as estimation
from . import _quality as quality
from ._charts import fine_ages, is_drawn_smooth, over_time, rates_chart, residuals_chart
from ._checking import (
    check_declaration,
    check_legacy_search,
    check_no_search,
    implausible,
    impossible,
)
from ._columns import FIT_COLUMNS
from ._legacy_search import by_legacy_search
from ._options import Options

_MANUAL_AGES = np.arange(14.5, 50)
_FIRST_AGE = 12.0
_LAWS_TOO = ("gompertz", "weibull")


def method_of(curve: Curve) -> prodemog.Method:
    """The method that fits a curve."""
    defaults = ", ".join(f"{name} = {age:g}" for name, age in _settings(curve).items())
    paragraphs = [curve.equation, defaults and f"By default {defaults}.", _law(curve)]
    for_tables = _law(curve) or "For life tables, try: prodemog assess laws"
    return prodemog.Method(
        name=curve.name,
        title=f"Fit the {curve.name.title()} curve to fertility rates",
        columns=FIT_COLUMNS,
        summary=curve.summary or f"The {curve.name} fertility curve.",
        description="\n\n".join(filter(None, paragraphs)),
        source=curve.source,
        inputs=[
            prodemog.Input(
                "rates",
                Fertility,
                "Fertility rates by age.",
                required=False,
                advice={prodemog.LifeTable: for_tables},
            )
        ],
        replayed_with=_former_errors,
        options=Options,
        run=functools.partial(_run, curve),
        example=prodemog.Example("sample:italy-1960"),
        menu="Fertility",
        program="CURVES",
        subject="Fertility curves",
    )


def _former_errors(stored: prodemog.Result) -> dict[str, bool]:
    """Release 1.0 gave classical errors wherever it searched."""
    given, has_rates = stored.options, bool(stored.provenance.get("inputs"))
    searched = has_rates and given["method"] != "moments" and not given["parameters"]
    return {"classical_errors": given.get("classical_errors", searched)}


def _law(curve: Curve) -> str:
    """Where to find the law of mortality that has this curve's name."""
    laws = f"fit hazard-{curve.name} or fit survival-{curve.name}"
    return f"This is a fertility curve. For life tables, use {laws}." * (curve.name in _LAWS_TOO)


def _settings(curve: Curve) -> dict[str, float]:
    ages = {"U": curve.lower, "V": curve.upper, "TV": curve.shift or None}
    return {name: float(age) for name, age in ages.items() if age is not None}


def _configured(curve: Curve, options: Options) -> Curve:
    ages = {"lower": options.lower, "upper": options.upper, "shift": options.shift}
    given: dict[str, Any] = {name: age for name, age in ages.items() if age is not None}
    for name in given:
        if getattr(curve, name) is None:
            raise ProdemogError(f"{curve.name} has no {name} age to set. Leave out --{name}.")
    curve = attrs.evolve(curve, **given)
    if curve.lower is not None and curve.upper is not None and curve.lower >= curve.upper:
        raise ProdemogError(f"--lower ({curve.lower:g}) must be below --upper ({curve.upper:g}).")
    return arithmetic.unfloored(curve) if options.legacy_arithmetic else curve


def _moments(rates: Fertility | None, options: Options) -> dict[str, Array]:
    """The schedules' own moments, or those given in their place."""
    given = {"tfr": options.tfr, "mean_age": options.mean, "variance": options.variance}
    if rates is not None:
        if any(value is not None for value in given.values()):
            raise ProdemogError(
                "--tfr, --mean and --variance stand in for rates. Give one or the other."
            )
        return rates.moments()
    searches = options.method not in (None, "moments")
    if searches or (not options.parameters and None in given.values()):
        raise ProdemogError(
            "Give a file of fertility rates (try sample:italy-1960). Without rates, give --tfr, "
            "--mean and --variance for the method of moments, or --parameters."
        )
    return {name: np.array([given.get(name)], dtype=float) for name in (*given, "ias", "skewness")}


def _is_searched(rates: Fertility | None, options: Options) -> bool:
    return rates is not None and options.method != "moments" and not options.parameters


def _estimate(
    curve: Curve, rates: Fertility | None, moments: dict[str, Array], options: Options
) -> tuple[estimation.Estimate, str]:
    """The parameters, and how they were found in words."""
    three = (moments["tfr"], moments["mean_age"], moments["variance"])
    if not _is_searched(rates, options):
        check_no_search(options)
        if options.parameters:
            return estimation.as_given(curve, options.parameters, *three), "at given parameters"
        return estimation.by_moments(curve, *three), "by mean and variance"
    assert rates is not None
    if options.method == "legacy-search":
        return by_legacy_search(curve, rates, three), "by PRODEMOG's search"
    estimate = estimation.by_least_squares(
        curve,
        rates,
        three,
        hold_total=holds_total(curve, options.total),
        group_means=options.group_means,
        tolerance=options.tolerance,
        trace=options.iterations,
    )
    return estimate, "by least squares"


def holds_total(curve: Curve, total: str | None) -> bool:
    """Whether a curve's total stays at the observed TFR, given the --total option."""
    return curve.holds_total if total is None else total == "observed"


def problems_of(
    labels: Table, moments: dict[str, Array], theoretical: Array, curve: str
) -> prodemog.Problems:
    """Why each series has no fitted rates."""

    def reason(row: int) -> str:
        tfr, mean, variance = (moments[name][row] for name in ("tfr", "mean_age", "variance"))
        if tfr == 0 or variance == 0:
            return "there are no births" if tfr == 0 else "all births fall at one age"
        given = f" for a mean age of {mean:.4g} and a variance of {variance:.4g}"
        return (
            f"{curve} cannot be computed{given if np.isfinite(mean) else ''}; "
            "check its age limits and shift, or try another curve"
        )

    problems = prodemog.Problems(labels)
    problems.add(~np.isfinite(theoretical).all(axis=1), reason)
    return problems


def _run(declared: Curve, rates: Fertility | None, options: Options) -> prodemog.Result:
    check_declaration(declared)
    if options.method == "legacy-search":
        check_legacy_search(declared, options)
    if options.tfr is not None and (declared.scale or "") in (options.parameters or {}):
        raise ProdemogError(f"--tfr and {declared.scale} both set the level. Give one of them.")
    curve, moments = _configured(declared, options), _moments(rates, options)
    estimate, how = _estimate(curve, rates, moments, options)
    values = estimate.values
    if options.legacy_arithmetic:
        curve, values = arithmetic.as_computed_then(curve), arithmetic.single(values)
    labels = Table({}, length=1) if rates is None else rates.labels
    ages, width = (_MANUAL_AGES, 1.0) if rates is None else (rates.mid_ages, rates.width)
    model = estimation.model_of(curve, width, options.group_means)
    theoretical = quality.theoretical_rates(model, ages, values)
    observed = np.full_like(theoretical, np.nan) if rates is None else rates.values
    sse, spans = quality.sum_of_squares(observed, theoretical), _spans(curve, options)
    problems = problems_of(labels, moments, theoretical, curve.name)
    figures = {
        **{each.name: formula(*values.T) for each, formula in curve.derived},
        **_settings(curve),
        "sse": sse,
        **quality.agreement(observed, theoretical),
        **moments,
        "aicc": prodemog.aicc(sse, len(ages), len(curve.parameters)),
        "converged": estimate.converged,
        "iterations": estimate.iterations,
        "remark": np.broadcast_to(np.array(estimate.remarks), len(labels)),
    }
    # A parameter called "variance" must not hide the schedule's own.
    own = prodemog.Parameter.meanings(curve.parameters, taken=[*figures, "problem"])
    estimates = dict(zip(own, values.T, strict=True))
    tables: dict[str, Table | Callable[[], Table]] = {
        "summary": problems.summary(moments, **estimates, **figures),
        "parameters": lambda: labels.expand(
            parameter=curve.names,
            start=estimate.start,
            estimate=values,
            standard_error=estimate.errors(options.classical_errors),
        ),
        "rates": lambda: labels.expand(
            age=ages,
            observed=observed,
            theoretical=theoretical,
            observed_cumulated=width * observed.cumsum(axis=1),
            theoretical_cumulated=width * theoretical.cumsum(axis=1),
        ),
        "integrals": lambda: labels.expand(
            from_age=spans[:, 0],
            to_age=spans[:, 1],
            integral=quality.integrals(curve, spans, values),
        ),
    }
    if gammas := arithmetic.gamma_values(curve, values, options.legacy_arithmetic):
        tables["gamma"] = lambda: labels.expand(**gammas)
    if estimate.trace is not None:
        series, step, sums, *path = estimate.trace.T
        tables["iterations"] = labels.take(series.astype(int)).beside(
            iteration=step.astype(int), sse=sums, **dict(zip(own, path, strict=True))
        )
    charts = [rates_chart(f"The {curve.name} curve", curve.name)]
    if rates is not None:
        if is_drawn_smooth(rates):
            tables["curve"] = lambda: _between_groups(curve, values, rates)
            charts[0] = attrs.evolve(charts[0], line_table="curve")
        tables["residuals"] = lambda: labels.expand(age=ages, residual=observed - theoretical)
        settled = problems.ok & np.not_equal(estimate.converged, False)
        trends, trend_charts = over_time(rates, estimates, settled)
        tables |= trends
        charts += [residuals_chart("Observed less fitted rate"), *trend_charts]
    at_once = ["summary", "parameters", "rates", "iterations"]
    if options.integral:
        at_once.append("integrals")
    own |= prodemog.Parameter.meanings([each for each, _ in curve.derived], taken=())
    own = {name: attrs.evolve(meaning, role="constant") for name, meaning in own.items()}
    return prodemog.Result(
        title=f"The {curve.name} curve, {how}",
        tables=tables,
        data={"rates": lambda: Fertility(ages=ages, values=theoretical, labels=labels)},
        details=tuple(name for name in tables if name not in at_once),
        notes=_notes(curve, _is_searched(rates, options), len(ages), width, options),
        warnings=implausible(curve, problems.blank(values), labels)
        + impossible(theoretical, labels),
        charts=charts,
        meanings={f"{t}.{n}": own[n] for n in own for t in ("summary", "iterations", "over_time")},
        evaluator=lambda ages, _: labels.expand(
            age=ages, theoretical=quality.theoretical_rates(model, ages, values)
        ),
    )


def _between_groups(curve: Curve, values: Array, rates: Fertility) -> Table:
    """The curve at fine ages, beside the observed rates."""
    ages = fine_ages(rates)
    observed = np.full((len(rates), len(ages)), np.nan)
    observed[:, np.searchsorted(ages, rates.mid_ages)] = rates.values
    theoretical = quality.theoretical_rates(curve.rates, ages, values)
    return rates.labels.expand(age=ages, observed=observed, theoretical=theoretical)


def _spans(curve: Curve, options: Options) -> Array:
    first = _FIRST_AGE if curve.lower is None else curve.lower + curve.shift
    spans = np.array(options.integral or [(first, last) for last in (30.0, 50.0)], dtype=float)
    if options.integral and (spans[:, 0] >= spans[:, 1]).any():
        raise ProdemogError("--integral runs from the younger age to the older, as in 10:30.")
    return spans


def _notes(curve: Curve, searched: bool, points: int, width: float, options: Options) -> list[str]:
    if options.method == "legacy-search":
        return ["PRODEMOG's two grids, as inferred from the manual's two cases, with C at the TFR."]
    notes = []
    if searched and holds_total(curve, options.total):
        notes.append(
            "The curve's total is held at the observed TFR, and so has no standard error; "
            "--total free fits it too."
        )
    if not searched:
        notes.append("Standard errors come with a fit by least squares alone.")
    elif points <= len(curve.parameters) - holds_total(curve, options.total):
        notes.append("There are no standard errors, as the ages are no more than the parameters.")
    elif not options.classical_errors:
        notes.append("Standard errors are sandwich errors, and given only for a converged fit.")
    if searched and arithmetic.is_beta(curve):
        notes.append("For PRODEMOG's own A and B, not the optimum, give --method legacy-search.")
    if width > 1:
        notes.append(
            "Each rate is compared with the curve's mean over its group."
            if options.group_means
            else "Each rate is compared with the curve at its group's mid-point, as in PRODEMOG; "
            "--group-means uses the curve's mean over the group."
        )
    return notes
