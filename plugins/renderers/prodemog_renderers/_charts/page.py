"""Charts on a page: those of one panel side by side, and each of several in a row of its own."""

import math

from matplotlib.figure import Figure

from prodemog_core import ProdemogError

from .block import Block, columns_for, write
from .drawn import Drawn
from .style import SMALL, SOFT, TITLE, height, wrapped

_MARGIN, _GUTTER = 0.12, 0.3
# The width of a page with one panel across, with several, and with three whole charts.
_NARROW, _WIDE, _WIDEST = 7.0, 11.0, 13.5
_LEAST_CHART, _LEAST_PANEL = 3.0, 0.5
_HIGHEST_IN_COMPANY = 2.9


def lay_out(
    page: Figure, charts: list[Drawn], size: tuple[float, float] | None, heading: str, footnote: str
) -> None:
    """Size the page, or fit the charts to the `size` given, and put each in its place."""
    singles = sum(len(chart.axes) == 1 for chart in charts)
    abreast = 3 if singles > 4 or singles == len(charts) == 3 else min(singles, 2)
    widest = max(abreast, *(columns_for(len(chart.axes)) for chart in charts))
    wide = size[0] if size else _WIDEST if abreast == 3 else _WIDE if widest > 1 else _NARROW
    room = wide - 2 * _MARGIN
    abreast = max(min(abreast, int(room / _LEAST_CHART)), 1)
    rows = []
    for group in _rows(charts, abreast):
        is_single = len(group[0].axes) == 1
        count = abreast if is_single else 1
        share = (room - _GUTTER * (count - 1)) / count
        if is_single and not size:
            share = min(share, _NARROW)
        rows.append([Block(chart, share) for chart in group])
    heading, footnote = wrapped(heading, room, TITLE + 2, bold=True), wrapped(footnote, room, SMALL)
    head = height(heading, TITLE + 2) + 0.15 * bool(heading)
    foot = height(footnote, SMALL) + 0.1 * bool(footnote)

    aboves = [max(block.above for block in row) for row in rows]
    belows = [max(block.below for block in row) + (row[0].rows - 1) * row[0].gap for row in rows]
    ups = [max(block.natural_height for block in row) for row in rows]
    if len(rows) > 1:
        ups = [min(up, _HIGHEST_IN_COMPANY) for up in ups]
    fixed = 2 * _MARGIN + head + foot + sum(aboves) + sum(belows) + _GUTTER * (len(rows) - 1)
    panels = math.fsum(up * row[0].rows for up, row in zip(ups, rows, strict=True))
    high = size[1] if size else fixed + panels
    ups = [up * (high - fixed) / panels for up in ups]
    if size and min(*ups, *(block.across for row in rows for block in row)) < _LEAST_PANEL:
        fewer = "draw one chart with --chart" if len(charts) > 1 else "select fewer series"
        remedy = f", or {fewer}" if len(page.axes) > 1 else ""
        raise ProdemogError(f"This leaves no room for the panels. Give a larger --size{remedy}.")

    page.set_size_inches(wide, high)
    write(page, heading, _MARGIN, high - _MARGIN, TITLE + 2, weight="bold")
    top = high - _MARGIN - head
    for row, above, below, up in zip(rows, aboves, belows, ups, strict=True):
        for position, block in enumerate(row):
            block.place(page, _MARGIN + position * (block.room + _GUTTER), top, above, up)
        top -= above + up * row[0].rows + below + _GUTTER
    write(page, footnote, _MARGIN, top + _GUTTER - 0.1, SMALL, color=SOFT)


def _rows(charts: list[Drawn], abreast: int) -> list[list[Drawn]]:
    rows: list[list[Drawn]] = []
    for chart in charts:
        free = (row for row in rows if len(row[0].axes) == 1 and len(row) < abreast)
        if len(chart.axes) == 1 and (row := next(free, None)):
            row.append(chart)
        else:
            rows.append([chart])
    return rows
