"""What both projections share: their options, their years, and the labels of their rows."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Data, ProdemogError, Table

STEP = 5
# PRODEMOG's life tables write the period 1936-38 as 3638, which must not pass for a year.
_EARLIEST, _LATEST = 1600, 2110


def periods_option(default: int) -> Any:
    """The option that says how far to go."""
    return prodemog.option(
        default,
        help="Five-year steps ahead. The result has one row more, for the start.",
        low=1, high=prodemog.MAX_PERIODS,
    )  # fmt: skip


def start_year_option() -> Any:
    """The option that dates the first row."""
    return prodemog.option(
        None,
        help="The year of the first row; by default the input's own.",
        low=1000, high=9999, metavar="YEAR",
    )  # fmt: skip


def years_of(data: Data, remedy: str) -> NDArray[np.int_]:
    """The year in which each series' period starts."""
    labels = data.label("year")
    if labels is None:
        raise ProdemogError(f"The series in {data.source} have no year. {remedy}")
    if (data.label_name("year") or "").lower() == "cohort":
        raise ProdemogError(f"The series in {data.source} are by year of birth. {remedy}")
    years = [prodemog.first_year(label) or 0 for label in labels.tolist()]
    for label, year in zip(labels, years, strict=True):
        if not _EARLIEST <= year <= _LATEST:
            raise ProdemogError(f"In {data.source}, '{label}' is not a calendar year. {remedy}")
    return np.array(years)


def timeline(data: Data, start_year: int | None, periods: int) -> NDArray[np.int_]:
    """The year of each row: series × (periods + 1)."""
    starts = np.full(len(data), start_year) if start_year else years_of(data, "Give --start-year.")
    return np.asarray(starts[:, None] + STEP * np.arange(periods + 1))


def undated(data: Data) -> Table:
    """The labels, less the year."""
    return data.labels.without(data.label_name("year") or "year")


def series_problems(data: Data) -> prodemog.Problems:
    """No problems yet, under what tells the projections apart. The year stays only if it must."""
    labels, dates = undated(data), data.label("year")
    if dates is not None and len(labels.groups()) < len(labels):
        labels = labels.beside(input_year=dates).as_labels()
    return prodemog.Problems(labels)


def row_labels(problems: prodemog.Problems, years: NDArray[np.int_]) -> Table:
    """The labels of the rows of each series that has not failed, one series after another."""
    problems.need_one()
    series, years = problems.labels.take(problems.ok), years[problems.ok]
    if years.size > prodemog.MAX_SERIES:
        raise ProdemogError(f"That would be {years.size:,} rows. Select fewer series or --periods.")
    return series.expand(year=years).as_labels()


def course_chart(series: Table, column: str, title: str, unit: str) -> prodemog.Chart:
    """A column of the summary over the years, with a line for each series."""
    return prodemog.Chart.of_lines(
        "summary", title, unit, column, name=column, x="year", by=series.columns
    )
