"""LOGPO: the logistic's parameters, then the observed and theoretical populations."""

from collections.abc import Iterator

from prodemog_core import Result

from ._style import (
    Column,
    Series,
    heading,
    indicators,
    number,
    parameter,
    per_series,
    remark,
    ruled,
)


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    row = series.row
    yield from heading(f"LOGPO - LOGISTIC FUNCTION, ITERATIVE METHOD   {series.name}", result)
    yield f"     F(t) = C / (1 + exp(-A t - B));   t = year - {row['origin']:g}"
    parameters = [
        ("A", parameter(row["A"], 6), "Rate of growth far from the asymptote."),
        ("B", parameter(row["B"], 6), "Position of the curve in time."),
        ("C", parameter(row["C"], 6), "Superior asymptote."),
    ]
    yield from trend(series, parameters)


def trend(series: Series, parameters: list[tuple[str, str, str]]) -> Iterator[str]:
    """The parameters and the table of a logistic trend, by whichever method."""
    table, row = series.table("trend"), series.row
    yield ""
    rr = "RR", number(row["rr"], 5), "Coefficient of determination."
    yield from indicators([*parameters, rr])
    yield from remark(row)
    seen = [each["observed"] for each in table if each["observed"] is not None]
    decimals = 0 if max(seen) >= 1e5 else 3
    columns = [
        Column("Year", table["year"]),
        Column("Observed\nValues", table["observed"], decimals),
        Column("Theoretic\nValues", table["theoretical"], decimals),
        Column("Difference", table["observed"] - table["theoretical"], decimals),
    ]
    yield from ruled(columns)
