"""What all the models share: their ages, the two sexes together, and the four figures."""

from typing import Any, Literal, get_args

import numpy as np

from prodemog_core import Array, LifeTable, Table

Sex = Literal["female", "male", "both"]
Figure = Literal["e0", "q0", "q0_5", "q15_45"]

AGES = np.array([0.0, 1, *range(5, 101, 5)])
SEX_RATIO = 1.05
_SPANS = {"q0": (0, 1), "q0_5": (0, 5), "q15_45": (15, 60)}
SEXES, FIGURES = get_args(Sex), get_args(Figure)


def logit(qx: Array) -> Array:
    """½ ln(q / (1 − q))."""
    return np.asarray(np.log(qx / (1 - qx)) / 2)


def of_sex(sex: str, count: int) -> Table:
    """Labels for `count` tables. The rule for the youngest groups' ax looks at them."""
    return Table({"sex": sex}, ["sex"], count)


def from_probabilities(qx: Array, sex: str) -> LifeTable:
    """Tables on AGES. The last nqx is that of 100-104, whose hazard serves the open group."""
    open_mx = -np.log1p(-qx[:, -1]) / 5
    return LifeTable.from_qx(AGES, qx, open_mx=open_mx, labels=of_sex(sex, len(qx)))


def both_sexes(female: LifeTable, male: LifeTable) -> LifeTable:
    """The tables of girls and boys born together."""
    lx, lived = female.lx + SEX_RATIO * male.lx, female.Tx + SEX_RATIO * male.Tx
    open_mx = lx[:, -1] / lived[:, -1]
    return LifeTable.from_lx(female.ages, lx, open_mx=open_mx, labels=of_sex("both", len(lx)))


def summed(tables: LifeTable, column: Any, edges: Array) -> Array:
    """A column's sums between some of the tables' ages; NaN from a table's open group on."""
    at = np.searchsorted(tables.ages, edges)
    sums = np.add.reduceat(column, at, axis=1)[:, :-1]
    return np.where(tables.closed[:, at[1:] - 1], sums, np.nan)


def rates_between(tables: LifeTable, edges: Array) -> Array:
    """nMx between some of the tables' ages."""
    return summed(tables, tables.dx, edges) / summed(tables, tables.Lx, edges)


def figure_of(tables: LifeTable, name: str) -> Array:
    """One figure of each table; NaN where the table lacks its ages."""
    if name == "e0":
        return tables.e0 if tables.ages[0] == 0 else np.full(len(tables), np.nan)
    start, end = tables.lx_at(_SPANS[name]).T
    # Past its own open age, a table's columns are only carried on.
    reaches = (tables.closed | (tables.ages >= _SPANS[name][1])).all(axis=1)
    return np.where(reaches, 1 - end / start, np.nan)


def figures_of(tables: LifeTable) -> dict[str, Array]:
    """The four figures of each table, by name."""
    return {name: figure_of(tables, name) for name in FIGURES}


def span(name: str, ends: Array) -> str:
    """A figure's range for a message, rounded inwards so that both ends can be typed."""
    low, high = np.sort(ends)
    scale = 100 if name == "e0" else 10_000
    return f"{np.ceil(low * scale - 1e-6) / scale:g} to {np.floor(high * scale + 1e-6) / scale:g}"
