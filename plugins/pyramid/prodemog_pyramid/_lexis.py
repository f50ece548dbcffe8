"""`render lexis`."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, LifeTable, Population, ProdemogError, Table, option

from ._groups import widths

ByAge = LifeTable | Fertility | Population

# The column, the title and the colour scale's label for each kind of data.
_WORDS = {
    LifeTable: ("mx", "Death rates", "Deaths per person-year"),
    Fertility: ("rate", "Fertility rates", "Births per woman-year"),
    Population: ("density", "Population", "People per year of age"),
}
_COLUMNS = {
    "first_year": ("First year of the map", ""),
    "last_year": ("Last year of the map, or the start of its last period", ""),
    "lowest": ("Lowest value on the map, in the unit of its cells", ""),
    "highest": ("Highest value on the map, in the unit of its cells", ""),
    "density": ("Population of the age group over its width", "people per year of age"),
    "change": ("Change at this age since the year or period before", "percent a year"),
}


@attrs.frozen
class Options:
    show: Literal["level", "change"] = option(
        "level", help="Colour the values themselves, or their yearly change at each age."
    )


def yearly_change(values: Array, years: Array) -> Array:
    """Percent a year from each row of `values` to the next. The first, and a zero, have none."""
    logs = np.log(np.where(values > 0, values, np.nan))
    gaps = np.diff(years)[:, None]
    rates = np.diff(logs, axis=0) / np.where(gaps > 0, gaps, np.nan)
    return np.vstack([np.full(values.shape[1], np.nan), 100 * np.expm1(rates)])


def _years(data: ByAge) -> tuple[str, Array]:
    column = data.label_name("year")
    if column is None:
        raise ProdemogError(f"A Lexis map needs years, and the series in {data.source} have none.")
    years = [prodemog.first_year(label) for label in data.labels[column].tolist()]
    if None in years:
        label = data.labels[column][years.index(None)]
        raise ProdemogError(f"In {data.source}, '{label}' is not a year or a period.")
    return column, np.array(years)


def _values(data: ByAge) -> Array:
    if isinstance(data, Population):
        return data.values / widths(data.ages, data.ages[data.lengths - 1])
    if isinstance(data, Fertility):
        return data.values
    rates = data.values if data.basis == "mx" else data.mx
    return np.where(data.ages <= data.ages[data.open_group, None], rates, np.nan)


def _run(data: ByAge, options: Options) -> prodemog.Result:
    column, years = _years(data)
    values, change = _values(data), np.full(data.values.shape, np.nan)
    undated = data.labels.without(column)
    places = undated.beside(row_=np.arange(len(data))).groups()
    maps = [rows["row_"][np.argsort(years[rows["row_"]], kind="stable")] for _, rows in places]
    for rows in maps:
        change[rows] = yearly_change(values[rows], years[rows])
    problems = prodemog.Problems(undated.take([rows[0] for rows in maps]))
    problems.add(np.array([len(rows) < 2 for rows in maps]), "there is one year only")
    if not problems.ok.any():
        raise ProdemogError(
            f"A Lexis map needs two years or more of one population, and {data.source} gives one."
        )
    name, title, unit = next(words for kind, words in _WORDS.items() if isinstance(data, kind))
    shown = change if options.show == "change" else values
    summary = problems.summary(
        first_year=[years[rows[0]] for rows in maps],
        last_year=[years[rows[-1]] for rows in maps],
        lowest=[np.fmin.reduce(shown[rows], axis=None) for rows in maps],
        highest=[np.fmax.reduce(shown[rows], axis=None) for rows in maps],
    )
    drawn = np.concatenate([rows for rows, ok in zip(maps, problems.ok, strict=True) if ok])

    def cells() -> Table:
        figures = {name: values[drawn], "change": change[drawn]}
        return data.labels.take(drawn).expand(age=data.age_column, **figures)

    is_open = isinstance(data, LifeTable) or np.any(getattr(data, "open_ended", False))
    chart = prodemog.Chart(
        name="lexis",
        title=f"{title} by age and year",
        kind="lexis",
        table="cells",
        x=column,
        y="age",
        shade=name,
        log_y=isinstance(data, LifeTable),
        legend={name: unit, "change": "Change, percent a year"},
        x_label="Year of birth" if column.lower() == "cohort" else "Year",
        y_label="Age",
        caption="The highest age group holds everyone older too." if is_open else "",
    )
    if options.show == "change":
        title = f"Yearly change in {title.lower()}"
        chart = attrs.evolve(chart, title=title, shade="change", level=0, log_y=False)
    return prodemog.Result(
        title=chart.title, tables={"summary": summary, "cells": cells}, main="cells", charts=[chart]
    )


LEXIS = prodemog.Method(
    name="lexis",
    title="Draw a Lexis map of rates by age and year",
    columns=_COLUMNS,
    summary="Draw death rates, fertility rates or population by age and year as a heat map.",
    description="Years run across and ages up, so a cohort follows a diagonal. Each country and "
    "sex has its own map, all on one colour scale, which is logarithmic for death rates. Add -o "
    "lexis.png for the picture.",
    source="The diagram is named after Lexis (1875).",
    inputs=[
        prodemog.Input(
            "data", (LifeTable, Fertility, Population), "Rates or people by age, for many years.",
            takes_missing=True,
        )
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-1930-1965"),
    subject="Population dynamics",
)  # fmt: skip
