"""The manual's Table 18: for each Q0, the XM that give a sound medium-level table."""

import functools
from pathlib import Path

import numpy as np

from prodemog_core import Array, Table

_FILE = Path(__file__).parent / "data" / "table-18.csv"


@functools.cache
def table_18() -> Table:
    """`q0`, then `female_from`, `female_to`, and likewise for `male` and `both`."""
    rows = np.genfromtxt(_FILE, delimiter=",", names=True, dtype=int, encoding="utf-8")
    first, *limits = rows.dtype.names or ()
    return Table({"q0": rows[first] / 1000, **{name: rows[name] for name in limits}})


def published_range(sex: str, q0: Array) -> tuple[Array, Array]:
    """The limits of XM at each Q0: between two rows the wider, and beyond the table its last."""
    table = table_18()
    q0 = np.clip(np.round(q0, 12), table["q0"][0], table["q0"][-1])
    rows = [np.searchsorted(table["q0"], q0, "right") - 1, np.searchsorted(table["q0"], q0, "left")]
    return table[f"{sex}_from"][rows].min(axis=0), table[f"{sex}_to"][rows].max(axis=0)
