"""Bars, points, lines and bands: every layer of a series."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from prodemog_core import Array

from . import crowds
from .drawn import Drawn, Tag
from .layers import Layer, Series, Trace
from .style import COLOURS, DASHES, INK, SEX_COLOURS, SOFT, colours_for, sex_in

_MANY_POINTS = 60
_SEX_DASHES = {SEX_COLOURS["male"]: DASHES[1], SEX_COLOURS["both"]: DASHES[2]}


def draw(drawn: Drawn) -> None:
    """Draw each panel of a chart of x and y."""
    plan = drawn.plan
    if plan.mode != "whole":
        crowds.draw(drawn)
    else:
        pen = _Pen(drawn)
        for axes, panel in zip(drawn.axes, plan.panels, strict=True):
            for series in panel.series:
                pen.draw(axes, series)
        pen.finish_legend()
    if plan.chart.level is not None:
        for axes in drawn.axes:
            axes.axhline(plan.chart.level, color=SOFT, linewidth=0.8, zorder=1.5)


def boxes(left: Array, right: Array, bottom: Array, top: Array, **style: Any) -> PolyCollection:
    """Rectangles as one artist, which draws far quicker than one for each."""
    corners = np.array([[left, bottom], [left, top], [right, top], [right, bottom]])
    corners = corners.transpose(2, 0, 1)
    return PolyCollection(list(corners[np.isfinite(corners).all(axis=(1, 2))]), **style)


class _Pen:
    """Draws series after series, and keeps each layer's colour and dashes the same in all."""

    def __init__(self, drawn: Drawn) -> None:
        self.drawn, self.plan = drawn, drawn.plan
        self.layers = {
            kind: [layer for layer in self.plan.layers if layer.kind == kind]
            for kind in ("bars", "points", "line", "band")
        }
        self.turns: dict[str, list[str]] = {kind: [] for kind in self.layers}
        self.has_sexes = len(SEX_COLOURS.keys() & map(self.plan.sex, self.plan.shown)) > 1

    def draw(self, axes: Axes, series: Series) -> None:
        ways = {"line": self._line, "points": self._points, "bars": self._bars, "band": self._band}
        for kind, way in ways.items():
            for layer in self.layers[kind]:
                for trace in layer.traces(series):
                    if trace.name not in self.turns[kind]:
                        self.turns[kind].append(trace.name)
                    trace = crowds.within_scale(self.drawn, trace)
                    turn = self.turns[kind].index(trace.name)
                    way(axes, layer, trace, turn, *self._colours(layer, trace, turn, series))
        self._name_points(axes, series)

    def finish_legend(self) -> None:
        """Observations lead the legend, and the sexes where they share a panel."""
        legend = self.drawn.legend
        first = [*self.turns["bars"], *self.turns["points"]]
        entries = {name: legend[name] for name in (*first, *legend) if name in legend}
        if self.plan.varying:
            sexes = {self.plan.name(each): self._key(self._lead(each)) for each in self.plan.shown}
            entries = {**sexes, **entries} if len(entries) > 1 else dict(sexes)
        self.drawn.legend = entries

    def _key(self, colour: str) -> Line2D:
        if not self.layers["line"]:
            return Line2D([], [], color=colour, linestyle="", marker="o", ms=4)
        return Line2D([], [], color=colour, linestyle=_SEX_DASHES.get(colour, "-"), linewidth=1.7)

    def _lead(self, series: Series) -> str:
        return colours_for(self.plan.sex(series))[0]

    def _colours(self, layer: Layer, trace: Trace, turn: int, series: Series) -> tuple[str, str]:
        """A trace's colour, and that of its entry in a legend that serves several sexes."""
        if sex := sex_in(trace.name) or sex_in(layer.column):
            rivals = [each for each in self.layers[layer.kind] if each.sex == sex]
            if len(rivals) <= 1 or layer.kind in ("line", "band"):
                return SEX_COLOURS[sex], SEX_COLOURS[sex]
        place = self._place_among_colours(layer, turn)
        if place:
            colour = colours_for(self.plan.sex(series))[place % len(COLOURS)]
            return colour, colour
        if place is None and not self.plan.varying:
            return INK, INK
        return self._lead(series), INK if self.has_sexes else self._lead(series)

    def _place_among_colours(self, layer: Layer, turn: int) -> int | None:
        """Which of its series' colours a trace takes; none for observations beside a fit."""
        lines = [line.column for line in self.layers["line"]]
        if layer.kind == "band":
            return lines.index(layer.column) if layer.column in lines else 0
        is_paired = len(self.layers[layer.kind]) == len(lines)
        if layer.kind == "line" or not lines or (is_paired and len(lines) > 1):
            return turn
        # Further bars or points take the colours that the lines have left.
        return turn + len(lines) - 1 if turn and not is_paired else None

    def _line(self, axes: Axes, _: Layer, trace: Trace, turn: int, colour: str, key: str) -> None:
        style = {"linestyle": DASHES[turn % len(DASHES)], "linewidth": 1.4 if turn else 1.7}
        # Where the sexes share a panel, the one must not hide the other.
        own = {"linestyle": _SEX_DASHES.get(colour, "-")} if self.plan.varying else {}
        crowds.line(axes, trace, color=colour, zorder=2.4 - turn / 100, **style | own)
        self.drawn.legend.setdefault(trace.name, Line2D([], [], color=key, **style))

    def _points(self, axes: Axes, _: Layer, trace: Trace, turn: int, colour: str, key: str) -> None:
        is_small = len(trace.x) > _MANY_POINTS or len(self.plan.panels) > 2
        style: dict[str, Any] = {"linestyle": "", "marker": "os^Dv"[turn % 5], "mew": 0.7}
        used, unused = crowds.used(self.drawn, trace), crowds.unused(self.drawn)
        for name, rows, face in ((trace.name, used, None), (unused, ~used, "white")):
            if np.isfinite(trace.y[rows]).any():
                x, y, size = trace.x[rows], trace.y[rows], 2.4 if is_small else 3.6
                axes.plot(x, y, color=colour, mfc=face, ms=size, zorder=3, **style)
                handle = Line2D([], [], color=key, mfc=face, ms=4, **style)
                self.drawn.legend.setdefault(name, handle)

    def _bars(self, axes: Axes, _: Layer, trace: Trace, turn: int, colour: str, key: str) -> None:
        count = len(self.layers["bars"])
        steps = np.diff(np.unique(trace.x[np.isfinite(trace.x)]))
        step = 0.8 * (steps.min() if len(steps) else 1) / count
        left = trace.x + (turn - count / 2) * step
        if colour == INK:
            colour = key = "#c3c8d0"
        floor = np.nanmin(trace.y, initial=1) / 2 if self.plan.chart.log_y else 0.0
        base = np.full(len(left), floor)
        axes.add_collection(boxes(left, left + step, base, trace.y, color=colour, linewidth=0))
        self.drawn.legend.setdefault(trace.name, Patch(color=key, linewidth=0))

    def _band(self, axes: Axes, layer: Layer, trace: Trace, _: int, colour: str, key: str) -> None:
        if self.layers["line"] or not (self.layers["points"] or self.layers["bars"]):
            axes.fill_between(trace.x, trace.y, trace.upper, color=colour, alpha=0.18, linewidth=0)
            # The bands of a fan lie on one another, and the legend shows them as they then look.
            span = np.nansum(layer.upper - layer.y)
            fan = [b for b in self.layers["band"] if b.column not in self.plan.chart.lines]
            depth = 1 + sum(np.nansum(b.upper - b.y) > span for b in fan) * (layer in fan)
            shade = to_rgba(key, 1 - 0.82**depth)
            self.drawn.legend.setdefault(trace.name, Patch(color=shade, linewidth=0))
        else:
            colour = INK if self.layers["bars"] else colour
            axes.vlines(trace.x, trace.y, trace.upper, color=colour, linewidth=0.9, zorder=2.5)
            handle = Line2D([], [], color=colour, linestyle="", marker="|", ms=9)
            self.drawn.legend.setdefault(trace.name, handle)

    def _one_point_each(self, series: Series) -> str | None:
        """In a scatter of many populations, the label that tells them apart."""
        table, rows = self.plan.figures.table, series.rows
        is_scatter = len(self.layers["points"]) == len(self.plan.layers) and len(rows) > 1
        free = (name for name in table.labels if is_scatter and name != self.plan.chart.x)
        distinct = (name for name in free if len(set(table[name][rows].tolist())) == len(rows))
        return next(distinct, None)

    def _name_points(self, axes: Axes, series: Series) -> None:
        table = self.plan.figures.table
        column = self.plan.chart.names or self._one_point_each(series)
        layers = (layer for layer in self.plan.layers if layer.sheet.table is table)
        trace = next((trace for layer in layers for trace in layer.traces(series)), None)
        if column is None or trace is None:
            return
        tags = [
            (self.plan.asked_for({column: cell}), self.plan.names.plain(column, cell), x, y)
            for cell, x, y in zip(table[column][trace.rows].tolist(), trace.x, trace.y, strict=True)
            if cell is not None and np.isfinite(x + y)
        ]
        self.drawn.points.setdefault(axes, []).extend(
            Tag(text, x, y, COLOURS[4] if asked else SOFT)
            for asked, text, x, y in sorted(tags, key=lambda tag: not tag[0])
        )
