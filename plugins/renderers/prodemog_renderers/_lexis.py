"""A Lexis map: years across, ages up, and a rate as colour."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.ticker import FuncFormatter, NullFormatter

from prodemog_core import Array, Chart, Table, first_year


def _edges(starts: Array) -> Array:
    return np.append(starts, starts[-1] + (starts[-1] - starts[-2] if len(starts) > 1 else 1))


def draw(axes: Axes, chart: Chart, table: Table) -> None:
    """Draw one map, with its colour scale."""
    assert chart.y and chart.shade
    x = table[chart.x]
    x = np.array([first_year(cell) for cell in x] if x.dtype == object else x, dtype=float)
    years, across = np.unique(x, return_inverse=True)
    ages, up = np.unique(table[chart.y].astype(float), return_inverse=True)
    grid = np.full((len(ages), len(years)), np.nan)
    grid[up, across] = table[chart.shade]
    norm = LogNorm() if chart.log_y else Normalize()
    mesh = axes.pcolormesh(_edges(years), _edges(ages), grid, norm=norm, rasterized=True)
    bar = axes.figure.colorbar(mesh, ax=axes, format=FuncFormatter(lambda value, _: f"{value:g}"))
    bar.minorformatter = NullFormatter()
    bar.set_label(chart.legend.get(chart.shade, chart.shade))
    axes.set(xlabel=chart.x_label or "Year", ylabel=chart.y_label or "Age")
    axes.grid(False)
