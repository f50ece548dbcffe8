"""The age groups of a pyramid's bars."""

import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Population, ProdemogError


def group_starts(population: Population, width: int | None) -> Array:
    """Groups of a `width`. By default single years, or else five, or else the data's own."""
    ages = population.ages
    for each in [width] if width else [1, 5]:
        starts = ages // each * each
        straddles = ages[1:] > starts[:-1] + each
        if not straddles.any():
            return np.unique(starts)
    if width:
        before, after = ages[straddles.argmax() :][:2]
        raise ProdemogError(
            f"In {population.source}, age {before:g} is followed by {after:g}, which does not fit "
            f"--width {width}. Without it, the data keep their own groups."
        )
    return ages


def check_open_age(open_age: int, starts: Array) -> None:
    """Refuse an age at which the top bar cannot start."""
    if open_age > starts[-1]:
        raise ProdemogError(
            f"--open-age {open_age} is past the last age group, which starts at {starts[-1]:g}."
        )
    if open_age not in starts[1:]:
        raise ProdemogError(f"--open-age {open_age} is not the start of a later age group.")


def group_of(starts: Array, ages: Array) -> NDArray[np.intp]:
    """The position of the group that holds each age."""
    return np.searchsorted(starts, ages, side="right") - 1


def summed(side: Population, starts: Array, top: Array) -> Array:
    """Each series' people in the groups, with all from its `top` age up in that one."""
    groups = group_of(starts, np.minimum(side.ages, top[:, None]))
    sums = np.zeros((len(side), len(starts)))
    np.add.at(sums, (np.arange(len(side))[:, None], groups), np.nan_to_num(side.values))
    return sums


def widths(starts: Array, top: Array) -> Array:
    """Years in each bar, series × groups. The top one is drawn as high as the one below it."""
    steps = np.diff(starts) if len(starts) > 1 else np.ones(1)
    own, below = np.append(steps, steps[-1]), np.insert(steps, 0, steps[0])
    return np.where(starts == top[:, None], below[: len(starts)], own[: len(starts)])
