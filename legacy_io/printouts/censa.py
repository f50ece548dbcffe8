"""CENSA: the indices, then the starting and final population in the manual's three forms."""

from collections.abc import Iterator

from prodemog_core import Result, Table

from ._groups import age_groups, count_decimals
from ._style import Column, Series, heading, per_series, remark, ruled, side_by_side

_INDICES = {
    "whipple": "Whipple (IW)",
    "myers": "Myers (IM)",
    "myers_balanced": "Myers, balanced",
    "bachi": "Bachi",
}


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    yield from heading(f"CENSA - QUALITY AND CORRECTION OF A CENSUS   {series.name}", result)
    yield from remark(series.row)
    if "digits" in result.tables:
        yield from _indices(series)
        yield from ("", "     Starting and final population by annual age-classes.")
        yield from (*ruled(side_by_side(_counts(series.table("ages")))), "")
    yield "     Starting and final population by quinquennial age-classes."
    yield from ruled(_counts(series.table("five_year")))
    yield ""
    yield "     Cumulated data of starting and final population by quinquennial age-classes."
    yield from ruled(_counts(series.table("cumulated")))


def _indices(series: Series) -> Iterator[str]:
    row, digits = series.row, series.table("digits")
    columns = [
        Column("Index", list(_INDICES.values())),
        Column("Ages", [row[f"{key}_ages"] or "-" for key in _INDICES]),
        Column("Observed", [row[key] for key in _INDICES], 2),
        Column("Corrected", [row[f"{key}_corrected"] for key in _INDICES], 2),
    ]
    yield from ruled(columns)
    yield from ("", "     Percent of the population on each last numeral of age.")
    by_digit = [key for key in _INDICES if key in digits]
    columns = [
        Column(name, digits[key + suffix], 2)
        for key in by_digit
        for name, suffix in (("Observed", ""), ("Corrected", "_corrected"))
    ]
    over = [("", 1), *((_INDICES[key], 2) for key in by_digit)]
    yield from ruled([Column("u", digits["digit"]), *columns], over)


def _counts(table: Table) -> list[Column]:
    decimals = count_decimals(table["observed"])
    return [
        Column("Age", age_groups(table)),
        Column("Observed", table["observed"], decimals),
        Column("Corrected", table["corrected"], decimals),
    ]
