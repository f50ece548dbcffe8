"""PARAFUSO: a resistance curve's parameters, XM, E0 and life table (manual, 8.3)."""

from collections.abc import Iterator
from typing import Any

from prodemog_core import Result, Table

from ._style import Column, heading, indicators, number, parameter, remark, ruled

_COLUMNS = (
    ("lx", "l(x)", 0),
    ("dx", "d(x)", 0),
    ("qx", "q(x)", 5),
    ("mx", "m(x)", 5),
    ("fraction", "Fraction\nlived", 3),
    ("Lx", "L(x)", 0),
    ("ex", "e(x)", 2),
    ("rx", "r(x)", 5),
)


def lines(result: Result) -> Iterator[str]:
    yield from heading("PARAFUSO", result)
    yield from curve(result.summary.rows()[0])
    yield from life_table(result["life_table"])


def resistance(row: dict[str, Any], *between: tuple[str, str, str]) -> list[tuple[str, str, str]]:
    """The indicators of a resistance curve: its parameters, any lines `between`, its maximum."""
    return [
        *((f"P({k})", parameter(row[f"P{k}"], 6), "") for k in range(1, 6)),
        *between,
        ("XM", number(row["xm"], 3), "age of maximum resistance"),
        ("r(XM)", number(row["r_xm"], 3), "maximum resistance"),
    ]


def curve(row: dict[str, Any], *more: tuple[str, str, str]) -> Iterator[str]:
    """The parameters of a resistance curve and what follows from them, then any `more` lines."""
    q0 = "Q(0)", number(row["q0"], 5), "mortality quotient of the first year of life"
    e0 = "E(0)", number(row["e0"], 2), "expectation of life at birth"
    yield from indicators([*resistance(row, q0), e0, *more])
    yield from remark(row, "Note")


def life_table(table: Table) -> list[str]:
    """A life table between rules, with those of the manual's columns that it has."""
    columns = [
        Column(title, table[name], decimals) for name, title, decimals in _COLUMNS if name in table
    ]
    return ["", "     Life table", *ruled([Column("Age", table["age"], 0), *columns])]
