"""`fit rogers-castro`."""

from collections.abc import Mapping

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Meaning, Migration, ProdemogError, Table, option

from ._rogers_castro import FORMS, NAMES, Fit, Fitter, Mask, formula

# The data must go beyond this age to show a retirement peak or a late rise.
_OLD = 60
_POOR_FIT = 0.9
_RETIREMENT, _RETIREMENT_SPREAD, _OLDEST = 65, 15, 120


class MigrationRates(prodemog.Tabulation):
    """Migrants per person-year, by age."""

    kind = "migration rates"
    rate = prodemog.Field("Migration rate", "migrants per person-year", signed=True)


@attrs.frozen
class Options:
    terms: int | None = option(
        None,
        help="The number of parameters: 7; 9 with a late rise; 11 with a retirement peak; 13 with "
        "both. By default AICc chooses.",
        metavar="7|9|11|13",
    )
    shift: float = option(
        0, help="The formula takes mid-age less this. 0.5 gives completed years.", low=0, high=5
    )


@attrs.frozen(eq=False)
class _Schedules:
    """Flows per single year of age in groups, and `means`, which is groups × single `ages`.

    `used` leaves out a last count so far above those before it that it is open.
    """

    ages: Array
    means: Array
    observed: Array
    used: Mask

    @classmethod
    def of(cls, flows: Migration | MigrationRates) -> "_Schedules":
        starts = flows.ages if isinstance(flows, Migration) else flows.starts
        if len(starts) < 2 or (starts % 1).any():
            raise ProdemogError(f"The ages in {flows.source} must be whole years, and several.")
        ends = np.append(starts[1:], 2 * starts[-1] - starts[-2])
        ages = np.arange(starts[0], ends[-1])
        means = ((ages >= starts[:, None]) & (ages < ends[:, None])) / (ends - starts)[:, None]
        observed, used = flows.values, np.ones(flows.values.shape, dtype=bool)
        if isinstance(flows, Migration):
            observed = observed / (ends - starts)
            used[:, -1] = np.abs(observed[:, -1]) <= 2 * np.abs(observed[:, -4:-1]).max(axis=1)
        return cls(ages, means, observed, used)


def _forms(terms: int | None, schedules: _Schedules, source: str) -> list[int]:
    groups, (first, last) = len(schedules.means), schedules.ages[[0, -1]]
    if terms is not None and terms not in FORMS:
        raise ProdemogError(f"--terms must be 7, 9, 11 or 13, not {terms}.")
    if first > 15 or last < 44:
        raise ProdemogError(
            f"The curve needs ages 15 to 44 at least, but {source} has {first:g} to {last:g}."
        )
    possible = [form for form in FORMS if groups > form + 3 and (form == 7 or last > _OLD)]
    if (least := terms or 7) not in possible:
        needs = f"{least + 4} age groups" + f" and ages beyond {_OLD}" * (least > 7)
        remedy = f" Use --terms {possible[-1]}." if possible else ""
        raise ProdemogError(f"{least} parameters need {needs}, which {source} lacks.{remedy}")
    return [terms] if terms else possible


def _problems(labels: Table, schedules: _Schedules) -> prodemog.Problems:
    problems, observed = prodemog.Problems(labels), schedules.observed
    problems.add(~(observed * schedules.used).any(axis=1), "there are no migrants")
    problems.add(
        (observed > 0).any(axis=1) & (observed < 0).any(axis=1),
        "the net flows have both signs, but the curve has one; fit those who arrive and those who "
        "leave apart",
    )
    problems.need_one()
    return problems


def _run(flows: Migration | MigrationRates, options: Options) -> prodemog.Result:
    schedules, counts = _Schedules.of(flows), isinstance(flows, Migration)
    forms = _forms(options.terms, schedules, flows.source)
    problems, x = _problems(flows.labels, schedules), schedules.ages + 0.5 - options.shift
    # From here on, a row is a series that can be fitted.
    labels = flows.labels.take(problems.ok)
    observed, used = schedules.observed[problems.ok], schedules.used[problems.ok]
    seen, sign = np.where(used, observed, np.nan), np.sign(observed.sum(axis=1, keepdims=True))
    fitter = Fitter(x, schedules.means, np.abs(seen))
    fits = fitter.fits(forms)
    sse = np.column_stack([fit.sse for fit in fits])
    # Below rounding, a smaller sum of squares is no evidence for a further term.
    floor = 1e-12 * (observed**2).sum(axis=1)
    aicc = np.column_stack([
        prodemog.aicc(np.maximum(fit.sse, floor), used.sum(axis=1), form)
        for form, fit in zip(forms, fits, strict=True)
    ])  # fmt: skip
    choice = np.nan_to_num(aicc, nan=np.inf).argmin(axis=1)
    best = Fit.chosen(fits, choice)
    curve = sign * formula(x, best.values.T[:, :, None])
    fitted, peaks = curve @ schedules.means.T, best.peaks + options.shift
    rr = prodemog.determination(seen, fitted)
    # Such a term mends the shape of the work peak's slope, often with a mu3 beyond any age.
    stray = np.abs(peaks[:, 1] - _RETIREMENT) > _RETIREMENT_SPREAD
    stray |= best.values[:, NAMES.index("mu3")] > _OLDEST
    doubts = {
        "the curve fits poorly": rr < _POOR_FIT,
        "the third term is no retirement peak, so read the curve and not its parameters": stray,
        "the last count looks like an open group, and is not fitted": ~used[:, -1],
        "the flows are negative, and the parameters describe their size": sign[:, 0] < 0,
    }
    summary = labels.beside(
        terms=np.array(forms, dtype=object)[choice],
        work_peak=peaks[:, 0],
        retirement_peak=peaks[:, 1],
        **dict(zip(NAMES, best.values.T, strict=True)),
        sse=best.sse,
        rr=rr,
        aicc=aicc[np.arange(len(choice)), choice],
        converged=~best.remarks.astype(bool),
        remark=_remarks(best, doubts),
    )
    pattern = Migration(ages=schedules.ages, values=curve, labels=labels)
    name = "migrants per year of age" if counts else "migrants per person-year"
    return prodemog.Result(
        title="Rogers-Castro migration schedule",
        tables={
            "summary": _with_failed(summary, problems),
            "pattern": pattern.table,
            "parameters": lambda: labels.expand(
                parameter=NAMES, estimate=best.values, standard_error=fitter.errors(best),
                held=best.held,
            ).take(~np.isnan(best.values).ravel()),
            "rates": lambda: labels.expand(
                age=schedules.means @ (schedules.ages + 0.5), observed=observed,
                theoretical=fitted, used=used,
            ),
            "curve": lambda: labels.expand(age=schedules.ages + 0.5, theoretical=curve),
            "forms": lambda: labels.expand(terms=forms, sse=sse, aicc=aicc),
        },
        data={"pattern": pattern},
        main="pattern",
        details=("rates", "curve", "forms"),
        meanings={
            "observed": ("Observed migration", name),
            "theoretical": ("Fitted migration", name),
            "migrants": ("Fitted migration at the age", name),
            **{each: (f"Level of {part}", name) for each, part in _LEVELS.items()},
        },
        notes=[_ERRORS] if counts else [_ERRORS, _RATES],
        warnings=_poor_fits(rr),
        charts=[
            prodemog.Chart.of_fit(
                "rates", "Rogers-Castro schedule", "fitted", line_table="curve", used="used",
                y_label=name.capitalize(),
            )
        ],
    )  # fmt: skip


def _with_failed(fitted: Table, problems: prodemog.Problems) -> Table:
    """The summary, with a blank row in the place of each series that was not fitted."""
    rows = problems.ok.cumsum() - 1
    figures = {name: fitted[name][rows] for name in fitted.columns if name not in fitted.labels}
    return problems.summary(**figures)


def _remarks(fit: Fit, doubts: Mapping[str, Mask]) -> list[str | None]:
    """For each series, why it has not converged, and every doubt whose mask it is under."""
    remarks = [fit.remarks, *(np.where(mask, words, "") for words, mask in doubts.items())]
    return ["; ".join(filter(None, own)) or None for own in zip(*remarks, strict=True)]


def _poor_fits(rr: Array) -> list[str]:
    poor = int((rr < _POOR_FIT).sum())
    warning = (
        f"The curve fits {poor} of {len(rr)} series poorly, with R² under {_POOR_FIT}. Look at the "
        "chart before you use the pattern."
    )
    return [warning] if poor else []


_ERRORS = "Standard errors are sandwich errors, and given only for a converged fit."
_RATES = (
    "These are rates. As a projection's pattern they would be taken for numbers of migrants, and "
    "give too many old ones; fit counts for that."
)
_LEVELS = {
    "a1": "the childhood curve",
    "a2": "the labour-force peak",
    "a3": "the retirement peak",
    "a4": "the late rise",
    "c": "the constant",
}
_MID_AGE = Meaning("Age at the middle of the age group", "years", "axis")

ROGERS_CASTRO = prodemog.Method(
    name="rogers-castro",
    title="Model age schedule of migration (Rogers-Castro)",
    summary="Fit the Rogers-Castro schedule to migrants, or to migration rates, by age.",
    description=(
        "m(x) = a1 exp(−α1 x) + g2(x) + c, with gj(x) = aj exp(−αj (x − μj) − exp(−λj (x − μj))). "
        "A retirement peak g3 and a late rise a4 exp(λ4 x) may be added. Saved with -o FILE.csv, "
        "the table pattern serves as a projection's --migration-pattern."
    ),
    source="Rogers and Castro (1981).",
    columns={
        "terms": "Number of parameters",
        "forms.terms": Meaning("Number of parameters", role="key"),
        "work_peak": ("Age at the top of the labour-force peak", "years"),
        "retirement_peak": ("Age at the top of the retirement peak", "years"),
        "alpha1": ("Rate of descent in childhood", "per year"),
        "alpha2": ("Rate of descent of the labour-force peak", "per year"),
        "mu2": ("Position of the labour-force peak", "years"),
        "lambda2": ("Rate of ascent of the labour-force peak", "per year"),
        "alpha3": ("Rate of descent of the retirement peak", "per year"),
        "mu3": ("Position of the retirement peak", "years"),
        "lambda3": ("Rate of ascent of the retirement peak", "per year"),
        "lambda4": ("Rate of the late rise", "per year"),
        "used": Meaning("Whether the age group is in the fit", role="diagnostic"),
        "held": Meaning("Whether it is on a bound, or in a term of level 0", role="diagnostic"),
        "rates.age": _MID_AGE,
        "curve.age": _MID_AGE,
    },
    inputs=[
        prodemog.Input("flows", (Migration, MigrationRates), "Migrants or migration rates by age.")
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-migrants", sex="male"),
    menu="Population and projections",
    subject="Population projection",
)
