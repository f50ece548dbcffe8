"""Counts of people, by age or over time, and what moves them from one period to the next."""

from collections.abc import Sequence
from typing import Any, Self

import attrs
import numpy as np

from .._base.arrays import Array, Column, frozen_floats
from .._base.errors import ProdemogError
from .._base.table import Table
from .base import PER_SERIES, ByAge, Data, whole_where_possible
from .matching import regrouped


def _truth_values(values: Any) -> Column:
    return np.atleast_1d(np.array(values, dtype=bool))


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Population(ByAge):
    """People by age. A series may stop short of the last age, and is NaN from there on.

    `open_ended` says, for each series or for all, whether its last count holds all older people.
    """

    kind = "population counts"
    value_name = "count"

    open_ended: Column = attrs.field(default=True, converter=_truth_values, metadata=PER_SERIES)

    def _check_shape(self) -> None:
        super()._check_shape()
        if len(self.open_ended) not in (1, len(self)):
            raise ProdemogError("Give open_ended once, or once for each series.")
        object.__setattr__(self, "open_ended", np.broadcast_to(self.open_ended, len(self)))

    @property
    def lengths(self) -> Column:
        """How many age groups each series has."""
        return np.asarray(len(self.ages) - np.isfinite(self.values)[:, ::-1].argmax(axis=1))

    def missing(self) -> Column:
        """A mask of the counts that are missing before a series' end."""
        return np.isnan(self.values) & (np.arange(len(self.ages)) < self.lengths[:, None])

    def blocks(self) -> list[tuple[Column, Self]]:
        """The series that end alike: their positions, and their counts up to that end."""
        ends = self.lengths * 2 + self.open_ended
        blocks = []
        for end in dict.fromkeys(ends.tolist()):
            rows = np.flatnonzero(ends == end)
            part, size = self.take(rows), end // 2
            cut = attrs.evolve(part, ages=part.ages[:size], values=part.values[:, :size])
            blocks.append((rows, cut))
        return blocks

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """The series of several files together; some may stop at a younger age.

        Single years beside age groups are gathered into five-year groups.
        """
        if len({tuple(np.diff(part.ages[:3])) for part in parts if len(part.ages) > 2}) > 1:
            parts = [part._by_five_years() for part in parts]
        ages = max((part.ages for part in parts), key=len)
        parts = [p._on_ages(ages) if (p.ages == ages[: len(p.ages)]).all() else p for p in parts]
        return super().join(parts)

    def _by_five_years(self) -> Self:
        if (np.diff(self.ages) == 5).all():
            return self
        if (incomplete := self.missing().any(axis=1)).any():
            row = int(incomplete.argmax())
            raise ProdemogError(f"{self.source}: in {self.name(row)}, {self.problems()[row]}.")
        ages, counts = regrouped(self, 5)
        last_ages = self.ages[self.lengths - 1, None]
        # A closed series that stops within a group would give that group too few people.
        stops_early = ~self.open_ended[:, None] & (self.ages[-1] - self.ages[-2] == 1)
        counts[ages + 4 * stops_early > last_ages] = np.nan
        note = f"The ages of {self.source} are gathered into five-year groups, like the others."
        return self._alike(ages=ages, values=counts, notes=(*self.notes, note))

    def table(self) -> Table:
        """The counts as a long table, with `open_ended` true on each open group."""
        position, last = np.arange(len(self.ages)), self.lengths[:, None] - 1
        is_open = (position == last) & self.open_ended[:, None]
        table = self.labels.expand(age=self.age_column, count=self.values, open_ended=is_open)
        return table.take((position <= last).ravel())


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Migration(ByAge):
    """Net migrants by age over a whole period; negative where more leave than arrive."""

    kind = "net migrants"
    value_name = "migrants"
    signed = True


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class SurvivalRatios(ByAge):
    """The share of each five-year group that is alive five years later.

    `births` is the share of a period's births alive at its end, and `q0` the infant mortality.
    All are probabilities.
    """

    kind = "survival ratios"
    value_name = "ratio"
    _one_width = True

    births: Array = attrs.field(converter=frozen_floats, metadata=PER_SERIES)
    q0: Array = attrs.field(converter=frozen_floats, metadata=PER_SERIES)

    def _check_shape(self) -> None:
        super()._check_shape()
        self._refuse(self.values > 1, "is above 1")
        for name, shares in (("births", self.births), ("q0", self.q0)):
            if shares.shape != (len(self),) or not ((shares >= 0) & (shares <= 1)).all():
                raise ProdemogError(f"Each series needs one '{name}' between 0 and 1.")

    def table(self) -> Table:
        """The ratios as a long table."""
        infants = {"birth_ratio": self.births[:, None], "q0": self.q0[:, None]}
        return self.labels.expand(age=self.age_column, ratio=self.values, **infants)


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Stationary(ByAge):
    """A stationary population: Lx in five-year groups on a radix of 100000, beside its `q0`."""

    kind = "stationary populations"
    value_name = "Lx"

    q0: Array = attrs.field(converter=frozen_floats, metadata=PER_SERIES)

    def table(self) -> Table:
        """The stationary population as a long table."""
        return self.labels.expand(age=self.age_column, Lx=self.values, q0=self.q0[:, None])


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Trend(Data):
    """A population's size over `years`, which may be unevenly spaced."""

    kind = "populations over time"
    value_name = "population"

    years: Array = attrs.field(converter=frozen_floats)

    def _check_shape(self) -> None:
        if self.years.shape != self.values.shape[1:] or not (np.diff(self.years) > 0).all():
            raise ProdemogError("Each value needs a year of its own, and the years must rise.")

    def _place(self, column: int) -> str:
        return f" in {self.years[column]:g}"

    def table(self) -> Table:
        """The populations as a long table."""
        return self.labels.expand(year=whole_where_possible(self.years), population=self.values)


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class SexRatios(Data):
    """Male births per female birth: one value for each series, as a column of `values`."""

    kind = "sex ratios at birth"
    value_name = "sex_ratio"

    def _check_shape(self) -> None:
        if self.values.shape[1] != 1:
            raise ProdemogError("Each series has one sex ratio at birth.")
        self._refuse(self.values > 2, "is not male births per female birth, such as 1.05")
