"""The tables and charts of a finished projection."""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Chart, LifeTable, Population, Table

from ._components import STEP, Assumptions, Course
from ._schedule import Schedule


@attrs.frozen(eq=False)
class Report:
    """A projection's outcome. `table_rows` says which of `tables` each period and sex used."""

    schedule: Schedule
    assumed: Assumptions
    course: Course
    tables: LifeTable
    table_rows: NDArray[np.int_]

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
        start, people = self.schedule.start, self.course.people.sum(axis=2)
        young, old = (people[..., ages].sum(axis=2) for ages in (start.ages < 15, start.ages >= 65))
        working = people.sum(axis=2) - young - old
        working[start.open_ages < 65] = np.nan
        projected = self._by_year(
            self.schedule.years,
            total=people.sum(axis=2),
            **self._by_sex(self.course.people.sum(axis=3)),
            young_dependency_ratio=young / working,
            old_dependency_ratio=old / working,
            dependency_ratio=(young + old) / working,
        )
        return self.schedule.problems.below(projected)

    def periods(self) -> Table:
        """Events and yearly rates per person in each period, named by its first year."""
        totals = self.course.people.sum(axis=(2, 3))
        lived = STEP * (totals[:, :-1] + totals[:, 1:]) / 2
        births, deaths = self.course.births.sum(axis=2), self.course.deaths.sum(axis=2)
        return self._by_year(
            self.schedule.years[:, :-1],
            births=births,
            deaths=deaths,
            migrants=self.assumed.migrants.sum(axis=(2, 3)),
            birth_rate=births / lived,
            death_rate=deaths / lived,
            growth_rate=np.log(totals[:, 1:] / totals[:, :-1]) / STEP,
            tfr=STEP * self.assumed.rates.sum(axis=2),
            **self._by_sex(self.tables.e0[self.table_rows], "e0_"),
        )

    def population(self, since: int = 0) -> Population:
        """The people of each sex, in every year from the one at this position on."""
        start = self.schedule.start
        within = start.ages <= start.open_ages[:, None, None, None]
        people = np.where(within, self.course.people[:, since:], np.nan)[self._done]
        return Population(
            ages=start.ages,
            values=people.reshape(-1, len(start.ages)),
            labels=self._labels(self.schedule.years[:, since:], by_sex=True),
        )

    def shares(self) -> Table:
        """Each age and sex as a percentage of the year's population."""
        start, people = self.schedule.start, self.course.people[self._done]
        percent = 100 * people / people.sum(axis=(2, 3), keepdims=True)
        sides = {
            sex: side.reshape(-1, len(start.ages)) for sex, side in self._by_sex(percent).items()
        }
        table = self._labels(self.schedule.years).expand(age=start.ages, **sides)
        return table.take(
            table["age"] <= np.repeat(start.open_ages[self._done], percent[0, :, 0].size)
        )

    def life_tables(self) -> LifeTable:
        """The life table of every period and sex."""
        labels = self._labels(self.schedule.years[:, :-1], by_sex=True)
        used = self.tables.at_ages(self.tables.ages).take(self.table_rows[self._done].ravel())
        return attrs.evolve(used, labels=labels, origins=(), whole=None)

    def charts(self) -> list[Chart]:
        """The pyramids lead for one population, and the totals for many."""
        by, few = self.schedule.start.labels.columns, self._done.sum() <= 4
        pyramids = Chart(
            name="pyramids",
            title="Age pyramid" if len(self.schedule.start.sexes) > 1 else "Females by age",
            kind="pyramid",
            table="shares",
            x="age",
            bars=self.schedule.start.sexes[::-1],
            x_label="Percent of the population",
            y_label="Age",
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
        )
        rates = Chart(
            name="rates",
            title="Crude rates",
            table="periods",
            x="year",
            lines=("birth_rate", "death_rate") if few else ("growth_rate",),
            by=by,
            x_label="First year of the period",
            y_label="Per person and year" if few else "Yearly growth",
        )
        # One period gives the rates no line to draw.
        trends = [total, rates] if self.schedule.shape[1] > 1 else [total]
        return [pyramids, *trends] if self._done.sum() == 1 else [*trends, pyramids]
