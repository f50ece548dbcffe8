"""`link cohorts`: cohort schedules along the diagonals of a run of period ones."""

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, Meaning, ProdemogError, Table

from ._periods import Periods, Rows

# A cohort that is known through this age has had all but a negligible share of its births.
_LAST_AGE = 49


def _diagonals(ages: Rows, years: Rows, rates: Array) -> tuple[Rows, Array]:
    """Each year less age that occurs, and the rates along it; NaN in the years not given."""
    cohorts, places = np.unique(years[:, None] - ages, return_inverse=True)
    values = np.full((len(cohorts), len(ages)), np.nan)
    values[places.reshape(rates.shape), np.arange(len(ages))] = rates
    return cohorts, values


def _cohorts(rates: Fertility) -> Fertility:
    periods, width = Periods.of(rates), int(rates.width)
    single_years = all(str(label).isdigit() for label in rates.labels[periods.name].tolist())
    # A wide age group, seen in one calendar year, was born around a date this much earlier.
    earlier = (width - 1) // 2 if single_years else 0
    tables, parts = [], []
    for shared, rows in periods.runs():
        years = periods.years[rows]
        cohorts, values = _diagonals(rates.ages.astype(int), years, rates.values[rows])
        tables.append(Table(shared | {"cohort": cohorts - earlier}))
        parts.append(values)
    values = np.concatenate(parts)
    if not np.isfinite(values[:, 1:] + values[:, :-1]).any():
        remedy = "Give the rates of every year" if width == 1 else f"Give rates every {width} years"
        raise ProdemogError(
            f"No cohort can be followed from one age to the next in {rates.source}, whose "
            f"ages are in {width}-year groups. {remedy}."
        )
    labels = Table.stack(tables)
    cohort_rates = Fertility(ages=rates.ages, values=values, labels=labels, title=rates.title)
    return cohort_rates.take(np.isfinite(values).any(axis=1))


def _run(rates: Fertility, options: object) -> prodemog.Result:
    cohorts = _cohorts(rates)
    ages, known = cohorts.mid_ages, np.isfinite(cohorts.values)
    first, last = known.argmax(axis=1), len(ages) - 1 - known[:, ::-1].argmax(axis=1)
    unbroken = known.sum(axis=1) == last + 1
    complete = unbroken & known[:, cohorts.ages <= _LAST_AGE].all(axis=1)
    complete &= cohorts.ages[-1] + cohorts.width >= _LAST_AGE - 4
    seen = np.nan_to_num(cohorts.values)
    so_far = np.where(unbroken, cohorts.width * seen.sum(axis=1), np.nan)
    remarks = np.full(len(cohorts), None, dtype=object)
    remarks[~complete] = "its last ages are not known"
    remarks[~unbroken] = "a year is missing"
    remarks[first > 0] = "its first ages lie before the first year"
    summary = cohorts.labels.beside(
        tfr=np.where(complete, so_far, np.nan),
        mean_age=np.where(complete, seen @ ages / seen.sum(axis=1), np.nan),
        cumulated=so_far,
        first_age=ages[first],
        last_age=ages[last],
        remark=remarks,
    )
    others = tuple(name for name in cohorts.labels.columns if name != "cohort")
    totals = prodemog.Chart(
        name="totals", title="Fertility by cohort", table="summary", x="cohort", by=others,
        lines=("tfr",), points=("cumulated",),
        legend={"tfr": "completed", "cumulated": "born so far"},
        x_label="Year of birth", y_label="Births per woman",
    )  # fmt: skip
    schedules = prodemog.Chart.of_lines(
        "rates", "Cohort schedules", "Births per woman-year", "rate"
    )
    return prodemog.Result(
        title="Cohort fertility from period rates",
        tables={"summary": summary, "rates": cohorts.table},
        data={"rates": cohorts},
        main="rates",
        notes=[
            "A cohort is a diagonal of the period rates: women born around the start of its year.",
            "For the ages still to come, save the rates for `link truncated --method trend`.",
        ],
        charts=[totals, schedules] if unbroken.any() else [schedules],
    )


COHORTS = prodemog.Method(
    name="cohorts",
    title="Cohort fertility from a run of period rates",
    summary="Follow each birth cohort through a run of period fertility schedules.",
    description=(
        "A cohort's rate at age x is the period rate at that age in its year of birth plus x. Ages "
        f"outside the years given stay empty. A cohort known through age {_LAST_AGE} gets its "
        "completed fertility, tfr. `link truncated` completes the younger ones."
    ),
    source="Preston, Heuveline and Guillot (2001), chapter 5.",
    columns={
        "age": Meaning("Age at the middle of the age group", "years", "axis"),
        "tfr": ("Completed fertility of the cohort", "births per woman"),
        "cumulated": ("Births up to the last known age", "births per woman"),
        "first_age": ("First age with a known rate", "years"),
    },
    inputs=[
        prodemog.Input(
            "rates", Fertility, "Fertility rates for a run of years.", takes_missing=True
        )
    ],
    run=_run,
    example=prodemog.Example("sample:synthetic-periods"),
    menu="Fertility",
    subject="Fertility measures",
)
