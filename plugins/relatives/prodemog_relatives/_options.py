"""The options that the methods share, and what follows from them: the standard, dates, roles."""

from collections.abc import Sequence
from typing import Any, Literal, TypeVar

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Input, LifeTable, Problems, ProdemogError, Tabulation, option
from prodemog_model_tables import FamilyName, Standard

Reports = TypeVar("Reports", bound=Tabulation)
Names = NDArray[Any]
_SEX_NAMES = {"female": "females", "male": "males", "both": "both sexes"}
SEXES = tuple(_SEX_NAMES)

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


@attrs.define
class Standards:
    """Gives the standard of each sex, and gathers what is to be said of those it gave."""

    options: StandardOptions
    base_file: LifeTable | None
    needed_ages: tuple[int, int]
    notes: list[str] = attrs.field(factory=list)
    warnings: list[str] = attrs.field(factory=list)

    def of(self, sex: str) -> Standard:
        """The family's table at e0 = 60, or that of the user's file."""
        family, pool = self.options.family, self.base_file
        if pool is None:
            if self.options.base:
                raise ProdemogError("--base picks a table of --base-file. Give that too.")
            self.notes.append(
                f"The standard is the {family} model table with e0 = 60, for {_SEX_NAMES[sex]}."
            )
            return Standard.of(family, sex)
        pool = pool.select(**(self.options.base or {}))
        if family in _distinct(pool, "family"):
            pool = pool.select(family=family)
        sexes = _distinct(pool, "sex")
        if sex in sexes:
            pool = pool.select(sex=sex)
        elif sex == "both" and sexes >= {"female", "male"}:
            return self.of("female").with_males(self.of("male"))
        table = prodemog.pick_base(pool, None, pool)
        if sexes and sex not in sexes:
            self.warnings.append(f"The standard {table.name(0)} is used for the sex '{sex}'.")
        standard, (low, high) = Standard.from_table(table, family, sex), self.needed_ages
        if standard.ages[0] > low or standard.ages[-1] < high:
            raise ProdemogError(
                f"The standard in {table.source} must give survivors from age {low} to {high}."
            )
        self.notes.append(f"The standard is {table.name(0)}, from {table.source}.")
        return standard


def _distinct(tables: LifeTable, label: str) -> set[Any]:
    values = tables.label(label)
    return set() if values is None else set(values.tolist())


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


def own_mean_ages(data: Tabulation, whose: str) -> Array:
    """Each series' `mean_age`, which must then be a column of the input."""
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
    return np.asarray(lowest)


def use_option(first: int, last: int, what: str) -> Any:
    """The field `use`: which estimates the summary averages."""
    return option(
        (first, last), help=f"The {what} whose estimates the summary averages.", metavar="FROM:TO"
    )
