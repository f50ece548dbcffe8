"""The tables and charts of a finished projection."""

from collections.abc import Callable

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Chart, LifeTable, Population, Table

from ._components import Assumptions, Course
from ._figures import events, structure
from ._schedule import Schedule

_MOST_PYRAMIDS = 4
# Beside a population this many times as large, another's course cannot be seen on a linear scale.
_UNLIKE = 20

Tables = Callable[[NDArray[np.bool_]], LifeTable]


@attrs.frozen(eq=False)
class Report:
    """A projection's outcome. `tables` gives the life tables of the populations under a mask."""

    schedule: Schedule
    assumed: Assumptions
    course: Course
    tables: Tables

    @property
    def _done(self) -> NDArray[np.bool_]:
        return self.schedule.problems.ok

    def _labels(self, years: NDArray[np.int_], by_sex: bool = False) -> Table:
        """A row for each population that was projected and each year, and each sex if asked."""
        labels = self.schedule.start.labels.take(self._done).expand(year=years[self._done])
        return (labels.expand(sex=self.schedule.start.sexes) if by_sex else labels).as_labels()

    def _by_year(self, years: NDArray[np.int_], **columns: Array) -> Table:
        return self._labels(years).beside(**{n: c[self._done].ravel() for n, c in columns.items()})

    def _by_sex(self, values: Array, prefix: str = "") -> dict[str, Array]:
        return {prefix + sex: values[:, :, k] for k, sex in enumerate(self.schedule.start.sexes)}

    def summary(self) -> Table:
        """Size and age structure in each year; one row for a population that has a problem."""
        figures = structure(self.schedule.start, self.course.people)
        return self.schedule.problems.below(self._by_year(self.schedule.years, **figures))

    def periods(self) -> Table:
        """Events and yearly rates per person in each period, named by its first year."""
        return self._by_year(
            self.schedule.years[:, :-1],
            **events(self.course, self.schedule.step),
            tfr=self.schedule.step * self.assumed.rates.sum(axis=2),
            **self._by_sex(self.assumed.survival.e0, "e0_"),
        )

    def population(self, since: int = 0) -> Population:
        """The people of each sex, in every year from the one at this position on."""
        return self._counted(self.schedule.years[:, since:], self.course.people[:, since:])

    def mid_year(self) -> Population:
        """The mean of each 1 January and the next, at the same age."""
        people = self.course.people
        return self._counted(self.schedule.years[:, :-1], (people[:, :-1] + people[:, 1:]) / 2)

    def _counted(self, years: NDArray[np.int_], people: Array) -> Population:
        start = self.schedule.start
        within = start.ages <= start.open_ages[:, None, None, None]
        return Population(
            ages=start.ages,
            values=np.where(within, people, np.nan)[self._done].reshape(-1, len(start.ages)),
            labels=self._labels(years, by_sex=True),
        )

    def shares(self, dates: NDArray[np.int_] | slice = np.s_[:]) -> Table:
        """Each age and sex as a percentage of the year's population."""
        years, people = self.schedule.years[:, dates], self.course.people[:, dates]
        return self._sides(years, 100 * people / people.sum((2, 3), keepdims=True))

    @property
    def _drawn(self) -> NDArray[np.int_]:
        """The places of a few years from first to last; for many populations, of the last."""
        count = _MOST_PYRAMIDS if self._done.sum() <= _MOST_PYRAMIDS else 1
        return np.unique(np.linspace(self.schedule.shape[1], 0, count).round().astype(int))

    def pyramids(self) -> Table:
        """The people in the years that are drawn."""
        return self._sides(self.schedule.years[:, self._drawn], self.course.people[:, self._drawn])

    def pyramid_shares(self) -> Table:
        """The shares in the years that are drawn."""
        return self.shares(self._drawn)

    def _sides(self, years: NDArray[np.int_], people: Array) -> Table:
        start = self.schedule.start
        sides = self._by_sex(people[self._done])
        table = self._labels(years).expand(
            age=start.ages,
            **{sex: side.reshape(-1, len(start.ages)) for sex, side in sides.items()},
        )
        last = np.repeat(start.open_ages[self._done], years.shape[1] * len(start.ages))
        return table.take(table["age"] <= last)

    def life_tables(self) -> LifeTable:
        """The life table of every period and sex."""
        labels = self._labels(self.schedule.years[:, :-1], by_sex=True)
        return attrs.evolve(self.tables(self._done), labels=labels, origins=(), whole=None)

    def charts(self) -> list[Chart]:
        """The total leads."""
        by, few = self.schedule.start.labels.columns, self._done.sum() <= 4
        sizes = self.course.people[self._done].sum(axis=(2, 3)).max(axis=1)
        title = "Age pyramid" if len(self.schedule.start.sexes) > 1 else "Females by age"
        pyramids = Chart(
            name="pyramids",
            title=title,
            kind="pyramid",
            table="pyramids",
            x="age",
            bars=self.schedule.start.sexes[::-1],
            x_label="People",
            y_label="Age",
        )
        shares = attrs.evolve(
            pyramids,
            name="shares",
            title=f"{title}, in percent",
            table="pyramid_shares",
            x_label="Percent of the population",
        )
        total = Chart(
            name="total",
            title="Projected population",
            table="summary",
            x="year",
            lines=("total",),
            by=by,
            x_label="Year",
            y_label="Population",
            log_y=bool(sizes.max() > _UNLIKE * sizes.min()),
        )
        rates = Chart(
            name="rates",
            title="Crude rates",
            table="periods",
            x="year",
            lines=("birth_rate", "death_rate") if few else ("growth_rate",),
            by=by,
            x_label="Year" if self.schedule.step == 1 else "First year of the period",
            y_label="Per person and year" if few else "Yearly growth",
        )
        # One period gives the rates no line to draw.
        return [total, *[rates] * (self.schedule.shape[1] > 1), pyramids, shares]
