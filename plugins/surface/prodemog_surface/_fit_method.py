"""`fit surface`."""

import re

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Fertility, ProdemogError, Table

from ._columns import COLUMNS
from ._fitting import along_cohorts, fit_surface
from ._surface import EQUATION, FIRST_AGE, NAMES, landmarks, rate

# A cohort counts as complete if it is observed over this share of its theoretical births.
_COMPLETE = 0.99
# A cohort is left out if less of it is observed than this share of the best observed one.
_GLIMPSED = 0.25


@attrs.frozen(eq=False)
class _Run:
    """One population's schedules, and the year (or year of birth) of each."""

    labels: Table
    rates: Fertility
    dates: Array
    by_cohort: bool

    @property
    def born(self) -> Array:
        """The year of birth behind each rate."""
        if self.by_cohort:
            return np.broadcast_to(self.dates[:, None], self.rates.values.shape)
        return self.dates[:, None] - self.rates.mid_ages

    def problem(self) -> str | None:
        births = (self.rates.values > 0) & (self.rates.ages >= FIRST_AGE)
        if len(set(self.dates)) < len(self.dates):
            return "a year is given twice"
        if births.any(axis=1).sum() < 2:
            return "a surface needs schedules of two years or more"
        return "births fall at fewer than four ages" if births.any(axis=0).sum() < 4 else None


def _middle_year(label: object, source: str) -> float:
    found = re.fullmatch(r"(\d{4}(?:[-–/](?:\d{2}|\d{4}))?)\D?", str(label))
    if not found:
        raise ProdemogError(f"In {source}, '{label}' is not a year, or a span such as 1950-1954.")
    return ((prodemog.first_year(found[1]) or 0) + (prodemog.last_year(found[1]) or 0)) / 2


def _runs(rates: Fertility) -> list[_Run]:
    name = rates.label_name("year")
    if name is None:
        raise ProdemogError(
            f"A surface needs schedules of several years, and {rates.source} gives no year. "
            "Add a column `year`, or `cohort` for years of birth."
        )
    if rates.width != 1:
        raise ProdemogError(
            f"A surface needs annual rates, and {rates.source} has {rates.width:g}-year groups. "
            "Split them with `fit progr` first."
        )
    years = np.array([_middle_year(date, rates.source) for date in rates.labels[name].tolist()])
    others, by_cohort = rates.labels.without(name), name.lower() == "cohort"
    runs = [group["row"] for _, group in others.beside(row=np.arange(len(rates))).groups()]
    return [_Run(others.take(rows[:1]), rates.take(rows), years[rows], by_cohort) for rows in runs]


def _tables(run: _Run) -> dict[str, Table]:
    problems = prodemog.Problems(run.labels, np.array([run.problem()]))
    if not problems.ok[0]:
        return {"summary": problems.summary()}
    ages, observed = run.rates.mid_ages, run.rates.values
    solution = fit_surface(ages, run.born, observed)
    values, known = solution.values[0], np.isfinite(observed)
    if not np.isfinite([*values, *solution.sse]).all():
        problems.add(True, "the surface cannot be fitted to these rates")
        return {"summary": problems.summary()}
    theoretical = rate(ages, run.born, *values)
    return {
        "summary": run.labels.beside(
            **dict(zip(NAMES, values, strict=True)),
            **landmarks(values[1], values[2]),
            sse=solution.sse,
            rr=prodemog.determination(observed[known][None], theoretical[known][None]),
            schedules=len(observed),
            converged=solution.converged,
            remark=solution.remarks,
        ),
        "parameters": run.labels.expand(
            parameter=NAMES, estimate=solution.values, standard_error=solution.errors
        ),
        "rates": run.rates.labels.expand(age=ages, observed=observed, theoretical=theoretical),
        **_cohort_tables(run, values),
    }


def _cohort_tables(run: _Run, values: Array) -> dict[str, Table]:
    ages, observed = run.rates.mid_ages, run.rates.values
    cohorts = run.dates
    if not run.by_cohort:
        cohorts = np.arange(np.ceil(run.born.min()), run.born.max())
        observed = along_cohorts(ages, run.dates, observed, cohorts)
    theoretical = rate(ages, cohorts[:, None], *values)
    share = (theoretical * np.isfinite(observed)).sum(axis=1) / theoretical.sum(axis=1)
    kept = (share >= _GLIMPSED * share.max()) | run.by_cohort
    cohorts, share = cohorts[kept], share[kept]
    observed, theoretical = observed[kept], theoretical[kept]
    names = cohorts if (cohorts % 1).any() else cohorts.astype(int)
    labels = run.labels.expand(cohort=names).as_labels()
    return {
        "cohorts": labels.beside(
            observed=np.where(share >= _COMPLETE, np.nansum(observed, axis=1), np.nan),
            theoretical=theoretical.sum(axis=1),
            share_observed=share,
        ),
        "cohort_rates": labels.expand(age=ages, observed=observed, theoretical=theoretical),
    }


def _run(rates: Fertility, options: object) -> prodemog.Result:
    runs = _runs(rates)
    parts = [_tables(run) for run in prodemog.progress(runs, "Fitting")]
    names = dict.fromkeys(name for part in parts for name in part)
    tables = {name: Table.stack([part[name] for part in parts if name in part]) for name in names}

    charts = [
        Chart.of_fit(
            "cohorts",
            "Completed fertility",
            x="cohort",
            by=runs[0].labels.columns,
            x_label="Year of birth",
            y_label="Births per woman",
        ),
        Chart.of_fit("rates", "Rates by schedule", y_label="Births per woman-year"),
        Chart.of_fit("cohort_rates", "Rates by cohort", y_label="Births per woman-year"),
    ]
    return prodemog.Result(
        title="Mascioli and Rossi's fertility surface, by least squares",
        tables=tables,
        details=("cohort_rates",),
        charts=[chart for chart in charts if chart.table in tables],
    )


FITTED = prodemog.Method(
    name="surface",
    title="Fit a fertility surface by age and cohort",
    columns=COLUMNS,
    summary="Fit a surface by age and year of birth to a run of annual fertility schedules.",
    description=(
        f"{EQUATION}. Each population gets one surface, in which every cohort has the same shape "
        "and the level changes at the steady rate mu. Schedules are by calendar year, or by year "
        "of birth if their column is named `cohort`. Missing rates are left out."
    ),
    source="Mascioli and Rossi (1972), eq. 7 and 8.",
    inputs=[
        prodemog.Input(
            "rates", Fertility, "Annual fertility rates of several years.", takes_missing=True
        )
    ],
    run=_run,
    example=prodemog.Example("sample:italy-1930-1965"),
    menu="Fertility",
    subject="Fertility curves",
)
