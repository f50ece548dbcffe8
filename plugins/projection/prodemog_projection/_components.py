"""The cohort-component method on arrays, in steps of one year or five.

Axes are, where present and in this order: population, period, sex (females first), age group.
"""

from typing import Any, Literal

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array

from ._survival import Survival

Timing = Literal["end", "even"]


@attrs.frozen(eq=False)
class Assumptions:
    """What moves each population in each period of `step` years.

    `rates` are births per woman and year, of which `birth_shares` fall to each sex. By their
    `timing`, the `migrants` all come at the period's "end", or are "even": half at its start and
    half at its end.
    """

    step: int
    survival: Survival
    rates: Array
    birth_shares: Array
    migrants: Array
    timing: Timing = "even"


@attrs.frozen(eq=False)
class Course:
    """People at the start and after each period, and each period's events.

    `overdrawn` marks the groups from which more people are to emigrate than there are. Those who
    do not exist are `stranded`, and are left out of `migrants`, so that the events balance.
    """

    people: Array
    births: Array
    deaths: Array
    migrants: Array
    stranded: Array
    overdrawn: NDArray[np.bool_]


def carry_forward(start: Array, is_open: NDArray[np.bool_], assumed: Assumptions) -> Course:
    """Project the people at the `start`, whose open groups `is_open` marks (population × age).

    What is `assumed` may have a single row that serves all populations.
    """
    people, events = [start], []
    for period in range(assumed.survival.ratios.shape[1]):
        migrants = assumed.migrants[:, period]
        half = migrants / 2 if assumed.timing == "even" else np.zeros_like(migrants)
        exposed = people[-1] + half
        survivors = exposed * assumed.survival.ratios[:, period]
        staying = survivors * is_open[:, None]
        end = staying + half
        end[..., 1:] += (survivors - staying)[..., :-1]
        women = np.maximum(exposed[:, 0] + end[:, 0], 0) / 2
        born = assumed.step * (assumed.rates[:, period] * women).sum(axis=1, keepdims=True)
        born = born * assumed.birth_shares[:, period]
        children = born * assumed.survival.birth_ratios[:, period]
        end[..., 0] += children
        end += migrants - 2 * half
        people.append(np.maximum(end, 0))
        stranded = (people[-1] - end).sum(axis=(1, 2))
        deaths = ((exposed - survivors).sum(axis=2) + born - children).sum(axis=1)
        moved = migrants.sum(axis=(1, 2)) + stranded
        overdrawn = (migrants < 0) & (np.minimum(exposed, end) < 0)
        events.append((born.sum(axis=1), deaths, moved, stranded, overdrawn))
    fields: list[Any] = [np.stack(each, axis=1) for each in (people, *zip(*events, strict=True))]
    return Course(*fields)
