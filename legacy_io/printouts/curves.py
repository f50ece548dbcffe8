"""A fitted curve: the report of the manual's section 12.1, its Table 16, and View Rates (5.1)."""

from collections.abc import Iterator

from prodemog_core import Result, Table

from ._style import (
    Column,
    Series,
    for_each_series,
    heading,
    indicators,
    number,
    parameter,
    ruled,
    side_by_side,
)


def lines(result: Result) -> Iterator[str]:
    function = result.method.title()

    def of_series(series: Series) -> Iterator[str]:
        yield from heading(f"{function.upper()} FUNCTION   {series.name}", result)[:-1]
        yield from _report(series, "gamma" in result.tables)
        yield from ("", f"     Adaptation of the {function} function to the fertility rate of the")
        yield f"     female population.  {series.name}{'.' if series.name else ''}"
        yield from _adaptation(series.table("rates"))
        yield ""
        for row in series.table("integrals"):
            span = f"from {row['from_age']:g} to {row['to_age']:g} years of age"
            yield f"     Integral of f(x) {span} = {number(row['integral'], 3)}"
        yield from ("", "     View Rates")
        yield from _view_rates(series)

    yield from for_each_series(result, of_series)


def _report(series: Series, has_gammas: bool) -> Iterator[str]:
    row = series.row
    limits = [
        f"{word} age {row[key] + row.get('TV', 0):g} years"
        for key, word in (("U", "minimum"), ("V", "maximum"))
        if key in row
    ]
    if limits:
        yield f"Space of variation into the fertile period:  {'; '.join(limits)}."
    if "TV" in row:
        yield f"Variable transformation:  TV= {row['TV']:g}"
    for label, column in (("Initial parameters :", "start"), ("Final parameters:", "estimate")):
        values = (
            f"{each['parameter']}= {parameter(each[column], 6 if position else 5)}"
            for position, each in enumerate(series.table("parameters"))
        )
        yield f"{label:<24}" + "".join(f"{value:<14}   " for value in values)
    if row["remark"]:
        yield f"Not converged: {row['remark']}."
    if has_gammas:
        gammas = [
            f"Γ({each['of']}) = Γ({each['argument']:.7g}) = "
            + parameter(each["gamma"], 6 if (each["gamma"] or 0) < 1e7 else 2)
            for each in series.table("gamma")
        ]
        yield from (";     ".join(gammas[:2]), *gammas[2:])
    for name, key in (("RR", "rr"), ("ISC", "isc")):
        yield (
            f"{name}={number(row[key], 5):>{11 - len(name)}} for not-cumulated values;  "
            f"{name}= {number(row[f'{key}_cumulated'], 5)} for cumulated values."
        )
    yield f"IAS= {number(row['ias'], 5):>8} skewness for observed data."
    yield f"MED= {number(row['mean_age'], 5)} mean age at childbearing for the observed data."
    yield f"DS= {number(row['variance'], 5)} empirical variance."


def _adaptation(rates: Table) -> list[str]:
    columns = [
        Column("Age", rates["age"], 1),
        Column("Observed\nValues", rates["observed"], 5),
        Column("Theoretic\nValues", rates["theoretical"], 5),
    ]
    return ruled(side_by_side(columns))


def _view_rates(series: Series) -> Iterator[str]:
    rates, row = series.table("rates"), series.row
    half = (rates["age"][1] - rates["age"][0]) / 2
    table = ruled(
        [
            Column("Age (x)", rates["age"], 1),
            Column("Observed", rates["observed"], 5),
            Column("Theoretical", rates["theoretical"], 5),
            Column(f"Age (x)+{half:g}", rates["age"] + half, 0),
            Column("Observed", rates["observed_cumulated"], 5),
            Column("Theoretical", rates["theoretical_cumulated"], 5),
        ],
        over=[("Not cumulated values", 3), ("Cumulated values", 3)],
    )
    yield from (*table, "")
    determination = "Coefficient of determination for {}cumulated values."
    yield from indicators(
        [
            ("RR1", number(row["rr_cumulated"], 3), determination.format("")),
            ("RR2", number(row["rr"], 3), determination.format("not ")),
            ("IAS", number(row["ias"], 4), "Skewness of the non cumulated values."),
            ("MED", number(row["mean_age"], 3), "Mean age of childbearing."),
            ("DS", number(row["variance"], 3), "Empirical variance"),
        ]
    )
    yield table[-1]
