"""Layout: the meaning of each of a sheet's columns, however it was found."""

from collections.abc import Mapping
from typing import Any

import attrs

import prodemog_core as prodemog

from .._cells.sheet import Sheet
from .._words.names import Heading
from .._words.vocabulary import MEASURES
from .recipes import Kinds

FIGURES = (*MEASURES, "value")
LABELS = ("age", "year", "sex", "country", "label")
AGE_LABEL = "age label"  # The role of ages that tell series apart, beside a plugin's own axis.


@attrs.frozen
class Request:
    """What is asked of a file: the kinds wanted, the user's options, and the series selected."""

    kinds: Kinds
    options: prodemog.ReadOptions
    selection: Mapping[str, Any]
    name: str = ""

    @property
    def pairs_sexes(self) -> bool:
        """Whether a population is wanted with all its sexes, as for a pyramid or a projection."""
        return prodemog.Population in self.kinds and "sex" not in self.selection


@attrs.frozen
class Figures:
    """A column of figures, by its position, with what its name says of them.

    `series` names a column that is a series of its own. Where an indicator column says what each
    row measures, `rows` is the indicator's text for this role. The user has `given` the role.
    """

    position: int
    role: str
    says: Heading
    series: str | None = None
    rows: str | None = None
    given: bool = False

    def name_in(self, sheet: Sheet) -> str:
        """What the user would call them."""
        column = sheet.columns[self.position]
        return self.rows or column.name or str(column.number)


@attrs.frozen
class Layout:
    """The role of every column, and the figures. Ages or years may run down or across."""

    roles: list[str | None]
    figures: list[Figures]
    chosen: frozenset[int]

    def column(self, role: str | None) -> int | None:
        """The position of the column that has a role."""
        return self.roles.index(role) if role and role in self.roles else None

    @property
    def by_age(self) -> bool:
        """Whether the figures are by age."""
        return "age" in self.roles or any(each.says.age for each in self.figures)

    @property
    def by_year(self) -> bool:
        """Whether the figures are by year."""
        return "year" in self.roles or any(each.says.year for each in self.figures)
