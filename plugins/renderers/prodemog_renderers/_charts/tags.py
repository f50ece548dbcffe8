"""Writing names in a panel whose size is known, so that none covers another."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from .drawn import Tag
from .style import SMALL, height, width, wrapped

FEW_POINTS = 12
_WIDEST, _GAP = 1.15, 0.14
_POINT_SIZE = SMALL - 1


def _text(tag: Tag, size: float = SMALL) -> str:
    return wrapped(tag.text, _WIDEST, size)


def room_for_ends(tags: Sequence[Tag]) -> float:
    """The inches that names at the ends of lines take beside a panel."""
    return max((_GAP + width(_text(tag), SMALL) for tag in tags), default=0.0)


def _inches(axes: Axes, tag: Tag, size: tuple[float, float]) -> tuple[float, float]:
    """A tag's place from the panel's lower left corner."""
    x, y = (axes.transScale + axes.transLimits).transform((tag.x, tag.y)).clip(0, 1) * size
    return x, y


def name_ends(axes: Axes, tags: Sequence[Tag], size: tuple[float, float]) -> None:
    """Write each name beside the panel, as level with its line's end as the others allow."""
    tags = sorted(tags, key=lambda tag: tag.y)
    halves = np.array([height(_text(tag), SMALL) + 0.03 for tag in tags]) / 2
    levels = np.array([_inches(axes, tag, size)[1] for tag in tags])
    # With the room that the names below take set aside, the levels need only be in order.
    stacked = 2 * halves.cumsum() - halves
    slack = np.maximum.accumulate(np.maximum(levels - stacked, 0))
    levels = np.minimum(slack, size[1] - 2 * halves.sum()) + stacked
    for tag, level in zip(tags, levels, strict=True):
        axes.annotate(
            _text(tag), (tag.x, tag.y), (1 + _GAP / size[0], level / size[1]),
            textcoords="axes fraction", va="center", color=tag.colour, fontsize=SMALL,
            annotation_clip=False,
            arrowprops={
                "arrowstyle": "-", "color": tag.colour, "linewidth": 0.5, "linestyle": ":",
                "relpos": (0, 0.5), "shrinkA": 1, "shrinkB": 1, "patchA": None,
            },
        )  # fmt: skip


def name_points(axes: Axes, tags: Sequence[Tag], size: tuple[float, float]) -> None:
    """Write each name at a free corner of its point. Among many, those with none go unnamed."""
    places = np.array([_inches(axes, tag, size) for tag in tags])
    taken = np.hstack([places - 0.015, places + 0.015])
    for tag, (x, y) in zip(tags[:500], places, strict=False):
        text = _text(tag, _POINT_SIZE)
        across, up = width(text, _POINT_SIZE), height(text, _POINT_SIZE)
        corners = [(dx, dy) for dx in (0.04, -0.04 - across) for dy in (0.025, -0.025 - up)]
        inside = [
            c for c in corners if 0 < x + c[0] < size[0] - across and 0 < y + c[1] < size[1] - up
        ]
        for dx, dy in [*inside, *(inside or corners)[: len(tags) <= FEW_POINTS]]:
            box = np.array([x + dx, y + dy, x + dx + across, y + dy + up])
            if not ((taken[:, :2] < box[2:]) & (taken[:, 2:] > box[:2])).all(axis=1).any():
                break
        else:
            if len(tags) > FEW_POINTS:
                continue
        taken = np.vstack([taken, box])
        left, foot = box[:2] / size
        style = {"va": "bottom", "fontsize": _POINT_SIZE, "color": tag.colour}
        axes.text(left, foot, text, style, transform=axes.transAxes)
