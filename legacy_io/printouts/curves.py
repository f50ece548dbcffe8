"""A fitted curve: the report of the manual's section 12.1, its Table 16, and View Rates (5.1)."""

import itertools
import math
from collections.abc import Iterator

from prodemog_core import Result, Table

from ._style import Column, Series, heading, number, parameter, per_series, ruled

_RULE = " " * 5 + "_" * 61


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    function = result.method.title()
    yield from heading(f"{function.upper()} FUNCTION   {series.name}", result)[:-1]
    yield from _report(series, "gamma" in result.tables)
    place = " – ".join(str(series.row[k]) for k in result.summary.labels if series.row[k])
    yield ""
    yield f"{'':20}Adaptation of the {function} function to the fertility rate of the"
    yield f"{'':27}female population.  {place}{'.' if place else ''}"
    yield from _adaptation(series.table("rates"))
    yield ""
    for row in series.table("integrals"):
        span = f"from {row['from_age']:g} to {row['to_age']:g} years of age"
        yield f"     Integral of f(x) {span} = {number(row['integral'], 3)}"
    yield from ("", "     View Rates")
    yield from _view_rates(series, bool(result.options.get("legacy_arithmetic")))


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
            f"Γ({each['of']}){'' if position == 1 else ' '}= Γ({each['argument']:.7g}) ="
            + ("" if position == 2 else " ")
            + parameter(each["gamma"], 6 if (each["gamma"] or 0) < 1e7 else 2)
            for position, each in enumerate(series.table("gamma"))
        ]
        yield from (";     ".join(gammas[:2]), *gammas[2:])
    for name, key, width, gap in (("RR", "rr", 10, " "), ("ISC", "isc", 8, "  ")):
        yield (
            f"{name}={number(row[key], 5):>{width}} for not-cumulated values;  "
            f"{name}= {number(row[f'{key}_cumulated'], 5)}{gap}for cumulated values."
        )
    yield f"IAS= {number(row['ias'], 5):>8} skewness for observed data."
    yield f"MED= {number(row['mean_age'], 5)} mean age at childbearing for the observed data."
    yield f"DS= {number(row['variance'], 5)} empirical variance."


def _adaptation(rates: Table) -> list[str]:
    """Table 16, in the columns that remain when the scan's stray spaces are taken out."""
    rows = [
        f"{number(row['age'], 1):>10}{number(row['observed'], 5):>10}"
        f"{number(row['theoretical'], 5):>12}"
        for row in rates
    ]
    half = (len(rows) + 1) // 2
    return [
        _RULE,
        "      Age   Observed    Theoretic     Age   Observed     Theoretic",
        "             Values      Values              Values       Values",
        _RULE,
        *map("".join, itertools.zip_longest(rows[:half], rows[half:], fillvalue="")),
        _RULE,
    ]


def _truncated(value: float | None, decimals: int) -> str:
    """As View Rates showed its indicators: 1932's RR1 of 0.9985 is printed 0.998."""
    if value is None:
        return number(value, decimals)
    # Rounding first keeps a figure that is exact in decimals from losing a unit.
    return number(math.trunc(round(value * 10**decimals, 6)) / 10**decimals, decimals)


def _view_rates(series: Series, truncate: bool) -> Iterator[str]:
    rates, row = series.table("rates"), series.row
    half = (rates["age"][1] - rates["age"][0]) / 2
    columns = [
        Column("Age (x)", rates["age"], 1),
        Column("Observed", rates["observed"], 5),
        Column("Theoretical", rates["theoretical"], 5),
        Column(f"Age (x)+{half:g}", rates["age"] + half, 0),
        Column("Observed", rates["observed_cumulated"], 5),
        Column("Theoretical", rates["theoretical_cumulated"], 5),
    ]
    table = ruled(columns, over=[("Not cumulated values", 3), ("Cumulated values", 3)])
    yield from (*table, "")
    determination = "Coefficient of determination for {}cumulated values."
    shown = _truncated if truncate else number
    for name, key, decimals, meaning in (
        ("RR1", "rr_cumulated", 3, determination.format("")),
        ("RR2", "rr", 3, determination.format("not ")),
        ("IAS", "ias", 4, "Skewness of the non cumulated values."),
        ("MED", "mean_age", 3, "Mean age of childbearing."),
        ("DS", "variance", 3, "Empirical variance"),
    ):
        value = shown(row[key], decimals).rjust(decimals + 3)
        yield f"{'':9}{name:<3} = {value:<10}{meaning}"
    yield table[-1]
