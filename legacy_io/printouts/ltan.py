"""LTAN: survivors by single year (manual, 6.3)."""

from collections.abc import Iterator

from prodemog_core import Result, Table

from ._style import Column, Series, heading, indicators, number, per_series, ruled, side_by_side


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    yield from heading(f"LTAN   {series.name}", result)
    yield from survivors("One-year classes of survivors", series.table("life_table"))
    yield from expectation(series)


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
