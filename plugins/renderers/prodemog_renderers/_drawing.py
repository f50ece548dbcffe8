"""Drawing one panel."""

import re
import textwrap
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from prodemog_core import Array, Chart, Table

from . import _lexis

MOST_NAMED = 8
_MOST_POINT_NAMES = 40
# Okabe and Ito's colours, which stay distinct for colour-blind readers.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")
_INK = "#333333"
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")

# Each series' name, its rows, and the rows that its lines come from.
Series = list[tuple[str, Table, Table]]


def wrapped(text: str, width: int) -> str:
    """Text in lines of a given width, without control characters."""
    lines = _CONTROL.sub(" ", text).split("\n")
    return "\n".join(textwrap.fill(line, width, max_lines=4) for line in lines)


def draw(axes: Axes, chart: Chart, series: Series, legend: bool) -> None:
    """Draw a chart of one series, or of several over each other."""
    if chart.kind == "lexis":
        _lexis.draw(axes, chart, series[0][1])
        return
    if chart.kind == "pyramid":
        _pyramid(axes, chart, series[0][1])
    elif len(series) == 1:
        _single(axes, chart, *series[0][1:])
    else:
        (_named if len(series) <= MOST_NAMED else _crowd)(axes, chart, series)
    if chart.level is not None:
        axes.axhline(chart.level, color="#777777", linewidth=0.9, linestyle="--")
    if chart.log_y:
        axes.set_yscale("log", nonpositive="mask")
        # The default labels are mathematical text, which is switched off.
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel=wrapped(chart.x_label or chart.x, 80), ylabel=wrapped(chart.y_label, 50))
    drawn: list[Any] = [*axes.get_lines(), *axes.containers]
    named = [artist for artist in drawn if artist.get_label().startswith(" ")]
    if legend and len(named) > 1:
        axes.legend(named, [artist.get_label().strip() for artist in named], fontsize=9)


def finish(axes: Axes, chart: Chart) -> None:
    """Set the limits that depend on all panels of a chart."""
    if chart.kind == "pyramid":
        reach = max(map(abs, axes.get_xlim()))
        axes.set_xlim(-reach, reach)


def _label(text: str) -> str:
    # The leading space marks an entry for the legend, whatever the text starts with.
    return " " + wrapped(text, 36)


def _name(chart: Chart, column: str) -> str:
    return _label(chart.legend.get(column, column.replace("_", " ")))


def _floats(table: Table, column: str) -> Array:
    return table[column].astype(float)


def _single(axes: Axes, chart: Chart, table: Table, curve: Table) -> None:
    x = table[chart.x]
    if x.dtype == object:
        x = np.array([wrapped(str(cell), 20) for cell in x])
    elif x.dtype.kind == "i":
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    present = [c for c in chart.bars + chart.points if np.isfinite(_floats(table, c)).any()] + [
        c for c in chart.lines if np.isfinite(_floats(curve, c)).any()
    ]
    bars, points, lines = (
        [c for c in columns if c in present] for columns in (chart.bars, chart.points, chart.lines)
    )
    colours = iter(_COLOURS * 4)
    for k, column in enumerate(bars):
        centres = x.astype(float) if x.dtype.kind in "if" else np.arange(len(x), dtype=float)
        width = 0.8 * (np.diff(np.unique(centres)).min() if len(x) > 1 else 1) / len(bars)
        offset = (k - (len(bars) - 1) / 2) * width
        colour = "#b8c7d3" if lines and len(bars) == 1 else next(colours)
        axes.bar(
            centres + offset,
            _floats(table, column),
            width,
            color=colour,
            label=_name(chart, column),
        )
        if x.dtype.kind not in "if" or len(x) <= 12:
            axes.set_xticks(
                centres, [f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in x]
            )
    for k, column in enumerate(points):
        colour = _INK if lines and not k else next(colours)
        used = table[chart.used].astype(bool) if chart.used else np.ones(len(x), bool)
        if not used.all():
            y = _floats(table, column)[~used]
            axes.plot(x[~used], y, "o", color=colour, mfc="white", ms=3.5, label=" not fitted")
        axes.plot(
            x[used],
            _floats(table, column)[used],
            "o",
            color=colour,
            markersize=3.5,
            zorder=3,
            label=_name(chart, column),
        )
    for column in chart.bands:
        rows = curve if f"{column}_lower" in curve else table
        limits = (_floats(rows, f"{column}_{end}") for end in ("lower", "upper"))
        axes.fill_between(rows[chart.x], *limits, color=_COLOURS[0], alpha=0.2, linewidth=0)
    for column in lines:
        axes.plot(
            curve[chart.x] if chart.line_table else x,
            _floats(curve, column),
            color=next(colours),
            linewidth=1.8,
            label=_name(chart, column),
        )
    if chart.names and present and len(table) <= _MOST_POINT_NAMES:
        for name, *place in zip(table[chart.names], x, _floats(table, present[0]), strict=True):
            axes.annotate(
                wrapped(str(name), 24), tuple(place), (4, 4), textcoords="offset points", fontsize=8
            )
        axes.margins(0.1)


def _named(axes: Axes, chart: Chart, series: Series) -> None:
    for (name, rows, curve), colour in zip(series, _COLOURS, strict=False):
        column, style = (chart.lines[0], "-") if chart.lines else (chart.points[0], "o")
        table = curve if chart.lines else rows
        axes.plot(
            table[chart.x],
            _floats(table, column),
            style,
            color=colour,
            markersize=3.5,
            label=_label(name),
        )


def _crowd(axes: Axes, chart: Chart, series: Series) -> None:
    """Many series as thin lines, coloured by their order."""
    column = (chart.lines or chart.points)[0]
    tables = [curve if chart.lines else rows for _, rows, curve in series]
    paths = [np.column_stack([_floats(each, chart.x), _floats(each, column)]) for each in tables]
    shading = ScalarMappable(Normalize(0, len(series) - 1), matplotlib.colormaps["viridis"])
    colours = shading.to_rgba(np.arange(len(series)))
    if chart.lines:
        thin = len(series) > 100
        axes.add_collection(
            LineCollection(
                paths,
                colors=colours,
                linewidths=0.4 if thin else 1.1,
                alpha=0.4 if thin else 0.9,
                rasterized=thin,
            )
        )
        axes.autoscale()
    else:
        x, y = np.concatenate(paths).T
        axes.scatter(x, y, s=8, c=np.repeat(colours, [len(path) for path in paths], axis=0))
    ticks = np.unique(np.linspace(0, len(series) - 1, 6).round().astype(int))
    bar = axes.figure.colorbar(shading, ax=axes, aspect=35)
    bar.set_ticks(ticks.tolist(), labels=[wrapped(series[k][0], 20) for k in ticks], fontsize=8)


def _pyramid(axes: Axes, chart: Chart, table: Table) -> None:
    ages = _floats(table, chart.x)
    steps = np.diff(ages) if len(ages) > 1 else np.ones(1)
    heights = np.append(steps, steps[-1])[: len(ages)]
    for column, side, colour in zip(chart.bars, (-1, 1), _COLOURS, strict=False):
        axes.barh(
            ages, side * _floats(table, column), heights, align="edge", color=colour,
            edgecolor="white", linewidth=0.6 if len(ages) < 30 else 0.15,
            label=_name(chart, column),
        )  # fmt: skip
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{abs(value):,.10g}"))
    axes.xaxis.set_major_locator(MaxNLocator(6, symmetric=True))
    axes.margins(y=0.01)
