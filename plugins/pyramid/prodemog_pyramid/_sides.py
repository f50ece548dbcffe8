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
    legend: tuple[str, str]
    problems: Array
    warnings: list[str]


def sides_of(population: Population, left: Selection | None, right: Selection | None) -> Sides:
    """The sides as selected. By default males face females, or else two series each other."""
    if left and right:
        return _compared(population.select(**left), population.select(**right))
    if left or right:
        raise ProdemogError("Give both --left and --right, as in --left 1950 --right 2000.")
    column = population.label_name("sex")
    if column and {"male", "female"} <= set(population.labels[column].tolist()):
        sexes = population.labels[column]
        males, females = population.take(sexes == "male"), population.take(sexes == "female")
        return _paired(males, females, [{column: "male"}, {column: "female"}])
    if len(population) <= 2:
        return _compared(population.take([0]), population.take([-1]))
    first, last = (
        ",".join(f"{name}={value}" for name, value in labels.items())
        for labels in population.labels.take([0, -1])
    )
    raise ProdemogError(
        f"{population.source} has {len(population)} series, and not both males and females. "
        f"Name the sides, as in --left '{first}' --right '{last}'."
    )


def _compared(left: Population, right: Population) -> Sides:
    """A label with one value on a side says what that side is; the others make the pairs."""
    return _paired(left, right, [left.labels.shared_labels(), right.labels.shared_labels()])


def _paired(left: Population, right: Population, own: list[dict[str, object]]) -> Sides:
    """Pair the series by all labels but each side's `own`."""
    shared = {name for name, value in own[0].items() if (name, value) in own[1].items()}
    names = [{name: value for name, value in each.items() if name not in shared} for each in own]
    flipped = len(right) > len(left)
    leader, other = (right, left) if flipped else (left, right)
    found = match_series(leader.labels.without(*own[0], *own[1]), other, "start")
    partners = other.take(found.rows)
    problems = np.where(found.problems.astype(bool), found.problems, leader.problems())
    unpaired = np.setdiff1d(np.arange(len(other)), found.rows[~found.problems.astype(bool)])
    left_out = [
        f"{len(unpaired)} series, such as {other.name(row)}, face no other and are left out."
        for row in unpaired[:1]
    ]
    return Sides(
        *((partners, leader) if flipped else (leader, partners)),
        labels=leader.labels.without(*names[flipped]),
        names=(prodemog.describe(names[0]) or "left", prodemog.describe(names[1]) or "right"),
        legend=(_plainly(names[0], left) or "left", _plainly(names[1], right) or "right"),
        problems=problems,
        warnings=[*found.warnings, *left_out],
    )


def _plainly(labels: dict[str, object], side: Population) -> str:
    """A side's name, with a country's plain name in place of its code."""
    words = {}
    for column, label in labels.items():
        name = next(iter(side.aliases.get(column, {}).get(label, ())), "")
        words[column] = name if name != name.upper() and str(label) == str(label).upper() else label
    return prodemog.describe(words)
