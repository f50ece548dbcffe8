"""Finding each population's two tables, and uniting them."""

import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, LifeTable, Problems, ProdemogError, Table

_REMEDY = "Give one file with a female and a male table, or a file of each with the sex in it."


def pairs(tables: LifeTable) -> tuple[NDArray[np.intp], Problems]:
    """The rows of each population's female and male tables; and its labels and problem."""
    sex_column = tables.label_name("sex")
    if sex_column is None:
        raise ProdemogError(f"Nothing in {tables.source} says which sex a table is of. {_REMEDY}")
    sexes = tables.labels[sex_column]
    others = tables.labels.without(sex_column)
    found: dict[tuple[object, ...], dict[str, int]] = {}
    for row, (labels, sex) in enumerate(zip(others.rows(), sexes, strict=True)):
        if sex not in ("female", "male"):
            continue
        if found.setdefault(tuple(labels.values()), {}).setdefault(sex, row) != row:
            raise ProdemogError(
                f"{tables.source} has two tables labelled {tables.name(row)}. "
                "Add a column that tells them apart."
            )
    if not any(len(pair) == 2 for pair in found.values()):
        raise ProdemogError(
            f"There is no female and male table with the same other labels in {tables.source}. "
            f"{_REMEDY}"
        )
    rows = np.array([[pair.get("female", -1), pair.get("male", -1)] for pair in found.values()])
    columns = {name: tables.labels[name] for name in tables.labels.columns} | {sex_column: "both"}
    problems = Problems(Table(columns, list(columns), len(tables)).take(rows.max(axis=1)))
    for sex, own in (("male", rows[:, 1]), ("female", rows[:, 0])):
        gaps = tables.problems()[own]
        problems.add(own < 0, f"there is no {sex} table")
        problems.add(gaps.astype(bool), np.char.add(f"in the {sex} table ", gaps.astype(str)))
    return rows, problems


def unite(female: LifeTable, male: LifeTable, sex_ratio: float, labels: Table) -> LifeTable:
    """The table of a cohort with `sex_ratio` boys for each girl. Survivors and years add up.

    It ends at the lower of the two open ages.
    """

    def mixed(of_females: Array, of_males: Array) -> Array:
        return (of_females + sex_ratio * of_males) / (1 + sex_ratio)

    deaths = mixed(female.dx, male.dx)
    ax = mixed(female.dx * female.ax, male.dx * male.ax) / deaths
    ax = np.where(deaths > 0, ax, mixed(female.ax, male.ax))
    lx, ends = mixed(female.lx, male.lx), (female.closed & male.closed).sum(axis=1)
    at_end = np.arange(len(ends)), ends
    return LifeTable.from_lx(
        female.ages,
        lx,
        labels=labels,
        given_ax=ax,
        open_ages=None if female.open_ages is None else female.ages[ends],
        open_mx=lx[at_end] / mixed(female.Tx, male.Tx)[at_end],
    )
