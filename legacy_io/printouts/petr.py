"""PETR: the fitted resistance curve beside the observed table, as in Petrioli (1996), Table 2."""

from collections.abc import Iterator

from prodemog_core import Result

from ._style import Column, Series, heading, number, per_series, ruled
from .parafuso import curve


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    method = str(result.options["method"]).replace("-", " ")
    row, table = series.row, series.table("survivors")
    yield from heading(f"PETR FUNCTION, {method.upper()}   {series.name}", result)
    yield from curve(
        row,
        ("E(0)", number(row["e0_observed"], 2), "observed"),
        ("RR", number(row["rr"], 5), "coefficient of determination of the survivors"),
    )
    columns = [
        Column("Age", table["age"]),
        Column("Observed", table["observed"], 0),
        Column("Theoretical", table["theoretical"], 0),
        Column("Observed", table["rx_observed"], 5),
        Column("Theoretical", table["rx_theoretical"], 5),
    ]
    yield from ("", *ruled(columns, over=[("", 1), ("Survivors", 2), ("Resistance", 2)]))
