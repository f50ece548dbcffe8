"""Chart: what to draw, described by the columns of a table."""

from collections.abc import Mapping
from typing import Any, Literal, Self

import attrs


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
    def of_lines(cls, table: str, title: str, y_label: str, *lines: str, **more: Any) -> Self:
        """A table's columns as `lines`. By default it has the table's name, and `x` is age."""
        usual = {"name": table, "x": "age", "x_label": more.get("x", "age").capitalize()}
        return cls(table=table, title=title, y_label=y_label, lines=lines, **usual | more)

    @classmethod
    def of_fit(cls, table: str, title: str, fitted: str = "theoretical", **more: Any) -> Self:
        """A table's `observed` by age as points, under `theoretical` as a line named `fitted`."""
        fields: dict[str, Any] = {"points": ("observed",), "legend": {"theoretical": fitted}}
        return attrs.evolve(cls.of_lines(table, title, "", "theoretical"), **fields | more)
