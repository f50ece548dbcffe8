"""MODELS: a model life table and its stable population (manual, 6.2), or the XM to choose from."""

import textwrap
from collections.abc import Iterator
from typing import Any

from prodemog_core import Result, Table

from ._style import Column, heading, indicators, number, ruled, side_by_side
from .parafuso import curve, life_table

SEXES = {"female": "FEMALES", "male": "MALES", "both": "UNISEX"}


def lines(result: Result) -> Iterator[str]:
    row = result.summary.rows()[0]
    yield from heading(f"MODELS   {SEXES[row['sex']]}, {row['level'].upper()} MORTALITY", result)
    if "choices" in result.tables:
        choices = result["choices"]
        yield f"     Values of XM and E0 for Q0 = {row['q0']:g}"
        columns = [Column("XM", choices["xm"], 0), Column("E0", choices["e0"], 2)]
        yield from ruled(side_by_side(columns))
        yield from table_18(result["limits"])
    else:
        yield from curve(row, ("CON", number(row["convexity"], 5), "convexity of the life table"))
        yield from life_table(result["life_table"])
    if "stable" in result.tables:
        yield from _stable(row, result["stable"])
    yield from origin(result)


def _stable(row: dict[str, Any], table: Table) -> Iterator[str]:
    yield from ("", "     Stable population, for 100000 births a year")
    columns = [
        Column("Age", table["age"], 0),
        Column("Number", table["population"], 0),
        Column("Per cent", 100 * table["population_share"], 3),
        Column("Number", table["deaths"], 0),
        Column("Per cent", 100 * table["deaths_share"], 3),
    ]
    yield from (*ruled(columns, over=[("", 1), ("Population", 2), ("Deaths", 2)]), "")
    figures = [
        ("TA", number(row["growth_rate"], 4), "rate of growth"),
        ("BR", number(1000 * row["birth_rate"], 2), "birth rate per 1000"),
        ("DR", number(1000 * row["death_rate"], 2), "death rate per 1000"),
        ("ACR", number(row["aged_child_ratio"], 4), "aged-child ratio: 65+ to 0-14"),
        ("DEP", number(row["dependency_ratio"], 4), "dependency ratio: 0-14 and 65+ to 15-64"),
        ("TFR", number(row["tfr"], 3), "estimate of the total fertility rate"),
    ]
    yield from indicators(figures)


def table_18(limits: Table) -> Iterator[str]:
    """The manual's Table 18."""
    yield ""
    yield "     Space of variations of XM relative to given values of QO (quotient of mortality of"
    yield "     the first year of age) from 5 to 400 multiplied by 1000. Mortality models, medium"
    yield "     level for females, males and unisex (f+m)."
    columns = [Column("QO", 1000 * limits["q0"], 0)]
    for sex in SEXES:
        spans = [f"{row[f'{sex}_from']}........{row[f'{sex}_to']}" for row in limits]
        columns.append(Column("XM,from...to", spans))
    over = [("", 1), *((title, 1) for title in SEXES.values())]
    yield from ruled(columns, over)
    yield "     A stored copy of the manual's Table 18: these limits are not computed."


def origin(result: Result) -> Iterator[str]:
    """The notes on a model that is not PRODEMOG's own: a filed printout must carry them."""
    for note in result.notes:
        if "reconstruction" in note:
            yield ""
            yield from textwrap.wrap(note, 90, initial_indent=" " * 5, subsequent_indent=" " * 5)
