"""An age pyramid: two sets of bars back to back."""

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from prodemog_core import Array

from .drawn import Drawn
from .marks import boxes
from .style import INK, colours_for


def edges(starts: Array) -> Array:
    """Where age groups begin and end. The last, which may be open, is as wide as the one before."""
    return np.append(starts, starts[-1] + (starts[-1] - starts[-2] if len(starts) > 1 else 1))


def draw(drawn: Drawn) -> None:
    """Draw the first bars to the left and the second to the right, and any lines as outlines."""
    plan = drawn.plan
    bars = [layer for layer in plan.figures.layers if layer.kind == "bars"]
    outlines = [layer for layer in plan.figures.layers if layer.kind == "line"]
    sexes = [layer.sex for layer in bars]
    own = set(sexes if any(sexes) else map(plan.sex, plan.shown))
    colours = colours_for(next(iter(own)) if len(own) == 1 else None)
    if len(set(sexes)) == len(sexes) and all(sexes):
        colours = tuple(colours_for(sex)[0] for sex in sexes)
    sides = (-1, 1) if len(bars) > 1 else (1,)
    for axes, panel in zip(drawn.axes, plan.panels, strict=True):
        for layer, side, colour in zip(bars, sides, colours, strict=False):
            for trace in layer.traces(panel.series[0]):
                ages, is_coarse = edges(trace.x), len(trace.x) < 30
                style = {"facecolor": colour, "edgecolor": "white" if is_coarse else colour}
                shape = boxes(0 * trace.y, side * trace.y, ages[:-1], ages[1:], **style)
                shape.set_linewidth(0.5 if is_coarse else 0.2)
                axes.add_collection(shape)
                drawn.legend.setdefault(layer.name, Patch(color=colour, linewidth=0))
        for layer, side in zip(outlines, sides, strict=False):
            for trace in layer.traces(panel.series[0]):
                ages = np.repeat(edges(trace.x), 2)[1:-1]
                axes.plot(side * np.repeat(trace.y, 2), ages, color=INK, linewidth=0.9)
                drawn.legend.setdefault(layer.name, Line2D([], [], color=INK, linewidth=0.9))
        axes.axvline(0, color="white", linewidth=0.6)
    if further := [layer.name for layer in plan.layers if layer not in bars[:2] + outlines[:2]]:
        drawn.say(f"Not shown: {', '.join(further)}.")
