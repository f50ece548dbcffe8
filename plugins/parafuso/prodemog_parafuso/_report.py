"""What every method that gives a resistance curve shows of it."""

import attrs

from prodemog_core import Array, Chart, LifeTable, Table

from ._resistance import PARAMETER_NAMES, peak, resistance, shares_alive, trapezoid_e0

E0_NOTE = (
    "e0 is the trapezoid rule on single years, as in PRODEMOG. The life table's ex sums the exact "
    "Lx, and is a little lower at birth."
)

_SURVIVORS = Chart(
    name="survivors",
    title="Survivors",
    table="life_table",
    x="age",
    lines=("lx",),
    x_label="Age",
    y_label="Survivors of 100,000 born",
)
CHARTS = (
    _SURVIVORS,
    attrs.evolve(
        _SURVIVORS, name="resistance", title="Resistance function", lines=("rx",), y_label="r(x)"
    ),
)


def figures(parameters: Array) -> dict[str, Array]:
    """The columns of a summary: `q0`, `xm`, `r_xm`, `e0` and the five parameters."""
    xm, r_xm = peak(parameters)
    return {
        "q0": 1 - shares_alive([1.0], parameters)[:, 0],
        "xm": xm,
        "r_xm": r_xm,
        "e0": trapezoid_e0(parameters),
        **dict(zip(PARAMETER_NAMES, parameters.T, strict=True)),
    }


def with_resistance(tables: LifeTable) -> Table:
    """Life tables as a long table, with r(x) in a further column, `rx`."""
    return tables.table().beside(rx=resistance(tables.ages, tables.lx / tables.lx[:, :1]).ravel())
