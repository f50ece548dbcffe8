"""One layer of many series in a panel: each in a colour, coloured by year, or as a grey field."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from prodemog_core import first_year

from .drawn import ColourBar, Drawn, Tag
from .highlights import extremes
from .layers import Series, Trace
from .plan import MOST_NAMED
from .style import COLOURS, DASHES, FIELD, INK, YEARS, colours_for

_HIGHEST, _LOWEST = COLOURS[4], COLOURS[0]
_ASKED = (INK, COLOURS[1], COLOURS[3], COLOURS[7], COLOURS[2], COLOURS[6])
# Beyond so many points, a vector picture holds the crowd as an image.
_MOST_VECTOR_POINTS = 40_000


def within_scale(drawn: Drawn, trace: Trace) -> Trace:
    """A trace less the values that a logarithmic scale has no place for."""
    if not drawn.plan.chart.log_y or not (trace.y <= 0).any():
        return trace
    if (trace.upper > trace.y).any():
        # A band from zero runs off the foot of the chart.
        return attrs.evolve(trace, y=np.where(trace.y > 0, trace.y, 1e-300))
    drawn.say("Values of zero or less have no place on the logarithmic scale.")
    return attrs.evolve(trace, y=np.where(trace.y > 0, trace.y, np.nan))


def used(drawn: Drawn, trace: Trace) -> NDArray[np.bool_]:
    """Which points of a trace took part in the fit."""
    column, table = drawn.plan.chart.used, drawn.plan.figures.table
    return table[column][trace.rows].astype(bool) if column else np.ones(len(trace.x), bool)


def unused(drawn: Drawn) -> str:
    """What a chart calls the points that took no part."""
    return drawn.plan.chart.legend.get(drawn.plan.chart.used or "", "not used in the fit")


def line(axes: Axes, trace: Trace, **style: Any) -> None:
    """A line, with a dot for each value that has no neighbour to be joined to."""
    seen = np.pad(np.isfinite(trace.y), 1)
    lone = seen[1:-1] & ~seen[:-2] & ~seen[2:]
    dots = {"marker": "o", "ms": 3, "markevery": lone.tolist()} if lone.any() else {}
    axes.plot(trace.x, trace.y, **style | dots)


def draw(drawn: Drawn) -> None:
    """Draw the plan's one layer in each panel."""
    plan = drawn.plan
    traces = {each: _trace(drawn, each) for each in plan.shown}
    for axes, panel in zip(drawn.axes, plan.panels, strict=True):
        own = {each: traces[each] for each in panel.series}
        if plan.mode == "in turn":
            _many(drawn, axes, list(traces.values()), "#d4d4d4")
            [(series, trace)] = own.items()
            _one(drawn, axes, trace, colours_for(plan.sex(series))[0])
        elif plan.mode == "named":
            for series, trace in own.items():
                turn = list(dict.fromkeys(map(plan.name, traces))).index(plan.name(series))
                dashes = DASHES[turn // 4]
                drawn.legend[plan.name(series)] = _one(drawn, axes, trace, COLOURS[turn], dashes)
        elif plan.mode == "years":
            _by_year(drawn, axes, own)
            _name_asked(drawn, axes, own)
        else:
            _many(drawn, axes, list(own.values()), FIELD)
            _name_extremes(drawn, axes, own, _name_asked(drawn, axes, own))
    if plan.mode == "in turn":
        drawn.say("The other series are in grey.")


def _trace(drawn: Drawn, series: Series) -> Trace:
    layer = drawn.plan.layers[0]
    trace = within_scale(drawn, layer.traces(series)[0])
    if layer.kind == "points" and not used(drawn, trace).all():
        drawn.say(f"Points {unused(drawn)} are not shown.")
        return attrs.evolve(trace, y=np.where(used(drawn, trace), trace.y, np.nan))
    return trace


def _one(drawn: Drawn, axes: Axes, trace: Trace, colour: Any, dashes: Any = "-") -> Line2D:
    """Draw one series so that it stands out, and give its entry for a legend."""
    style: dict[str, Any] = {"color": colour, "linestyle": dashes, "linewidth": 1.5}
    if drawn.plan.layers[0].kind == "line":
        line(axes, trace, zorder=2.4, **style)
    else:
        style |= {"linestyle": "", "marker": "o", "ms": 3.4}
        axes.plot(trace.x, trace.y, zorder=2.4, **style)
    return Line2D([], [], **style)


def _many(drawn: Drawn, axes: Axes, traces: Sequence[Trace], colours: Any) -> None:
    paths = [np.column_stack([trace.x, trace.y]) for trace in traces]
    sizes = np.array([np.isfinite(trace.y).sum() for trace in traces])
    is_dense = len(traces) > 300
    style: dict[str, Any] = {"alpha": 0.35 if is_dense else 0.85}
    style["rasterized"] = sizes.sum() > _MOST_VECTOR_POINTS / 8
    as_dots = (sizes == 1) | (drawn.plan.layers[0].kind == "points")
    if as_dots.any():
        rows = np.flatnonzero(as_dots)
        x, y = np.concatenate([paths[row] for row in rows]).T
        lengths = [len(paths[row]) for row in rows]
        shades = colours if isinstance(colours, str) else np.repeat(colours[rows], lengths, axis=0)
        axes.scatter(x, y, s=4 if len(x) > 1000 else 12, color=shades, linewidths=0, **style)
    if not as_dots.all():
        style["rasterized"] = sizes.sum() > _MOST_VECTOR_POINTS
        thickness = 0.35 if is_dense else 0.65 if len(traces) > 30 else 1.1
        axes.add_collection(LineCollection(paths, colors=colours, linewidths=thickness, **style))


def _by_year(drawn: Drawn, axes: Axes, own: dict[Series, Trace]) -> None:
    [column] = drawn.plan.varying
    years = {each.labels[column]: first_year(each.labels[column]) or 0 for each in drawn.plan.shown}
    shading = ScalarMappable(Normalize(min(years.values()), max(years.values())), YEARS)
    if len(years) > MOST_NAMED:
        label = "Year of birth" if column.lower() == "cohort" else "Year"
        drawn.bar = ColourBar(shading, label, is_years=True)
        colours = shading.to_rgba(np.array([years[each.labels[column]] for each in own]))
        _many(drawn, axes, list(own.values()), colours)
        return
    order = sorted(years, key=years.__getitem__)
    for series in sorted(own, key=lambda each: years[each.labels[column]]):
        colour = YEARS(order.index(series.labels[column]) / (len(order) - 1))
        drawn.legend[drawn.plan.name(series)] = _one(drawn, axes, own[series], colour)


def _name_asked(drawn: Drawn, axes: Axes, own: dict[Series, Trace]) -> list[Series]:
    """Draw and name the highlighted series. Where one name stands for many, it is written once."""
    plan, named = drawn.plan, []
    asked = {each: plan.asked_for(each.only(plan.varying)) for each in own}
    # A country and a year together mean the series that has both.
    best = max(map(len, asked.values()))
    groups: dict[tuple[str, ...], list[Series]] = {}
    for series in (each for each in own if best and len(asked[each]) == best):
        groups.setdefault(tuple(asked[series]), []).append(series)
    for turn, members in enumerate(groups.values()):
        # Among colours that mean years, a name needs colours that do not.
        colours = (INK, COLOURS[2], COLOURS[7]) if plan.mode == "years" else _ASKED
        colour = colours[turn % len(colours)]
        for series in members:
            _one(drawn, axes, own[series], colour)
        _tag(drawn, axes, own[members[-1]], plan.name(*members), colour)
        named += members
    return named


def _name_extremes(drawn: Drawn, axes: Axes, own: dict[Series, Trace], named: list[Series]) -> None:
    series = list(own)
    *places, which = extremes(list(own.values()), drawn.plan.chart.log_y)
    for place, colour in dict(zip(places, (_HIGHEST, _LOWEST), strict=True)).items():
        if series[place] not in named:
            _one(drawn, axes, own[series[place]], colour)
            _tag(drawn, axes, own[series[place]], drawn.plan.name(series[place]), colour)
    besides = ", besides those picked out" if drawn.plan.wanted else ""
    drawn.say(f"{which} are named{besides}.")


def _tag(drawn: Drawn, axes: Axes, trace: Trace, name: str, colour: str) -> None:
    seen = np.flatnonzero(np.isfinite(trace.x + trace.y))
    for last in seen[np.argsort(trace.x[seen])][-1:]:
        drawn.ends.setdefault(axes, []).append(Tag(name, trace.x[last], trace.y[last], colour))
