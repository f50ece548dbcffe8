"""LTAN: survivors by single year (manual, 6.3)."""

from collections.abc import Iterator

from prodemog_core import Result, Table

from ._style import (
    Column,
    Series,
    for_each_series,
    heading,
    indicators,
    number,
    ruled,
    side_by_side,
)


def lines(result: Result) -> Iterator[str]:
    def of_series(series: Series) -> Iterator[str]:
        yield from heading(f"LTAN   {series.name}", result)
        yield from survivors("One-year classes of survivors", series.table("life_table"))
        yield from expectation(series)

    yield from for_each_series(result, of_series)


def survivors(title: str, table: Table) -> list[str]:
    """Ages, survivors and probabilities of dying, folded in two under a title."""
    columns = [
        Column("Age", table["age"], 0),
        Column("l(x)", table["lx"], 0),
        Column("q(x)", table["qx"], 5),
    ]
    return [f"     {title}", *ruled(side_by_side(columns)), ""]


def expectation(series: Series) -> list[str]:
    """The line that gives E(0)."""
    return indicators([("E(0)", number(series.row["e0"], 2), "expectation of life at birth")])
