"""PROGR: the three outputs of the manual's section 5.2.1."""

from collections.abc import Iterator

from prodemog_core import Result

from ._style import Column, Series, for_each_series, heading, ruled, side_by_side
from .ferpa import legend, parameters


def lines(result: Result) -> Iterator[str]:
    yield from heading("PROGR   ONE-YEAR PERIOD FERTILITY RATES", result)
    yield from for_each_series(result, _rates)
    yield from ("", "     Parameters of the five-year period rates")
    yield from parameters(result["five_year"])
    yield "     Parameters of the one-year period rates"
    yield from parameters(result.summary)
    yield from legend()


def _rates(series: Series) -> Iterator[str]:
    rates = series.table("comparison")
    columns = [
        Column("Age", rates["age"], 1),
        Column("Five-year\nRates", rates["group_rate"], 5),
        Column("One-year\nRates", rates["rate"], 5),
    ]
    yield f"     {series.name}"
    yield from ruled(side_by_side(columns))
