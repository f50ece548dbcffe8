"""What every method that gives a resistance curve shows of it."""

from prodemog_core import Array, LifeTable, Table

from ._resistance import PARAMETER_NAMES, peak, resistance, shares_alive, trapezoid_e0

E0_NOTE = (
    "e0 is the trapezoid rule on single years, as in PRODEMOG. The life table's ex sums the exact "
    "Lx, and is a little lower at birth."
)

CHARTS = (
    LifeTable.chart("lx"),
    LifeTable.chart(
        "lx", name="resistance", title="Resistance function", lines=("rx",), y_label="r(x)"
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
    return tables.table().beside(rx=resistance(tables.ages, tables.lx / tables.radix).ravel())
