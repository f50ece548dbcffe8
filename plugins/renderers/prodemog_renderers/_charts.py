"""Laying out a result's charts as one picture."""

import io
import math
import warnings
from typing import Any

import attrs
import matplotlib
import numpy as np
from matplotlib.figure import Figure

import prodemog_core as prodemog
from prodemog_core import Chart

from . import _drawing

_MOST_PANELS = 16
_STYLE: dict[Any, Any] = {
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.edgecolor": "#777777",
    "axes.titlelocation": "left",
    "axes.titlesize": 10.5,
    "axes.formatter.limits": (-4, 9),
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    # A label from a user's file is text, even between dollar signs.
    "text.parse_math": False,
    "svg.hashsalt": "prodemog",
}
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class _Figure(Figure):
    """A figure that a notebook shows though pyplot knows nothing of it."""

    def _repr_png_(self) -> bytes:
        output = io.BytesIO()
        self.savefig(output, format="png")
        return output.getvalue()


@attrs.frozen(eq=False)
class _Panel:
    """One pair of axes: a chart for one series, or for many drawn over each other."""

    chart: Chart
    title: str
    series: _drawing.Series


def picture(result: prodemog.Result, format: str, only: str | None = None) -> bytes:
    """The figure in a file format."""
    output = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        drawn = figure(result, only)
        drawn.savefig(output, format=format, dpi=130, metadata=_UNDATED.get(format))
    return output.getvalue()


def figure(result: prodemog.Result, only: str | None = None) -> Figure:
    """The chart named, or as many of the result's charts as fit on a page."""
    panels: list[_Panel] = []
    left_out = []
    for chart in (chart for chart in result.charts if only in (None, chart.name)):
        more = _panels(chart, result)
        if panels and len(panels) + len(more) > _MOST_PANELS:
            left_out.append(chart.name)
        else:
            panels += more
    captions = list(dict.fromkeys(panel.chart.caption for panel in panels if panel.chart.caption))
    if left_out:
        captions.append(f"More charts: {', '.join(left_out)}. Draw one with --chart NAME.")
    with matplotlib.rc_context(_STYLE):
        return _figure(panels, captions)


def _panels(chart: Chart, result: prodemog.Result) -> list[_Panel]:
    table, lines = result[chart.table], result[chart.line_table or chart.table]
    by = chart.by if chart.by is not None else [n for n in table.labels if n != chart.x]
    curves = {tuple(labels.values()): rows for labels, rows in lines.groups(by)}
    series = [
        (prodemog.describe(labels), rows, curves.get(tuple(labels.values()), lines.take(slice(0))))
        for labels, rows in table.groups(by)
    ]
    compares = len(chart.lines + chart.points) > 1 and len(series) <= 12
    if len(series) > 1 and not (compares or chart.bars or chart.kind == "lexis"):
        many = f": {len(series):,} series" if len(series) > _drawing.MOST_NAMED else ""
        return [_Panel(chart, chart.title + many, series)]
    if len(series) > _MOST_PANELS:
        share = f"{_MOST_PANELS} of {len(series):,} series are shown; select some to see others."
        chart = attrs.evolve(chart, caption=f"{chart.caption} {share}".strip())
        series = [series[round(k)] for k in np.linspace(0, len(series) - 1, _MOST_PANELS)]
    joint = "\n" if len(series) > 1 else ": "
    return [
        _Panel(chart, joint.join(filter(None, (chart.title, name))), [(name, rows, curve)])
        for name, rows, curve in series
    ]


def _figure(panels: list[_Panel], captions: list[str]) -> Figure:
    across = len(panels) if len(panels) < 3 else math.ceil(math.sqrt(len(panels)))
    down = math.ceil(len(panels) / across)
    width, height = {1: (7.5, 4.6), 2: (5.4, 4.0)}.get(across, (3.7, 3.1))
    figure = _Figure(figsize=(width * across, height * down), layout="constrained")
    leaders: dict[str, Any] = {}
    for position, panel in enumerate(panels, start=1):
        # Panels of one chart share their scales, so that the eye can compare them.
        leader = leaders.get(panel.chart.name)
        axes = figure.add_subplot(down, across, position, sharex=leader, sharey=leader)
        leaders.setdefault(panel.chart.name, axes)
        _drawing.draw(axes, panel.chart, panel.series, legend=leader is None)
        axes.set_title(_drawing.wrapped(panel.title, int(width * 10)))
    for panel in panels:
        _drawing.finish(leaders[panel.chart.name], panel.chart)
    if captions:
        text = "\n".join(
            _drawing.wrapped(caption, int(width * across * 14)) for caption in captions
        )
        figure.supxlabel(text, fontsize=8.5, color="#555555")
    return figure
