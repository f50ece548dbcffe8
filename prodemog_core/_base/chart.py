"""Chart: what to draw, described by the columns of a table."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, Self

import attrs
import numpy as np

from .labels import first_year, label_for
from .table import Table

_HEADLINES = {
    "e0": ("Life expectancy at birth", "Years"),
    "tfr": ("Total fertility", "Births per woman"),
}
_MANY_YEARS = 5


@attrs.frozen(kw_only=True)
class Chart:
    """A chart described by the columns of one table. Each series gets a panel or a colour.

    `by` names the columns that tell series apart, where those are not the table's labels; `()`
    draws all rows together. `names` labels each point from a column. `caption` stands below.
    `bands` shades NAME_lower to NAME_upper, and points are hollow where the column `used` is false.
    The `lines` come from `line_table`, if one is named. A "pyramid" has ages in `x`, and its two
    sides in `bars`. A "lexis" map has years in `x` and ages in `y`, coloured by `shade`.
    """

    name: str
    title: str
    table: str
    x: str
    lines: tuple[str, ...] = ()
    points: tuple[str, ...] = ()
    bars: tuple[str, ...] = ()
    x_label: str = ""
    y_label: str = ""
    legend: Mapping[str, str] = attrs.field(factory=dict)
    by: tuple[str, ...] | None = None
    names: str | None = None
    level: float | None = None
    log_y: bool = False
    caption: str = ""
    kind: Literal["xy", "pyramid", "lexis"] = "xy"
    bands: tuple[str, ...] = ()
    used: str | None = None
    line_table: str | None = None
    y: str | None = None
    shade: str | None = None

    @classmethod
    def of_fit(cls, table: str, title: str, fitted: str = "theoretical", **more: Any) -> Self:
        """A table's `observed` by age as points, under `theoretical` as a line named `fitted`."""
        usual = {"name": table, "x": "age", "x_label": "Age", "legend": {"theoretical": fitted}}
        fields: dict[str, Any] = {**usual, "points": ("observed",), "lines": ("theoretical",)}
        return cls(table=table, title=title, **fields | more)


def over_time(summary: Table, declared: Sequence[Chart], method: str) -> list[Chart]:
    """Charts of e0 and the TFR, where a summary spans many years and no chart has them yet."""
    year = label_for(summary, "year")
    years = {first_year(label) for label in set(summary[year].tolist()) - {None}} if year else set()
    if year is None or year not in summary.labels or None in years or len(years) < _MANY_YEARS:
        return []
    drawn = {n for c in declared for n in (c.name, *(c.lines + c.points) * (c.x == year))}
    return [
        Chart(
            name=name, title=title, table="summary", x=year, lines=(name,), y_label=unit,
            points=(seen,) * (seen in summary), legend={name: "fitted", seen: "observed"},
            caption=f"Method: {method}.",  # The figures may be a model's, and not the data's.
            x_label="Year of birth" if year.lower() == "cohort" else "Year",
        )
        for name, (title, unit) in _HEADLINES.items()
        if name in summary and not {name, (seen := f"{name}_observed")} & drawn
        and summary[name].dtype.kind == "f" and np.isfinite(summary[name]).any()
    ]  # fmt: skip
