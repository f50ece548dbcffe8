"""One chart's room on the page: heading, legend, panels, colour scale and caption.

Sizes are in inches and come from the texts. That spares matplotlib's own layout, which draws
the whole figure over again to measure it.
"""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from . import tags
from .drawn import ColourBar, Drawn
from .scales import bar_ticks, tick_texts, widest_on_bar
from .style import SMALL, SOFT, TEXT, TITLE, height, width, wrapped

_TICKS, _LEGEND_ROW, _HANDLE = 0.21, 0.19, 0.55
_LEAST_PANEL = 1.25
_FEW_POINTS = 12


def columns_for(panels: int) -> int:
    """How many panels stand side by side where there is room."""
    return panels if panels <= 4 else 3 if panels in (5, 6, 9) else 4


class Block:
    """A chart measured for a width. `above` and `below` are the room around its panels."""

    def __init__(self, drawn: Drawn, room: float) -> None:
        self.drawn, self.room, plan = drawn, room, drawn.plan
        self.columns = min(columns_for(len(drawn.axes)), max(int((room - 0.6) / _LEAST_PANEL), 1))
        self.rows = math.ceil(len(drawn.axes) / self.columns)
        self.title = wrapped(plan.title, room, TITLE, bold=True)
        self.subtitle = wrapped(plan.subtitle, room, TEXT)
        self.names_all = sum(map(len, drawn.points.values())) <= _FEW_POINTS
        if not self.names_all:
            drawn.say("Points are named where there is room.")
        self.caption = wrapped(" ".join(filter(None, plan.captions)), room, SMALL, most=40)

        entry_room = min(3, room - _HANDLE)
        self.entries = {wrapped(n, entry_room, SMALL, 1): h for n, h in drawn.legend.items()}
        if len(self.entries) < 2:
            self.entries = {}
        widths = [width(name, SMALL) + _HANDLE for name in self.entries]
        fitting = len(widths) if sum(widths) <= room else max(int(room / max(widths)), 1)
        self.legend_rows = math.ceil(len(widths) / fitting) if widths else 0

        measured = drawn.axes if drawn.own_scales == "y" else drawn.axes[:1]
        numbers = 0.08 + max(width(t, SMALL) for axes in measured for t in tick_texts(axes.yaxis))
        ends = max(map(tags.room_for_ends, drawn.ends.values()), default=0.0)
        self.y_label = wrapped(drawn.y_label, 2.9 if self.rows == 1 else 3.8, TEXT, 2)
        self.left = height(self.y_label, TEXT) + 0.07 + numbers
        self.bar_room = 0.58 + width(widest_on_bar(drawn.bar), SMALL) if drawn.bar else 0.0
        self.right = max(ends + self.bar_room, 0.14)
        self.between = max(0.28, ends + 0.12 + numbers * (drawn.own_scales == "y"))
        spare = room - self.left - self.right - self.between * (self.columns - 1)
        self.across = spare / self.columns
        self.x_label = wrapped(drawn.x_label, room - self.left, TEXT, 2)
        self.names = [
            wrapped(panel.name, self.across + 0.15, SMALL + 0.5, 2) for panel in plan.panels
        ]
        self.name_room = max(height(name, SMALL + 0.5) + 0.06 * bool(name) for name in self.names)
        self.tick_room = _TICKS + self._set_categories()
        self.gap = 0.14 + self.name_room + self.tick_room * (drawn.own_scales == "x")

        self.heading = height(self.title, TITLE) + height(self.subtitle, TEXT) + 0.03
        self.above = self.heading + 0.1 + self.legend_rows * _LEGEND_ROW + self.name_room
        self.foot = self.tick_room + height(self.x_label, TEXT) + 0.04
        self.below = self.foot + height(self.caption, SMALL) + 0.08 * bool(self.caption)

    @property
    def natural_height(self) -> float:
        """The height of a panel, where the picture's is free."""
        shape = {"pyramid": 0.85, "lexis": 0.7}.get(self.drawn.plan.chart.kind, 0.68)
        return min(max(shape * self.across, 1.45 if self.rows > 1 else 2.4), 5.5 * shape - 0.2)

    def _set_categories(self) -> float:
        """Name each place on an axis of text, and give the further room that the names take."""
        plan = self.drawn.plan
        cells = list(plan.figures.categories)
        if not cells or plan.chart.kind != "xy":
            return 0.0
        names = [wrapped(plan.names.plain(plan.chart.x, cell), 1.5, SMALL, 1) for cell in cells]
        longest = max(width(name, SMALL) for name in names)
        is_upright = longest + 0.06 > self.across / len(names)
        step = math.ceil(0.14 * len(names) / max(self.across, 0.1)) if is_upright else 1
        for axes in self.drawn.axes:
            axes.set_xticks(range(0, len(names), step), names[::step], rotation=90 * is_upright)
        return longest - 0.1 if is_upright else 0.0

    def place(self, page: Figure, left: float, top: float, above: float, up: float) -> None:
        """Put the chart at a corner, its panels `above` inches lower and each `up` inches high."""
        drawn, size = self.drawn, (self.across, up)
        write(page, self.title, left, top, TITLE, weight="bold")
        write(page, self.subtitle, left, top - height(self.title, TITLE) - 0.03, TEXT)
        first, high = left + self.left, top - above
        low = high - self.rows * up - (self.rows - 1) * self.gap
        for position, (axes, name) in enumerate(zip(drawn.axes, self.names, strict=True)):
            row, column = divmod(position, self.columns)
            x, y = first + column * (self.across + self.between), high - row * (up + self.gap) - up
            axes.set_position((*_shares(page, x, y), *_shares(page, *size)))
            self._label(axes, name, position)
            if axes in drawn.ends:
                tags.name_ends(axes, drawn.ends[axes], size)
            if drawn.points.get(axes):
                tags.name_points(axes, drawn.points[axes], size, self.names_all)
        middle = (first + left + self.room - self.right) / 2
        lead = drawn.axes[0]
        lead.set_xlabel(self.x_label)
        lead.set_ylabel(self.y_label, va="top")
        below_ticks = low - self.tick_room - 0.02
        lead.xaxis.set_label_coords(*_shares(page, middle, below_ticks), page.transFigure)
        # A label that is longer than the panels are high must stay clear of the heading.
        level = min((high + low) / 2, top - self.heading - width(self.y_label, TEXT) / 2)
        lead.yaxis.set_label_coords(*_shares(page, left, level), page.transFigure)
        write(page, self.caption, left, low - self.foot - 0.08, SMALL, color=SOFT)
        if self.entries:
            page.legend(
                list(self.entries.values()), list(self.entries), loc="lower left", fontsize=SMALL,
                bbox_to_anchor=_shares(page, left, high + self.name_room + 0.07),
                ncols=math.ceil(len(self.entries) / self.legend_rows), borderaxespad=0, borderpad=0,
                columnspacing=1.4, handlelength=2.2, handletextpad=0.5, labelspacing=0.45,
            )  # fmt: skip
        if drawn.bar:
            length = min(high - low, 3.6)
            corner = _shares(page, left + self.room - self.bar_room + 0.14, high - length)
            bar_axes = page.add_axes((*corner, *_shares(page, 0.13, length)))
            _add_bar(page, bar_axes, drawn.bar, length)

    def _label(self, axes: Axes, name: str, position: int) -> None:
        """A panel has its name, and numbers only where no neighbour's serve."""
        drawn = self.drawn
        if name:
            axes.set_title(name)
        if position % self.columns and drawn.own_scales != "y":
            axes.tick_params(labelleft=False)
        if position + self.columns < len(drawn.axes) and drawn.own_scales != "x":
            axes.tick_params(labelbottom=False)
        _thin_ticks(axes, self.across)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_label_coords(0, 0)


def _thin_ticks(axes: Axes, inches: float) -> None:
    """Fewer ticks across, until their labels stand apart."""
    locator = axes.xaxis.get_major_locator()
    for count in range(6, 1, -1) if isinstance(locator, MaxNLocator) else ():
        texts = tick_texts(axes.xaxis)
        if len(texts) * (max(width(text, SMALL) for text in texts) + 0.08) <= inches:
            return
        locator.set_params(nbins=count, min_n_ticks=2)  # type: ignore[call-arg]


def _add_bar(page: Figure, axes: Axes, bar: ColourBar, length: float) -> None:
    axes.grid(False)
    scale = page.colorbar(bar.shading, cax=axes, extend=bar.beyond)
    scale.outline.set_visible(False)
    axes.tick_params(right=True, length=2, pad=2, color=SOFT)
    locator, words = bar_ticks(bar)
    axes.yaxis.set(major_locator=locator, minor_locator=NullLocator())
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: words(value)))
    scale.set_label(wrapped(bar.label, length + 0.4, SMALL, 1), fontsize=SMALL)


def _shares(page: Figure, across: float, up: float) -> tuple[float, float]:
    """A place or a size in inches, as shares of the page."""
    wide, high = page.get_size_inches()
    return across / wide, up / high


def write(page: Figure, text: str, left: float, top: float, size: float, **style: str) -> None:
    """Write a text from its upper left corner."""
    if text:
        page.text(*_shares(page, left, top), text, style, fontsize=size, va="top")
