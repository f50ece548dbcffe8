"""`fit rogers-castro`."""

from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Meaning, Migration, ProdemogError, Table, option

from ._rogers_castro import FORMS, NAMES, Fit, fit_forms, formula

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
    """Flows per single year of age in groups, and `means`, which is groups × single `ages`."""

    ages: Array
    means: Array
    observed: Array

    @classmethod
    def of(cls, flows: Migration | MigrationRates) -> "_Schedules":
        starts = flows.ages if isinstance(flows, Migration) else flows.starts
        if len(starts) < 2 or (starts % 1).any():
            raise ProdemogError(f"The ages in {flows.source} must be whole years, and several.")
        ends = np.append(starts[1:], 2 * starts[-1] - starts[-2])
        ages = np.arange(starts[0], ends[-1])
        means = ((ages >= starts[:, None]) & (ages < ends[:, None])) / (ends - starts)[:, None]
        return cls(
            ages, means, flows.values / (ends - starts if isinstance(flows, Migration) else 1)
        )

    def used(self, counts: bool) -> Any:
        """A mask that leaves out a last count so far above those before it that it is open."""
        size, used = np.abs(self.observed), np.ones(self.observed.shape, dtype=bool)
        used[:, -1] = ~(counts & (size[:, -1] > 2 * size[:, -4:-1].max(axis=1)))
        return used


def _forms(terms: int | None, schedules: _Schedules, source: str) -> list[int]:
    groups, (first, last) = len(schedules.means), schedules.ages[[0, -1]]
    if terms is not None and terms not in FORMS:
        raise ProdemogError(f"--terms must be 7, 9, 11 or 13, not {terms}.")
    if first > 15 or last < 44:
        raise ProdemogError(
            f"The curve needs ages 15 to 44 at least, but {source} has {first:g} to {last:g}."
        )
    possible = [form for form in FORMS if groups > form + 3 and (form == 7 or last > _OLD)]
    if (terms or 7) not in possible:
        needs = f"{(terms or 7) + 4} age groups" + f" and ages beyond {_OLD}" * (
            terms not in (None, 7)
        )
        remedy = f" Use --terms {possible[-1]}." if possible else ""
        raise ProdemogError(f"{terms or 7} parameters need {needs}, which {source} lacks.{remedy}")
    return [terms] if terms else possible


def _run(flows: Migration | MigrationRates, options: Options) -> prodemog.Result:
    schedules, labels, counts = _Schedules.of(flows), flows.labels, isinstance(flows, Migration)
    forms = _forms(options.terms, schedules, flows.source)
    observed, used, x = (
        schedules.observed,
        schedules.used(counts),
        schedules.ages + 0.5 - options.shift,
    )
    problems = prodemog.Problems(labels)
    problems.add(~(observed * used).any(axis=1), "there are no migrants")
    problems.add(
        (observed > 0).any(axis=1) & (observed < 0).any(axis=1),
        "the net flows have both signs, but the curve has one; fit those who arrive and those who "
        "leave apart",
    )
    problems.need_one()
    fits = [
        fit_forms(x, schedules.means[used[row]], np.abs(observed[row, used[row]]), forms)
        for row in prodemog.progress(np.flatnonzero(problems.ok).tolist(), "Fitting")
    ]
    sse = problems.spread(np.array([[each[form].sse for form in forms] for each in fits]))
    # Below rounding, a smaller sum of squares is no evidence for a further term.
    floor = 1e-12 * (observed**2).sum(axis=1)
    aicc = np.column_stack([
        prodemog.aicc(np.maximum(own, floor), used.sum(axis=1), form)
        for form, own in zip(forms, sse.T, strict=True)
    ])  # fmt: skip
    choice, rows = np.nan_to_num(aicc).argmin(axis=1), np.arange(len(labels))
    best: list[Fit] = [each[forms[k]] for each, k in zip(fits, choice[problems.ok], strict=True)]
    values, peaks = (
        problems.spread(np.array([getattr(f, n) for f in best])) for n in ("values", "peaks")
    )
    # Such a term mends the shape of the work peak's slope, often with a mu3 beyond any age.
    stray = (np.abs(peaks[:, 1] + options.shift - _RETIREMENT) > _RETIREMENT_SPREAD) | (
        values[:, NAMES.index("mu3")] > _OLDEST
    )
    sign = np.sign(observed.sum(axis=1, keepdims=True))
    curve = sign * formula(x, values.T[:, :, None])
    fitted = curve @ schedules.means.T
    rr = prodemog.determination(np.where(used, observed, np.nan), fitted)
    remarks, warnings = _remarks(problems, rr, sign[:, 0] < 0, ~used[:, -1], stray)
    pattern = Migration(ages=schedules.ages, values=curve, labels=labels).take(problems.ok)
    name = "migrants per year of age" if counts else "migrants per person-year"

    def long(**columns: Any) -> Table:
        table = labels.expand(**columns)
        return table.take(problems.ok.repeat(len(table) // len(labels)))

    return prodemog.Result(
        title="Rogers-Castro migration schedule",
        tables={
            "summary": problems.summary(
                terms=np.array(forms, dtype=object)[choice],
                work_peak=peaks[:, 0] + options.shift,
                retirement_peak=peaks[:, 1] + options.shift,
                **dict(zip(NAMES, values.T, strict=True)),
                sse=sse[rows, choice],
                rr=rr,
                aicc=aicc[rows, choice],
                converged=problems.spread(np.array([each.converged for each in best])) == 1,
                remark=remarks,
            ),
            "pattern": pattern.table,
            "rates": lambda: long(
                age=schedules.means @ (schedules.ages + 0.5), observed=observed,
                theoretical=fitted, used=used,
            ),
            "curve": lambda: long(age=schedules.ages + 0.5, theoretical=curve),
            "forms": lambda: long(terms=forms, sse=sse, aicc=aicc),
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
        notes=[] if counts else [_RATES],
        warnings=warnings,
        charts=[
            prodemog.Chart.of_fit(
                "rates", "Rogers-Castro schedule", "fitted", line_table="curve", used="used",
                y_label=name.capitalize(),
            )
        ],
    )  # fmt: skip


def _remarks(
    problems: prodemog.Problems, rr: Array, leaving: Any, opened: Any, stray: Any
) -> tuple[Any, list[str]]:
    remarks = np.full(len(rr), None, dtype=object)
    remarks[leaving] = "the flows are negative, and the parameters describe their size"
    remarks[opened] = "the last count looks like an open group, and is not fitted"
    remarks[stray] = (
        "the third term is no retirement peak, so read the curve and not its parameters"
    )
    remarks[rr < _POOR_FIT] = "the curve fits poorly"
    warning = (
        f"The curve fits {(rr < _POOR_FIT).sum()} of {problems.ok.sum()} series poorly, with R² "
        f"under {_POOR_FIT}. Look at the chart before you use the pattern."
    )
    return remarks, [warning] * bool((rr < _POOR_FIT).any())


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
