"""A Lexis map: years across, ages up, and a rate as colour."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from numpy.typing import NDArray

from prodemog_core import Array, first_year, last_year

from .drawn import ColourBar, Drawn
from .pyramid import edges

_BLANK = "#d9d9d9"
_WIDEST_YEAR = 10


def draw(drawn: Drawn) -> None:
    """Draw a map in each panel, all on one colour scale."""
    plan, chart, table = drawn.plan, drawn.plan.chart, drawn.plan.figures.table
    layer = plan.layers[0]
    values = np.where(layer.y > 0, layer.y, np.nan) if chart.log_y else layer.y
    shown = values[np.concatenate([each.rows for each in plan.shown])]
    drawn.bar = _colour_bar(shown[np.isfinite(shown)], layer.name, chart.log_y, chart.level)
    for axes, panel in zip(drawn.axes, plan.panels, strict=True):
        rows = panel.series[0].rows
        years, across, step = _years(table[chart.x][rows])
        if step > 1:
            drawn.say(f"Each year given is drawn {step:g} years wide.")
        ages, up = np.unique(table[chart.y or "age"][rows].astype(float), return_inverse=True)
        if len(ages) > 1 and (ages % 1 == 0.5).all():
            # Fertility tables give the middle of each age group.
            ages = ages - np.diff(ages).min() / 2
        grid = np.full((len(ages), len(years) - 1), np.nan)
        grid[up, across] = values[rows]
        shading: dict[str, Any] = {"norm": drawn.bar.shading.norm, "cmap": drawn.bar.shading.cmap}
        axes.pcolormesh(years, edges(ages), grid, rasterized=True, **shading)
        axes.set_facecolor(_BLANK)
        axes.grid(False)
        axes.tick_params(bottom=True, left=True, length=2.5, pad=1.5, color="#777777")
        if np.isnan(grid).any():
            drawn.say(f"Grey cells have no value{', or zero' * chart.log_y}.")


def _years(labels: NDArray[Any]) -> tuple[Array, NDArray[np.intp], float]:
    """The edges of the columns, each row's column, and the width of a lone year."""
    cells = labels.tolist()
    is_text = labels.dtype == object
    firsts = {cell: first_year(cell) if is_text else cell for cell in set(cells)}
    at = np.array([firsts[cell] for cell in cells], dtype=float)
    starts = np.unique(at)
    steps = np.diff(starts)
    # A lone year stands for the usual step, as in a table of every fifth year.
    usual = min(np.sort(steps)[(len(steps) - 1) // 2], _WIDEST_YEAR) if len(steps) else 1
    spans = {firsts[c]: last_year(c) for c in firsts if is_text and last_year(c) != firsts[c]}
    ends = np.array([(spans[s] or s) + 1 if s in spans else s + usual for s in starts.tolist()])
    ends[:-1] = np.minimum(ends[:-1], starts[1:])
    if spans and len(steps) and ends[-1] - starts[-1] == usual + 1:
        # 1950-1955 ends where 1955-1960 begins.
        ends[-1] -= 1
    limits = np.union1d(starts, ends)
    return limits, np.searchsorted(limits, at), 1.0 if spans else float(usual)


def _colour_bar(values: Array, label: str, log: bool, level: float | None) -> ColourBar:
    """Dark is high. Values on both sides of a `level`, or of zero, get two hues."""
    values = values if len(values) else np.ones(1)
    low, high = values.min(), values.max()
    if level is None and low >= 0:
        norm = LogNorm(low, high * 1.000001) if log else Normalize(low, high)
        return ColourBar(ScalarMappable(norm, matplotlib.colormaps["magma_r"]), label)
    centre = level or float(log)
    offsets = np.log(values / centre) if log else values - centre
    # A few wild cells, as in a war, would leave all the others white.
    reach = float(np.percentile(np.abs(offsets), 95)) or 1.0
    norm = Normalize(centre - reach, centre + reach)
    if log:
        norm = LogNorm(centre * np.exp(-reach), centre * np.exp(reach))
    return ColourBar(ScalarMappable(norm, matplotlib.colormaps["RdBu_r"]), label, beyond="both")
