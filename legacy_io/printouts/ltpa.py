"""LTPA: resistance parameters, and survivors to age 105 by five years and by one (manual, 6.3)."""

from collections.abc import Iterator

from prodemog_core import Result

from ._style import Series, heading, indicators, number, per_series, remark
from .ltan import expectation, survivors
from .parafuso import resistance


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    row = series.row
    yield from heading(f"LTPA   {series.name}", result)
    yield "     Parameters of the resistance function"
    rr = "RR", number(row["rr"], 5), "on the given survivors"
    yield from indicators([*resistance(row), rr])
    yield from remark(row, "Note")
    yield ""
    yield from survivors("Five-year classes of survivors", series.table("abridged"))
    yield from survivors("One-year classes of survivors", series.table("life_table"))
    yield from expectation(series)
