"""A chart that is drawn and not yet placed: its axes, and what must find room around them."""

import attrs
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable

from .plan import Plan


@attrs.frozen
class Tag:
    """A name for a place in a panel: a point, or the end of a line."""

    text: str
    x: float
    y: float
    colour: str


@attrs.frozen(eq=False)
class ColourBar:
    """A colour scale. `beyond` is matplotlib's `extend`: the ends at which values run off it."""

    shading: ScalarMappable
    label: str
    is_years: bool = False
    beyond: str = "neither"


@attrs.define(eq=False)
class Drawn:
    """`ends` and `points` are each panel's tags. `own_scales` is the axis, if any, not shared."""

    plan: Plan
    axes: list[Axes]
    legend: dict[str, Artist] = attrs.field(factory=dict)
    bar: ColourBar | None = None
    ends: dict[Axes, list[Tag]] = attrs.field(factory=dict)
    points: dict[Axes, list[Tag]] = attrs.field(factory=dict)
    x_label: str = ""
    y_label: str = ""
    own_scales: str = ""

    def say(self, sentence: str) -> None:
        """Add a sentence to the caption, once."""
        if sentence not in self.plan.captions:
            self.plan.captions.append(sentence)
