"""PARAM: a fitted law of mortality, set like the report of a fertility curve (manual, 6.4)."""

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
    function = result.method.removeprefix("survival-").upper()
    row, values = series.row, series.table("parameters")
    yield from heading(f"{function} FUNCTION   {series.name}", result)[:-1]
    yield f"Ages examined:  from {row['from_age']:g} to {row['to_age']:g} years."
    if "TV" in row:
        yield f"Variable transformation:  TV= {row['TV']:g}"
    titles = {"start": "Initial", "estimate": "Final", "standard_error": "Standard error"}
    columns = [
        Column(title, [parameter(each[name], 6) for each in values])
        for name, title in titles.items()
    ]
    yield from (*ruled([Column("Parameter", values["parameter"]), *columns]), "")
    yield from remark(row, "Note" if row["converged"] else "Not converged")
    figures = [
        ("RR", number(row["rr"], 5), "coefficient of determination, on the fitted scale"),
        ("E(0)", number(row["e0"], 2), "theoretical, with observed survivors at younger ages"),
        ("E(0)", number(row["e0_observed"], 2), "observed"),
    ]
    yield from indicators(figures)
    survivors, hazards = series.table("survivors"), series.table("hazards")
    columns = [
        Column(name.title(), table[name], decimals)
        for table, decimals in ((survivors, 0), (hazards, 6))
        for name in ("observed", "theoretical")
    ]
    over = [("", 1), ("Survivors", 2), ("Force of mortality", 2)]
    yield from ("", *ruled([Column("Age", survivors["age"], 0), *columns], over))
