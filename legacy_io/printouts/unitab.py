"""UNITAB: the survivors of each sex and of both (manual, 6.5)."""

from collections.abc import Iterator

from prodemog_core import Result

from ._style import Column, Series, heading, indicators, number, per_series, ruled


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    row, survivors, table = series.row, series.table("survivors"), series.table("life_table")
    yield from heading(f"UNITAB   {series.name}", result)
    columns = [
        Column("Age", survivors["age"]),
        Column("Females\nl(x)", survivors["female"], 0),
        Column("Males\nl(x)", survivors["male"], 0),
        Column("Unisex\nl(x)", survivors["both"], 0),
        Column("Unisex\nq(x)", table["qx"], 5),
        Column("Unisex\ne(x)", table["ex"], 2),
    ]
    yield from (*ruled(columns), "")
    figures = [
        ("K", number(row["sex_ratio"], 3), "male births per female birth"),
        ("E(0)", number(row["e0_female"], 2), "females"),
        ("E(0)", number(row["e0_male"], 2), "males"),
        ("E(0)", number(row["e0"], 2), "unisex"),
    ]
    yield from indicators(figures)
