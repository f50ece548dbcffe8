"""LTPA: resistance parameters, and survivors to age 105 by five years and by one (manual, 6.3)."""

from collections.abc import Iterator

from prodemog_core import Result

from ._style import Series, for_each_series, heading, indicators, number, parameter
from .ltan import expectation, survivors


def lines(result: Result) -> Iterator[str]:
    def of_series(series: Series) -> Iterator[str]:
        row = series.row
        yield from heading(f"LTPA   {series.name}", result)
        yield "     Parameters of the resistance function"
        yield from indicators(
            [
                *((f"P({k})", parameter(row[f"P{k}"], 6), "") for k in range(1, 6)),
                ("XM", number(row["xm"], 3), "age of maximum resistance"),
                ("r(XM)", number(row["r_xm"], 3), "maximum resistance"),
                ("RR", number(row["rr"], 5), "on the given survivors"),
            ]
        )
        if row["remark"]:
            yield f"     Note: {row['remark']}."
        yield ""
        yield from survivors("Five-year classes of survivors", series.table("abridged"))
        yield from survivors("One-year classes of survivors", series.table("life_table"))
        yield from expectation(series)

    yield from for_each_series(result, of_series)
