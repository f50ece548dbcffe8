"""Life tables, single-year or abridged."""

from collections.abc import Sequence
from typing import Any, Literal, Self

import attrs
import numpy as np

from .._base.arrays import Array
from .._base.chart import Chart
from .._base.errors import ProdemogError, listed
from .._base.table import Table
from .base import rates_of
from .life_basis import LifeBasis, one_per_series
from .population import SurvivalRatios

COLUMNS = ("lx", "dx", "qx", "mx", "ax", "Lx", "Tx", "ex")
_CHARTS = {
    "lx": ("survivors", "Survivors", "Survivors of 100,000"),
    "mx": ("rates", "Death rates", "Deaths per person-year"),
    "ex": ("expectancy", "Life expectancy", "Years left to live"),
}


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class LifeTable(LifeBasis):
    """Life tables whose last age group is open. Make them with the `from_...` constructors.

    `lx dx qx mx ax Lx Tx ex` are series x ages arrays, with `radix` alive at the first age.
    `values` keeps the column that was given, named by `basis`. Years lived by those who die
    come from `given_ax`, and where that is NaN from `rule`: "greville" (the default for abridged
    tables), "coale-demeny" (for single years), "mid-interval" or "constant-hazard". `open_mx`
    is the open group's death rate; where nothing gives it, it is estimated and a note says so.
    Tables made `from_deaths` keep their `deaths` and `exposures`; otherwise those are None.

    `open_ages` gives each series an open age of its own, where a missing rate is estimated. Above
    it the columns carry on at the open group's rate, and `table` has no rows.
    """

    kind = "life tables"

    @classmethod
    def from_lx(cls, ages: Any, lx: Any, **fields: Any) -> Self:
        """From survivors at exact ages, on any radix."""
        return cls(ages=ages, values=lx, basis="lx", **fields)

    @classmethod
    def from_qx(cls, ages: Any, qx: Any, **fields: Any) -> Self:
        """From probabilities of dying. The open group's is 1, whatever is given for it."""
        return cls(ages=ages, values=qx, basis="qx", **fields)

    @classmethod
    def from_mx(cls, ages: Any, mx: Any, **fields: Any) -> Self:
        """From deaths per person-year."""
        return cls(ages=ages, values=mx, basis="mx", **fields)

    @classmethod
    def from_deaths(cls, ages: Any, deaths: Any, exposure: Any, **fields: Any) -> Self:
        """From deaths and person-years. Where nobody was exposed, the rate is missing."""
        rates = rates_of(deaths, exposure)
        return cls.from_mx(ages, rates, deaths=deaths, exposures=exposure, **fields)

    @classmethod
    def from_years_lived(cls, ages: Any, Lx: Any, **fields: Any) -> Self:
        """From Lx alone, on a radix of 1, 10, 100 ...; the last value is the open group's Tx."""
        return cls(ages=ages, values=Lx, basis="Lx", **fields)

    @property
    def e0(self) -> Array:
        """Each series' life expectancy at birth."""
        self.need_birth("Life expectancy at birth")
        return self.ex[:, 0]

    def table(self) -> Table:
        """Every column, as a long table."""
        columns = {name: getattr(self, name) for name in COLUMNS}
        if (self.open_group == len(self.ages) - 1).all():
            return self.labels.expand(age=self.age_column, **columns)
        for name, last in {"dx": self.lx, "qx": np.ones(1), "ax": self.ex, "Lx": self.Tx}.items():
            columns[name] = np.where(self.closed, columns[name], last)
        own = np.arange(len(self.ages)) <= self.open_group[:, None]
        return self.labels.expand(age=self.age_column, **columns).take(own.ravel())

    def select(self, **wanted: Any) -> Self:
        """The series with these labels, up to the highest of their open ages."""
        chosen = super().select(**wanted)
        return chosen._on_ages(self.ages[: chosen.open_group.max() + 1])

    def _on_ages(self, ages: Array, **changes: Any) -> Self:
        return super()._on_ages(ages, open_ages=self.ages[self.open_group])

    @staticmethod
    def chart(column: Literal["lx", "mx", "ex"], **changes: Any) -> Chart:
        """The chart of a column of a Result's `life_table`, with any changes to its fields."""
        name, title, unit = _CHARTS[column]
        chart = Chart.of_lines("life_table", title, unit, column, name=name, log_y=column == "mx")
        return attrs.evolve(chart, **changes)

    def lx_at(self, ages: Any) -> Array:
        """The survivors at these ages, series x ages; NaN where no group starts."""
        positions = np.searchsorted(self.ages, ages).clip(max=len(self.ages) - 1)
        return np.where(self.ages[positions] == ages, self.lx[:, positions], np.nan)

    def with_rule(self, name: str) -> Self:
        """The same survivors, probabilities or rates, with every closed group's ax by this rule."""
        if self.basis == "Lx":
            return self.at_ages(self.ages).with_rule(name)
        return attrs.evolve(self, rule=name, given_ax=None, open_mx=self._open_mx)

    def at_ages(self, ages: Any) -> Self:
        """The same tables regrouped on some of their ages, the last open.

        Deaths and exposures are summed. Where there are none, lx and Tx are kept.
        """
        grouped = self._regrouped(one_per_series(ages))
        starts, own = np.searchsorted(self.ages, grouped.ages), self.open_group[:, None]
        ends = np.searchsorted(starts, own, side="right").clip(min=2) - 1
        if self.open_ages is not None:
            rate = 1 / grouped.ex[np.arange(len(self)), ends[:, 0]]
            grouped = attrs.evolve(grouped, open_ages=grouped.ages[ends[:, 0]], open_mx=rate)
        if self.deaths is None or (np.isnan(self.deaths) > np.isnan(self.values)).any():
            return grouped
        given = np.array([self.deaths, self.exposures])
        counts = np.where(np.arange(len(self.ages)) <= own, given, 0)
        summed = np.add.reduceat(counts, starts, axis=2)
        deaths, exposures = np.where(np.arange(len(starts)) <= ends, summed, np.nan)
        # A group that is left as it was keeps its ax; the rule gives that of a pooled one.
        same = np.diff(starts, append=len(self.ages)) == 1
        return attrs.evolve(
            self,
            ages=grouped.ages,
            values=rates_of(deaths, exposures),
            deaths=deaths,
            exposures=exposures,
            given_ax=None if self.given_ax is None else np.where(same, self._ax[:, starts], np.nan),
            open_mx=np.where(np.isnan(grouped._at_end(deaths)), grouped._open_mx, np.nan),
            open_ages=grouped.open_ages,
        )

    def _regrouped(self, wanted: Array) -> Self:
        if (absent := wanted[~np.isin(wanted, self.ages)]).size:
            known = f"the ages are {listed([f'{age:g}' for age in self.ages], most=24)}"
            raise ProdemogError(f"No age group in {self.source} starts at {absent[0]:g}; {known}.")
        if len(wanted) < 2 or wanted[0] != self.ages[0] or (np.diff(wanted) <= 0).any():
            raise ProdemogError(f"Give two ages or more, rising from {self.ages[0]:g}.")
        starts = np.searchsorted(self.ages, wanted)
        into_group = self.ages - wanted[np.searchsorted(wanted, self.ages, side="right") - 1]
        with np.errstate(all="ignore"):
            lived = np.add.reduceat(self.dx * (into_group + self.ax), starts, axis=1)
            ax = lived / np.add.reduceat(self.dx, starts, axis=1)
        ax[:, -1] = self.ex[:, starts[-1]]
        ax[self.missing()[:, starts[-1] :].any(axis=1), -1] = np.nan
        return attrs.evolve(
            self,
            ages=wanted,
            values=self.lx[:, starts],
            basis="lx",
            given_ax=np.minimum(ax, np.append(np.diff(wanted), np.inf)),
            open_mx=1 / ax[:, -1],
            open_ages=None,
            deaths=None,
        )

    def abridged(self) -> Self:
        """The same tables regrouped on those of the ages 0, 1, 5, 10 ... that they have."""
        kept = (self.ages % 5 == 0) | (self.ages == 1) | (self.ages == self.ages[0])
        return self if kept.all() else self.at_ages(self.ages[kept])

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """The tables of several files together, whichever column each was given by."""
        longest = max((part.ages for part in parts), key=len)
        if len({(part.basis, part.rule) for part in parts}) > 1:
            parts = [attrs.evolve(part._regrouped(part.ages), rule=None) for part in parts]
        if all(p.basis != "Lx" and (p.ages == longest[: len(p.ages)]).all() for p in parts):
            parts = [part._on_ages(longest) for part in parts]
        if len(parts) > 1 and any(part.open_ages is not None for part in parts):
            parts = [part._alike(open_ages=part.ages[part.open_group]) for part in parts]
        return super().join(parts)

    def survival_ratios(self) -> SurvivalRatios:
        """The ratios that move five-year groups on; NaN for an incomplete table.

        The last two groups survive together.
        """
        self.need_birth("A projection")
        grouped = self._regrouped(np.arange(0, self.ages[-1] + 1, 5))
        with np.errstate(all="ignore"):
            ratios = grouped.Lx[:, 1:] / grouped.Lx[:, :-1]
            ratios[:, -1] = grouped.Tx[:, -1] / grouped.Tx[:, -2]
        ratios = np.where(grouped.lx[:, :-1] == 0, 0, np.minimum(ratios, 1))
        notes = self.notes
        if 1 in self.ages:
            q0 = 1 - self.lx_at([1])[:, 0] / self.radix
        else:
            # Infants who die live about 0.2 years, and children of 1 to 4 about 2.45.
            q0 = grouped.qx[:, 0] * np.clip((2.45 - grouped.ax[:, 0]) / 2.25, 0.5, 0.9)
            notes = (*notes, "The life table has no age 1, so q0 is estimated from ages 0-4.")
        incomplete = self.missing().any(axis=1)
        ratios[incomplete] = np.nan
        return SurvivalRatios(
            ages=grouped.ages,
            values=np.column_stack([ratios, ratios[:, -1]]),
            births=np.where(incomplete, 0, np.minimum(grouped.Lx[:, 0] / (5 * self.radix), 1)),
            q0=np.where(incomplete, 0, q0),
            labels=self.labels,
            title=self.title,
            notes=notes,
            origins=self.origins,
        )
