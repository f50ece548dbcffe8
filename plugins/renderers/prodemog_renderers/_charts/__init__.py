"""A result's charts as one picture.

`layers` finds each chart's figures, `plan` decides which go in which panel, `marks`, `pyramid`
and `lexis` draw them, `scales` sets the axes, and `page` gives everything its place.
"""

import contextlib
import io
import warnings
from collections.abc import Iterator
from typing import Any

import matplotlib
from matplotlib.figure import Figure

import prodemog_core as prodemog
from prodemog_core import ProdemogError, Result

from .._options import PictureOptions
from . import lexis, marks, pyramid
from .drawn import Drawn
from .highlights import highlighted
from .page import lay_out
from .plan import Plan, plan_of
from .scales import set_scales
from .style import STYLE

_PANELS_A_PAGE = 24
_MOST_PIXELS = 100e6
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_KINDS = {"xy": marks.draw, "pyramid": pyramid.draw, "lexis": lexis.draw}


class _Figure(Figure):
    """A figure that a notebook shows though pyplot knows nothing of it."""

    def _repr_png_(self) -> bytes:
        output = io.BytesIO()
        self.savefig(output, format="png")
        return output.getvalue()


@contextlib.contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def picture(result: Result, format: str, options: PictureOptions) -> bytes:
    """The figure in a file format."""
    output, page = io.BytesIO(), figure(result, options)
    if page.get_size_inches().prod() * options.dpi**2 > _MOST_PIXELS:
        raise ProdemogError("That picture would be over 100 megapixels. Lower --dpi or --size.")
    for _ in prodemog.progress([page], "Saving the picture"):
        with _styled():
            page.savefig(output, format=format, dpi=options.dpi, metadata=_UNDATED.get(format))
    return output.getvalue()


def figure(result: Result, options: PictureOptions) -> Figure:
    """The chart named, or as many of the result's charts as fit on a page."""
    charts = [chart for chart in result.charts if options.chart in (None, chart.name)]
    wanted = highlighted(result, options.highlight)
    plans: list[Plan] = []
    left_out = []
    for chart in prodemog.progress(charts, "Gathering the figures"):
        plan = plan_of(result, chart, wanted, alone=len(charts) == 1)
        if len(plan.panels) > 1 and sum(len(p.panels) for p in (*plans, plan)) > _PANELS_A_PAGE:
            is_unique = chart.title and [each.title for each in charts].count(chart.title) == 1
            left_out.append(chart.title if is_unique else f"{chart.title} ({chart.name})".strip())
        else:
            plans.append(plan)
    heading = options.title
    if heading is not None and len(plans) == 1:
        plans[0].title, plans[0].subtitle, heading = heading, "", None
    footnote = f"Charts with no room here: {'; '.join(left_out)}." if left_out else ""
    with _styled():
        page = _Figure(dpi=options.dpi)
        drawings = [_drawn(page, plan) for plan in prodemog.progress(plans, "Drawing")]
        lay_out(page, drawings, options.inches(), heading or "", footnote)
    return page


def _drawn(page: Figure, plan: Plan) -> Drawn:
    place: Any = (0, 0, 1, 1)
    drawn = Drawn(plan, [page.add_axes(place) for _ in plan.panels])
    if plan.layers:
        _KINDS[plan.chart.kind](drawn)
    set_scales(drawn)
    return drawn
