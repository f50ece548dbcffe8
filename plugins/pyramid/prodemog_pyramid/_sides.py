"""Which series stand on the left and on the right of each pyramid."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Population, ProdemogError, Selection, Table, match_series


@attrs.frozen(eq=False)
class Sides:
    """A left and a right series for each pyramid, with the labels that the two share."""

    left: Population
    right: Population
    labels: Table
    names: tuple[str, str]
    problems: Array


def sides_of(population: Population, left: Selection | None, right: Selection | None) -> Sides:
    """The sides as selected. By default males face females, or else two series each other."""
    if left and right:
        return _paired(population.select(**left), population.select(**right))
    if left or right:
        raise ProdemogError("Give both --left and --right, as in --left 1950 --right 2000.")
    sexes = population.label("sex")
    if sexes is not None and {"male", "female"} <= set(sexes.tolist()):
        return _paired(population.take(sexes == "male"), population.take(sexes == "female"))
    if len(population) <= 2:
        return _paired(population.take([0]), population.take([-1]))
    first, last = (
        ",".join(f"{name}={value}" for name, value in labels.items())
        for labels in population.labels.take([0, -1])
    )
    raise ProdemogError(
        f"{population.source} has {len(population)} series, and not both males and females. "
        f"Name the sides, as in --left '{first}' --right '{last}'."
    )


def _paired(left: Population, right: Population) -> Sides:
    """Pair by the labels that vary on both sides; the others say what each side is."""
    own = [_constants(side.labels) for side in (left, right)]
    shared = {name for name, value in own[0].items() if (name, value) in own[1].items()}
    names = [{name: value for name, value in each.items() if name not in shared} for each in own]
    flipped = len(right) > len(left)
    leader, other = (right, left) if flipped else (left, right)
    found = match_series(leader.labels.without(*own[0], *own[1]), other, "start")
    partners = other.take(found.rows)
    problems = np.where(found.problems.astype(bool), found.problems, leader.problems())
    return Sides(
        *((partners, leader) if flipped else (leader, partners)),
        labels=leader.labels.without(*names[flipped]),
        names=(_name(names[0], "left"), _name(names[1], "right")),
        problems=problems,
    )


def _constants(labels: Table) -> dict[str, object]:
    values = {name: set(labels[name].tolist()) for name in labels.columns}
    return {name: distinct.pop() for name, distinct in values.items() if len(distinct) == 1}


def _name(labels: dict[str, object], side: str) -> str:
    return prodemog.describe(labels) or side
