"""The options that the methods share, and what follows from them: the standard, dates, roles."""

from collections.abc import Sequence
from typing import Any, Literal, TypeVar

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Input, LifeTable, Problems, ProdemogError, Tabulation, option
from prodemog_model_tables import FamilyName, Standards

Reports = TypeVar("Reports", bound=Tabulation)
Names = NDArray[Any]

BASE_FILE = Input(
    "base_file",
    LifeTable,
    "A life table to serve as the standard, in place of the family's.",
    required=False,
    flag_only=True,
)


@attrs.frozen
class StandardOptions:
    family: FamilyName = option("west", help="The family of model life tables.")
    base: prodemog.Selection | None = prodemog.base_option(
        "Which table of --base-file is the standard: a year, or labels."
    )

    def standards(self, base_file: LifeTable | None, needed_ages: tuple[int, int]) -> Standards:
        """The source of each sex's standard."""
        return Standards(self.family, base_file, self.base, needed_ages)


@attrs.frozen
class DatedOptions(StandardOptions):
    date: float | None = option(
        None, help="The date of the inquiry, such as 2008.46.", low=1500, high=2200, metavar="YEAR"
    )
    standard_sex: Literal["female", "male", "both"] | None = option(
        None, help="The sex of the standard. By default, that of the people who die."
    )

    def dates(self, years_ago: Array) -> Array:
        """The dates to which estimates refer; NaN without the inquiry's."""
        return (np.nan if self.date is None else self.date) - years_ago


def roles_of(data: Reports, labels: Sequence[str], chosen: str | None) -> tuple[Reports, Names]:
    """Whom each series reports on, by the first of the `labels` that it has, or else as `chosen`.

    With both, the series of the chosen relative are selected. With neither, the roles are None.
    """
    column = next((each for each in map(data.label, labels) if each is not None), None)
    if column is None:
        return data, np.full(len(data), chosen, dtype=object)
    words = (str(cell).casefold().replace("-", "_").replace(" ", "_") for cell in column.tolist())
    roles = np.array([word.replace("wives", "wife").removesuffix("s") for word in words], object)
    if chosen is None:
        return data, roles
    if chosen not in roles:
        raise ProdemogError(
            f"{data.source} has no series for {chosen}; it has: {', '.join(dict.fromkeys(roles))}."
        )
    return data.take(roles == chosen), roles[roles == chosen]


def need_known(problems: Problems, names: Names, known: Sequence[str], what: str) -> None:
    """Fail the series whose relative, or sex, is not one of those `known`."""
    problems.add(
        [name not in known for name in names.tolist()],
        lambda row: f"the {what} '{names[row]}' is none of: {', '.join(known)}",
    )


def own_mean_ages(
    data: Tabulation, problems: Problems, whose: str, limits: tuple[int, int]
) -> Array:
    """Each series' `mean_age`, which must then be a column of the input, within the `limits`."""
    if "mean_age" not in data.columns:
        raise ProdemogError(
            f"This needs the mean age of {whose} at the births. Give --mean-age, or a column "
            "'mean_age' with each series' own."
        )
    ages = data.columns["mean_age"]
    lowest, highest = np.fmin.reduce(ages, axis=1), np.fmax.reduce(ages, axis=1)
    if (lowest < highest).any():
        raise ProdemogError(
            f"In {data.source}, 'mean_age' must be the same at every age of a series: it is the "
            f"mean age of {whose} at all the births."
        )
    low, high = limits
    problems.add(~((lowest >= low) & (lowest <= high)), f"'mean_age' must be {low} to {high}")
    return np.asarray(lowest)


def use_option(first: int, last: int, what: str) -> Any:
    """The field `use`: which estimates the summary averages."""
    return option(
        (first, last), help=f"The {what} whose estimates the summary averages.", metavar="FROM:TO"
    )
