"""The cohort-component method, in five-year steps, on arrays.

Axes are, where present and in this order: population, period, sex (females first), age group.
"""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array

STEP = 5


@attrs.frozen(eq=False)
class Assumptions:
    """What moves each population in each period.

    `ratios` carry a group into the next, and keep the open group where it is. `birth_ratios`
    carry births into the first group. `rates` are births per woman and year, of which
    `birth_shares` fall to each sex.
    """

    ratios: Array
    birth_ratios: Array
    rates: Array
    birth_shares: Array
    migrants: Array


@attrs.frozen(eq=False)
class Course:
    """People at the start and after each period, and each period's events by sex.

    `overdrawn` marks the groups from which more people emigrate than there are.
    """

    people: Array
    births: Array
    deaths: Array
    overdrawn: NDArray[np.bool_]


def carry_forward(start: Array, is_open: NDArray[np.bool_], assumed: Assumptions) -> Course:
    """Project populations whose open groups are marked in `is_open` (population × age)."""
    people, births, deaths, overdrawn = [start], [], [], []
    for period in range(assumed.ratios.shape[1]):
        half = assumed.migrants[:, period] / 2
        exposed = people[-1] + half
        survivors = exposed * assumed.ratios[:, period]
        staying = survivors * is_open[:, None]
        end = staying + half
        end[..., 1:] += (survivors - staying)[..., :-1]
        women = (exposed[:, 0] + end[:, 0]) / 2
        born = STEP * (assumed.rates[:, period] * women).sum(axis=1, keepdims=True)
        born = born * assumed.birth_shares[:, period]
        children = born * assumed.birth_ratios[:, period]
        end[..., 0] += children
        people.append(end)
        births.append(born)
        deaths.append((exposed - survivors).sum(axis=2) + born - children)
        overdrawn.append((half < 0) & (np.minimum(exposed, end) < 0))
    return Course(*(np.stack(each, axis=1) for each in (people, births, deaths, overdrawn)))
