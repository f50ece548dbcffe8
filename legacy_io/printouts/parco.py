"""PARCO's linking parameters, and a truncated schedule as in Petrioli's (1996) Table 6."""

from collections.abc import Iterator

from prodemog_core import Result

from ._style import (
    Column,
    Series,
    for_each_series,
    heading,
    indicators,
    names,
    number,
    remark,
    ruled,
)
from .ferpa import not_computed


def lines(result: Result) -> Iterator[str]:
    if "estimates" in result.tables:
        yield from heading(f"PARCO   {result.title}", result)
        yield from for_each_series(result, _truncated)
        return
    summary = result.summary
    yield from heading("PARCO   LINKING PARAMETERS", result)
    yield f"     {result.title}"
    columns = [
        Column("Series", names(summary)),
        Column("A", summary["A"], 6),
        Column("B", summary["B"], 6),
        Column("RR", summary["rr"], 4),
        Column("TFR", summary["tfr"], 4),
    ]
    yield from ruled(columns)
    yield from not_computed(summary)


def _truncated(series: Series) -> Iterator[str]:
    rates, estimates, row = series.table("comparison"), series.table("estimates"), series.row
    yield f"     {series.name}, known up to age {row['last_age']:g}"
    columns = [
        Column("Age\nX", rates["age"], 1),
        Column("F(X)\nBase", rates["base"], 5),
        Column("TF(X)\nBase", rates["base_cumulated"], 5),
        Column("F(X)\nObserved", rates["observed"], 5),
        Column("F(X)\nTheoretic", rates["theoretical"], 5),
        Column("TFT\nTheoretic", rates["theoretical_cumulated"], 5),
        Column("TFS", estimates["tfr_estimate"], 5),
        Column("LLBASE", estimates["base_transformed"], 5),
        Column("LLREF", estimates["transformed"], 5),
    ]
    yield from ruled(columns)
    yield ""
    figures = [
        ("A", number(row["A"], 6), "Linking parameters: LLREF = A + B LLBASE."),
        ("B", number(row["B"], 6), ""),
        ("RR", number(row["rr"], 4), "Coefficient of determination."),
        ("TFS", number(row["tfr_estimate"], 3), "Total estimated at the last known age."),
        ("TFT", number(row["tfr"], 3), "Total of the known and the estimated rates."),
    ]
    yield from indicators(figures)
    yield from remark(row)
