"""Proportions by five-year group, from proportions or from numbers."""

from typing import Any

import numpy as np

from prodemog_core import Array, ProdemogError, Tabulation
from prodemog_model_tables import Groups

from ._estimates import Mask
from ._reports import RelativeSurvival

# Numbers as small as percentages, and under this share of `count` at every age, are percentages.
_LEAST_SHARE = 0.25


def shares_of(
    data: Tabulation, name: str, groups: Groups, among: Any = None
) -> tuple[Array, Array]:
    """A column's share of `count` in each group, and the number of people that it rests on."""
    part = data.columns[name]
    whole = data.columns.get("count", np.ones(part.shape))
    are_numbers = peak(part) > 1
    if "count" in data.columns:
        # Among a few people, noughts and ones are numbers too.
        are_numbers |= ~has_fractions(part)
        tiny = (peak(part / whole) < _LEAST_SHARE) & (name != "dead")
        fractional = has_fractions(part) & ~has_fractions(whole)
        groups.problems.add(
            (are_numbers & (peak(part) <= 100) & (tiny | fractional))[:, 0],
            f"'{name}' looks like percentages; give proportions, or numbers of people",
        )
    else:
        groups.problems.add(
            are_numbers[:, 0],
            f"'{name}' is over 1; give proportions (not percentages), or numbers with a column "
            "'count' of all the people" + " or a column 'dead'" * (name == "alive"),
        )
    people = groups.sums(whole)
    numbers = groups.sums(np.where(are_numbers, part, part * whole))
    groups.need(numbers + people, f"'{name}'" + " or 'count'" * ("count" in data.columns), among)
    groups.fail(people == 0, "there is nobody aged {}")
    groups.fail(numbers > people, f"'{name}' is more than 'count' at ages {{}}")
    return numbers / people, people


def shares_alive(data: RelativeSurvival, groups: Groups, among: Any) -> tuple[Array, Array]:
    """The share of respondents whose relative is alive, and the number that it rests on."""
    given = [name for name in ("alive", "dead") if name in data.columns]
    if not given:
        raise ProdemogError(
            f"{data.source} needs a column 'alive' or 'dead'. Name it with --column alive=NAME."
        )
    if len(given) == 1:
        shares, people = shares_of(data, given[0], groups, among)
        return shares if given == ["alive"] else 1 - shares, people
    both = data.alive + data.dead
    # Two columns of proportions or percentages say nothing of the groups' sizes, but `count` may.
    alike = peak(both) < 1.02 * np.fmin.reduce(both, axis=1, keepdims=True)
    scale = np.where(alike & ("count" in data.columns), data.count / both, 1)
    alive, people = groups.sums(data.alive * scale), groups.sums(both * scale)
    groups.need(groups.sums(both), "'alive' or 'dead'", among)
    groups.fail(groups.sums(both) == 0, "there is nobody aged {}")
    return alive / people, people


def peak(values: Array) -> Array:
    """Each series' highest value, as a column; NaN where it has none."""
    return np.asarray(np.fmax.reduce(values, axis=1, keepdims=True))


def has_fractions(values: Array) -> Mask:
    """A column that says which series hold more than whole numbers."""
    return np.asarray((values % 1 > 0).any(axis=1, keepdims=True))
