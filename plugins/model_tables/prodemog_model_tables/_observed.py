"""Observed life tables, made ready to stand beside a model's."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Chart, Input, LifeTable, Problems, ProdemogError, option

FEWEST_GROUPS = 3
OBSERVED = Input(
    "observed", LifeTable, "Life tables, rates, or deaths and exposures.", takes_missing=True
)
DEATHS_CHART = Chart.of_fit("deaths", "Deaths by age group", "expected", y_label="Deaths")


def sex_option() -> Any:
    """The field `sex` of a method's options."""
    return option(None, help="The sex to take from the file, or that of a file that names none.")


def by_sex(
    tables: LifeTable, sex: str | None, known: Sequence[str]
) -> tuple[LifeTable, NDArray[Any], Problems]:
    """The abridged tables of `sex`, the sex of each, and a problem where it is not `known`."""
    if sex and tables.label("sex") is not None:
        tables = tables.select(sex=sex)
    named = None if sex else tables.label("sex")
    sexes = np.full(len(tables), sex, dtype=object) if named is None else named
    problems = Problems(tables.labels)
    reason = f"the models are for the sexes {', '.join(known)}"
    problems.add(
        [each not in known for each in sexes.tolist()],
        reason + ("; say which this is with --sex" if named is None else ""),
    )
    return tables.abridged(), sexes, problems


def of_each_sex(sexes: NDArray[Any], problems: Problems) -> list[tuple[str, NDArray[np.bool_]]]:
    """Each sex, with a mask of its series that have no problem."""
    return [(s, problems.ok & (sexes == s)) for s in dict.fromkeys(sexes[problems.ok].tolist())]


def edges_of(observed: LifeTable, model_ages: Array, oldest: float) -> Array:
    """The ages up to `oldest` at which both the observed tables and the model start a group."""
    edges = np.intersect1d(observed.ages, model_ages[model_ages <= oldest])
    if len(edges) <= FEWEST_GROUPS:
        raise ProdemogError(
            f"{observed.source} needs {FEWEST_GROUPS} age groups or more under {oldest:g} whose "
            "limits the model tables have too."
        )
    return edges


def without_zeros(rates: Array, problems: Problems, remarks: Problems, remedy: str) -> Array:
    """Rates or probabilities whose logarithms can be fitted: NaN in place of 0.

    Where several groups have no deaths, those that have some are far above their true rates.
    """
    zeros = (rates == 0).sum(axis=1)
    problems.add(
        zeros > 1,
        lambda row: (
            f"{zeros[row]} age groups have no deaths, and the others alone would overstate "
            f"mortality; {remedy}"
        ),
    )
    remarks.add(
        problems.ok & (zeros == 1),
        f"a group without deaths is left out, which overstates mortality; {remedy}",
    )
    return np.where(rates > 0, rates, np.nan)
