"""The limits, ticks and labels of a chart's axes."""

import functools
from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import LogNorm
from matplotlib.lines import Line2D
from matplotlib.ticker import (
    FixedLocator,
    FuncFormatter,
    Locator,
    LogLocator,
    MaxNLocator,
    NullLocator,
)

from prodemog_core import Array

from .._naming import is_time
from .drawn import ColourBar, Drawn

Limits = tuple[float, float]

# Panels whose ranges differ more than this would flatten one another on one scale.
# Differences and residuals share one for longer, since it is news that some are small.
_UNLIKE, _UNLIKE_ABOUT_ZERO = 8, 50
_UNITS = ((5e9, 1e9, "billions"), (3e6, 1e6, "millions"))
_round_ticks = functools.partial(MaxNLocator, steps=[1, 2, 5, 10])


def set_scales(drawn: Drawn) -> None:
    """Give all panels the same limits, unless their sizes are too unlike."""
    chart, is_small = drawn.plan.chart, len(drawn.axes) > 2
    is_log = chart.log_y and chart.kind == "xy"
    extents = np.array([_extent(axes, is_log) for axes in drawn.axes])
    measured = 0 if chart.kind == "pyramid" else 1
    sizes = np.abs(extents[:, measured]).max(axis=1)
    most = _UNLIKE if chart.level is None else _UNLIKE_ABOUT_ZERO
    is_unlike = sizes.max() > most * sizes.min() and chart.kind != "lexis" and not is_log
    if is_unlike and (chart.kind == "pyramid" or chart.level in (None, 0)):
        drawn.own_scales = "xy"[measured]
        drawn.say("Each panel has its own scale.")
    lowest = min(_lowest(axes.get_lines()) for axes in drawn.axes) if is_log else np.inf
    if lowest < 0.9 * extents[:, 1, 0].min():
        drawn.say(f"A line runs off the foot of the scale, down to {lowest:.1g}.")
    whole = np.stack([extents[:, :, 0].min(axis=0), extents[:, :, 1].max(axis=0)], axis=1)
    unit, word = next(((u, w) for least, u, w in _UNITS if sizes.max() >= least), (1.0, ""))
    if is_log or sizes.max() > 1e13 or (drawn.own_scales and sizes.min() < unit / 100):
        unit, word = 1.0, ""
    labels = [chart.x_label or _spelled(chart.x), chart.y_label or _y_name(drawn)]
    labels[measured] += f" ({word})" if word else ""
    drawn.x_label, drawn.y_label = labels
    for axes, own in zip(drawn.axes, extents, strict=True):
        x, y = (own[k] if drawn.own_scales == name else whole[k] for k, name in enumerate("xy"))
        x_limits, y_limits = _limits(drawn, x, y)
        if is_log:
            axes.set_yscale("log")
            axes.yaxis.set(major_locator=_log_locator(*y_limits), minor_locator=NullLocator())
            axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: _decimal(value)))
        else:
            _ticks(axes.yaxis, y_limits, 4 if is_small else 7, unit if measured else 1.0)
        axes.set(xlim=x_limits, ylim=y_limits)
        count = 6 if is_small else 8 if measured else 10
        _ticks(axes.xaxis, x_limits, count, 1.0 if measured else unit, mirrored=not measured)
        _whole_ticks(drawn, axes, count)


def _spelled(column: str) -> str:
    return column.replace("_", " ").capitalize() if len(column) > 2 and column.islower() else column


def _y_name(drawn: Drawn) -> str:
    chart, layers = drawn.plan.chart, drawn.plan.layers
    if chart.kind != "xy":
        return _spelled((chart.y or "age") if chart.kind == "lexis" else chart.x)
    return _spelled(layers[0].name) if len(layers) == 1 else ""


def _extent(axes: Axes, is_log: bool) -> Array:
    """The least and greatest x and y in a panel."""
    extent = np.array([axes.dataLim.intervalx, axes.dataLim.intervaly])
    if is_log:
        # Bands may reach down to nothing, and so may a curve where there are no observations.
        lines, low = axes.get_lines(), axes.dataLim.minposy
        points = [line for line in lines if line.get_linestyle() == "None"]
        if 0 < len(points) < len(lines):
            low = max(low, _lowest(points) / 10)
        elif lines and low < 1e-299:
            low = _lowest(lines) / 10
        extent[1, 0] = max(low, extent[1, 1] / 1e12)
    is_empty = ~np.isfinite(extent).all(axis=1) | (extent[:, 0] > extent[:, 1])
    extent[is_empty] = (0.1, 1.0) if is_log else (0.0, 1.0)
    return extent.clip(-1e300, 1e300)


def _lowest(lines: Sequence[Line2D]) -> float:
    """The least value above 0 on these lines."""
    drawn = (np.asarray(line.get_ydata(), float) for line in lines)
    return min((float(y[y > 0].min(initial=np.inf)) for y in drawn), default=np.inf)


def _limits(drawn: Drawn, x: Array, y: Array) -> tuple[Limits, Limits]:
    chart = drawn.plan.chart
    if chart.kind == "lexis":
        return _padded(x, 0), _padded(y, 0)
    if chart.kind == "pyramid":
        reach = 1.04 * np.abs(x).max() or 1.0
        return (-reach if len(chart.bars) > 1 else 0, reach), _padded(y, 0)
    across = _padded(x, 0.1 if drawn.points else 0.02)
    if drawn.plan.figures.categories:
        across = (-0.6, len(drawn.plan.figures.categories) - 0.4)
    if chart.log_y:
        low, high = _padded(np.log10(y), 0.04)
        return across, (10**low, 10**high)
    # A line that stays at 0 would be hidden by the axis.
    lines = (line for axes in drawn.axes for line in axes.get_lines())
    is_nil = any(np.size(line.get_ydata()) > 2 and not np.any(line.get_ydata()) for line in lines)
    if not y.any() and not any(axes.dataLim.y0 < 0 for axes in drawn.axes):
        return across, (-0.02, 1.0)
    if chart.level == 0 and abs(y[0]) < 1e-9 * y[1]:
        return across, (-0.02 * y[1] * is_nil, 1.08 * y[1])
    if 0 <= y[0] < y[1] / 5 and not drawn.points:
        # Dots on the axis itself would be cut in half.
        has_dots = any(layer.kind == "points" for layer in drawn.plan.layers) and y[0] < y[1] / 50
        return across, (-0.02 * y[1] * (has_dots or is_nil), 1.05 * y[1])
    return across, _padded(y, 0.1 if drawn.points else 0.05)


def _padded(ends: Array, share: float) -> Limits:
    low, high = map(float, ends)
    if high - low <= 1e-9 * abs(high):
        margin = max(min(0.1 * abs(high), 1) or 1.0, 1e-3 * abs(high))
        return low - margin, high + margin
    return low - share * (high - low), high + share * (high - low)


def _ticks(axis: Axis, limits: Limits, count: int, unit: float, mirrored: bool = False) -> None:
    axis.set_major_locator(_round_ticks(count, min_n_ticks=3))
    if mirrored or 1e4 <= max(map(abs, limits)) < 1e13:
        size = abs if mirrored else float
        axis.set_major_formatter(FuncFormatter(lambda value, _: _number(size(value / unit))))


def _number(value: float) -> str:
    return f"{value + 0.0:,.10g}".replace("-", "\N{MINUS SIGN}")


def _whole_ticks(drawn: Drawn, axes: Axes, count: int) -> None:
    """Ages and years are ticked at whole numbers, and a few bars each get their own tick."""
    plan = drawn.plan
    if plan.chart.kind != "xy":
        axes.yaxis.set_major_locator(_round_ticks(count + 3, integer=True))
    if plan.chart.kind == "pyramid" or not plan.layers:
        return
    x = plan.layers[0].sheet.x
    if is_time(plan.chart.x) or (x % 0.5 == 0).all():
        axes.xaxis.set_major_locator(_round_ticks(count + 1, integer=True))
    if plan.layers[0].kind == "bars" or plan.figures.categories:
        axes.grid(False, axis="x")
        if len(places := np.unique(x)) <= 12:
            axes.xaxis.set_major_locator(FixedLocator(places.tolist()))


def _log_locator(low: float, high: float) -> Locator:
    """Powers of ten, and finer ticks over a short range."""
    decades = np.log10(high / low)
    if decades < 0.9:
        return _round_ticks(5)
    return LogLocator(subs=(1.0,) if decades > 2.2 else (1.0, 2.0, 5.0), numticks=9)


def bar_ticks(bar: ColourBar) -> tuple[Locator, Callable[[float], str]]:
    """Where a colour scale has its ticks, and how they are written."""
    if isinstance(bar.shading.norm, LogNorm):
        return _log_locator(*bar.shading.get_clim()), _decimal
    return _round_ticks(6, integer=bar.is_years), "{:.0f}".format if bar.is_years else _decimal


def widest_on_bar(bar: ColourBar) -> str:
    """The longest number that a colour scale will show."""
    (locator, words), (low, high) = bar_ticks(bar), bar.shading.get_clim()
    shown = [words(place) for place in locator.tick_values(low, high) if low <= place <= high]
    return max(shown, key=len, default="0.00")


def _decimal(value: float) -> str:
    return f"{value:.10f}".rstrip("0") if 0.9e-6 < value < 1e-3 else _number(value)


def tick_texts(axis: Axis) -> Sequence[str]:
    """The labels that an axis will have, known without drawing it."""
    low, high = sorted(axis.get_view_interval())
    places = [float(place) for place in axis.get_major_locator()()]
    texts = axis.get_major_formatter().format_ticks(places)
    return [text for place, text in zip(places, texts, strict=True) if low <= place <= high] or [""]
