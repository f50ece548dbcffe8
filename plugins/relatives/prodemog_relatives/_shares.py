"""Proportions by five-year group, from proportions or from numbers."""

from typing import Any

import attrs
import numpy as np

from prodemog_core import Array, ProdemogError, Tabulation
from prodemog_model_tables import Groups

from ._estimates import Mask
from ._reports import RelativeSurvival

# Numbers as small as percentages, and under this share of `count` at every age, are percentages.
_LEAST_SHARE = 0.25
# Figures below 1 that reach this share of a `count` with fractions may be thousands, as it is.
_LEAST_IN_THOUSANDS = 0.05
_ROUNDING = 1.02


@attrs.frozen(eq=False)
class Alive:
    """Each group's `share` with the relative alive, of so many `people`; and any number `dead`."""

    share: Array
    people: Array
    dead: Array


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
        highest = peak(part / whole)
        tiny = (highest < _LEAST_SHARE) & (name != "dead")
        fractional = has_fractions(part) & ~has_fractions(whole)
        groups.problems.add(
            (are_numbers & (peak(part) <= 100) & (tiny | fractional))[:, 0],
            f"'{name}' looks like percentages; write each with a % sign, or give numbers of people",
        )
        in_thousands = has_fractions(whole) & (highest > _LEAST_IN_THOUSANDS) & (highest <= 1)
        groups.problems.add(
            (in_thousands & ~are_numbers)[:, 0],
            f"'{name}' could be proportions, or numbers in the unit of 'count'; give whole numbers "
            "of people, or proportions without 'count'",
        )
    else:
        groups.problems.add(
            are_numbers[:, 0],
            f"'{name}' is over 1; give proportions, or percentages each with a % sign, or numbers "
            "beside all the people, named with --column count=NAME",
        )
    people = groups.sums(whole)
    numbers = groups.sums(np.where(are_numbers, part, part * whole))
    groups.need(numbers + people, f"'{name}'" + " or 'count'" * ("count" in data.columns), among)
    groups.fail(numbers > people, f"'{name}' is more than 'count' at ages {{}}")
    return numbers / people, people


def _from_alive_and_dead(data: RelativeSurvival, groups: Groups, among: Any) -> tuple[Array, Array]:
    for small, large in ((data.alive, data.dead), (data.dead, data.alive)):
        proportions = (peak(small) <= 1) & has_fractions(small)
        groups.problems.add(
            (proportions & (peak(large) > 1) & ~has_fractions(large))[:, 0],
            "one of 'alive' and 'dead' holds proportions, and the other numbers; give both alike",
        )
    both = data.alive + data.dead
    groups.need(groups.sums(both), "'alive' or 'dead'", among)
    # Two columns of proportions or percentages say nothing of the groups' sizes, but `count` may.
    alike = peak(both) < _ROUNDING * np.fmin.reduce(both, axis=1, keepdims=True)
    sizes = np.where(alike & ("count" in data.columns), data.count, both)
    people = groups.sums(sizes)
    groups.need(people, "'count'", among)
    too_many = people > _ROUNDING * groups.sums(data.count)
    groups.fail(too_many, "'alive' and 'dead' add up to more than 'count' at ages {}")
    return groups.sums(np.where(both == 0, 0, data.alive * (sizes / both))) / people, people


def shares_alive(data: RelativeSurvival, groups: Groups, among: Any) -> Alive:
    """The reports in five-year groups. One with nobody in it has no share."""
    given = [name for name in ("alive", "dead") if name in data.columns]
    if not given:
        raise ProdemogError(
            f"{data.source} needs a column 'alive' or 'dead'. Name it with --column alive=NAME."
        )
    if len(given) == 2:
        share, people = _from_alive_and_dead(data, groups, among)
    else:
        share, people = shares_of(data, given[0], groups, among)
        share = share if given == ["alive"] else 1 - share
    # Fractions are proportions, thousands or weights, and do not tell how many were asked.
    counts = data.count if "count" in data.columns else data.columns[given[0]]
    dead = np.where(people == 0, 0, people * (1 - share))
    return Alive(share, people, np.where(has_fractions(counts), np.nan, dead))


def peak(values: Array) -> Array:
    """Each series' highest value, as a column; NaN where it has none."""
    return np.asarray(np.fmax.reduce(values, axis=1, keepdims=True))


def has_fractions(values: Array) -> Mask:
    """A column that says which series hold more than whole numbers."""
    return np.asarray((values % 1 > 0).any(axis=1, keepdims=True))
