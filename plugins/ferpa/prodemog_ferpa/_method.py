"""`assess ferpa`."""

import prodemog_core as prodemog
from prodemog_core import Chart, Fertility

from ._columns import COLUMNS
from ._indicators import indicators

_LATEST_START, _EARLIEST_END = 15, 45


def _run(rates: Fertility, options: object) -> prodemog.Result:
    problems, figures = prodemog.Problems(rates.labels), indicators(rates)
    problems.add(rates.tfr == 0, "there are no births")
    start, end = rates.ages[0], rates.ages[-1] + rates.width
    notes, warnings = [], []
    if rates.width > 1:
        notes.append(
            f"The rates are for {rates.width:g}-year groups, so p1 to p4 take each as level within "
            "its group, which overstates p1. `fit progr` gives them from smooth annual rates."
        )
    if start > _LATEST_START or end < _EARLIEST_END:
        warnings.append(
            f"The rates cover ages {start:g} to {end - 1:g} only, and the indicators count no "
            "births at other ages."
        )
    return prodemog.Result(
        title="Fertility indicators",
        tables={"summary": problems.summary(figures, **figures), "rates": rates.table},
        notes=notes,
        warnings=warnings,
        charts=_charts(rates),
    )


def _charts(rates: Fertility) -> list[Chart]:
    schedules = Chart.of_lines("rates", "Fertility rates", "Births per woman-year", "rate")
    labels, year = rates.labels, rates.label_name("year")
    years = {prodemog.first_year(label) for label in labels[year].tolist()} if year else set()
    if year is None or None in years or len(years) < 2:
        return [schedules]
    trends = [
        Chart.of_lines(
            "summary", title, unit, column, name=column, x=year, by=labels.without(year).columns
        )
        for column, title, unit in (
            ("tfr", "Total fertility rate", "Births per woman"),
            ("mean_age", "Mean age at childbearing", "Years"),
        )
    ]
    return [schedules, *trends]


FERPA = prodemog.Method(
    name="ferpa",
    title="Fertility indicators: TFR, mean age and parities",
    columns=COLUMNS,
    summary="Measure the level, timing, shape and mean parities of fertility schedules.",
    description=(
        "ias is PRODEMOG's asymmetry, the third central moment over the variance squared; skewness "
        "is the usual measure. p1 to p4 are the mean parities at 15-19 ... 30-34 (a "
        "reconstruction), and pr1 to pr3 the ratio of each to the one before."
    ),
    source="Petrioli (2000), sections 5.2.1 and 5.2.2.",
    inputs=[prodemog.Input("rates", Fertility, "Fertility rates by age.")],
    run=_run,
    example=prodemog.Example("sample:italy-1930-1965"),
    menu="Fertility",
    program="FERPA",
    subject="Fertility measures",
)
