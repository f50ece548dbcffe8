"""Writing names in a panel whose size is known, so that none covers another."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from prodemog_core import Array

from .drawn import Tag
from .style import SMALL, SOFT, height, width, wrapped

_WIDEST, _GAP = 1.15, 0.14
_POINT_SIZE = SMALL - 1
_MOST_NAMES = 500
# Nearer than this, nobody could tell which point a name belongs to.
_APART = 0.1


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
    # Of lines that end together, the one that was named first stands on top.
    tags = sorted(tags, key=lambda tag: -tag.y)[::-1]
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


def name_points(axes: Axes, tags: Sequence[Tag], size: tuple[float, float], every: bool) -> None:
    """Write each name at a corner of its point: off the lines if it can be, and off other names.

    A name that has no such corner is left out, unless `every` one must be written.
    """
    places = np.array([_inches(axes, tag, size) for tag in tags])
    taken, lines = np.hstack([places - 0.015, places + 0.015]), _along_lines(axes, size)
    for tag, place in zip(tags[:_MOST_NAMES], places, strict=False):
        if not every and (np.hypot(*(places - place).T) < _APART).sum() > 1 and tag.colour == SOFT:
            continue
        text = _text(tag, _POINT_SIZE)
        extent = np.array([width(text, _POINT_SIZE), height(text, _POINT_SIZE)])
        steps = [(x, y) for x in (0.04, -0.04 - extent[0]) for y in (0.025, -0.025 - extent[1])]
        boxes = [np.concatenate([place + step, place + step + extent]) for step in steps]
        faults = []
        for box in boxes:
            sticks_out = (box[:2] < 0).any() or (box[2:] > size).any()
            faults.append((sticks_out or _covers(box, taken), _covers(box, lines)))
        if every or not min(faults)[0]:
            box = boxes[faults.index(min(faults))]
            taken = np.vstack([taken, box])
            left, foot = box[:2] / size
            style = {"va": "bottom", "fontsize": _POINT_SIZE, "color": tag.colour}
            axes.text(left, foot, text, style, transform=axes.transAxes)


def _covers(box: Array, others: Array) -> bool:
    return bool(((others[:, :2] < box[2:]) & (others[:, 2:] > box[:2])).all(axis=1).any())


def _along_lines(axes: Axes, size: tuple[float, float]) -> Array:
    """Close points on a panel's lines, as boxes of no size."""
    lines = (line for line in axes.get_lines() if line.get_linestyle() != "None")
    parts = [np.empty((0, 2))]
    for line in (each for each in lines if each.get_transform() == axes.transData):
        xy = (axes.transScale + axes.transLimits).transform(line.get_xydata()) * size
        parts.append(np.linspace(xy[:-1], xy[1:], 12).reshape(-1, 2))
    return np.tile(np.concatenate(parts), 2)
