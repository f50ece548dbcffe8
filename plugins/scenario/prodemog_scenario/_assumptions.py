"""What a batch of regions assumes in each year, under each variant."""

from typing import Any, Literal

import attrs
import numpy as np

import prodemog_projection as projection
from prodemog_core import Array, ProdemogError, Tabulation
from prodemog_projection import Assumptions, Schedule, Start, Survival

from ._counts import as_rates
from ._files import Files
from ._regions import Batch
from ._scenario import names_in
from ._schema import RANGES
from ._settings import Setting, nearest
from ._targets import expectancy, mean_age, with_e0, with_mean_age, with_tfr


@attrs.frozen(eq=False)
class Yearly:
    """Schedules for each region and year, the last year too. `net` is spread by `pattern`."""

    schedule: Schedule
    rates: Array
    mx: Array
    ax: Array
    sex_ratio: Array
    net: Array
    pattern: Array | None
    timing: Literal["end", "even"]

    @property
    def start(self) -> Start:
        return self.schedule.start

    def figures(self) -> dict[str, Array]:
        """The values that the schedules have, by the names of their columns."""
        e0 = expectancy(self.mx, self.ax)
        return {
            "tfr": self.rates.sum(axis=2),
            "mean_age": mean_age(self.rates),
            **{f"e0_{sex}": e0[:, :, k] for k, sex in enumerate(self.start.sexes)},
            "net_migration": self.net,
            "sex_ratio": self.sex_ratio,
        }

    def assumed(self) -> Assumptions:
        """What moves the regions. The last year's rates would lead beyond the end."""
        migrants = projection.spread_migrants(self.start, self.net, self.pattern)
        return Assumptions(
            step=1,
            survival=Survival.of_one_year(self.mx[:, :-1], self.ax[:, :-1], self.start.open_ages),
            rates=self.rates[:, :-1],
            birth_shares=self.schedule.birth_shares(self.sex_ratio[..., None])[:, :-1],
            migrants=migrants[:, :-1],
            timing=self.timing,
        )


class Planner:
    """Turns the settings into `Yearly` schedules. Variants with the same bases share the work."""

    def __init__(self, files: Files, batch: Batch, ahead: int) -> None:
        self._files, self.batch, self._ahead = files, batch, ahead
        self._bases: dict[tuple[int, int], tuple[Schedule, Array, Array, Array]] = {}

    def find(self, key: str, variant: str = "", wider: str = "") -> Setting | None:
        return self._files.settings.find(key, variant, self.batch.region, wider)

    def base_data(self, component: str, variant: str) -> Any:
        """The data that a variant's fertility or mortality starts from."""
        if (setting := self.find(f"{component}.base", variant)) is None:
            counts = "births" if component == "fertility" else "deaths"
            raise ProdemogError(
                f"The scenario needs {component} rates, or a year's {counts}. Name their file as "
                f"{component}.base, or give --{component} FILE or --{counts} FILE."
            )
        return self._files.data(component, setting)

    def _base(self, variant: str) -> tuple[Schedule, Array, Array, Array]:
        given = {name: self.base_data(name, variant) for name in ("fertility", "mortality")}
        if (key := (id(given["fertility"]), id(given["mortality"]))) not in self._bases:
            settings, population = self._files.settings, self.batch.population
            year = settings.value("start")
            if year is None and population.label("year") is None:
                year = projection.evident_year(given)
            if year == 0:
                raise ProdemogError("No file has a year. Give the key start, or --start-year.")
            fertility, of_births = as_rates(given["fertility"], population)
            mortality, of_deaths = as_rates(given["mortality"], population)
            start = projection.start_of(population, mortality, 1)
            schedule = Schedule(start, self._ahead + 1, year)
            schedule.notes += [*fertility.notes, *mortality.notes]
            schedule.warnings += [*of_births, *of_deaths]
            rates = projection.birth_rates(schedule, fertility)
            mx, ax = projection.death_rates(schedule, mortality, a0=settings.value("a0"))
            self._bases[key] = schedule, rates, mx, ax
        return self._bases[key]

    def yearly(self, variant: str) -> Yearly:
        """The schedules of the top level, with the keys of a variant in place of its own."""
        schedule, rates, mx, ax = self._base(variant)
        if setting := self.find("fertility.mean_age", variant):
            target = self.path(setting, "mean_age", schedule, mean_age(rates))
            rates = _met(setting, schedule, target, with_mean_age(rates, target))
        if setting := self.find("fertility.tfr", variant):
            target = self.path(setting, "tfr", schedule, rates.sum(axis=2))
            rates = with_tfr(rates, target)
            rates = _met(setting, schedule, target, np.where(rates <= 1, rates, np.nan))
        mx = mx.copy()
        for k, sex in enumerate(schedule.start.sexes):
            if setting := self.find(f"mortality.e0_{sex}", variant):
                own = mx[:, :, k], ax[:, :, k]
                target = self.path(setting, f"e0_{sex}", schedule, expectancy(*own))
                mx[:, :, k] = _met(setting, schedule, target, with_e0(*own, target))
        sex_ratio = np.full(schedule.shape[:2], 1.05)
        if setting := self.find("sex_ratio", variant):
            sex_ratio = self.path(setting, "sex_ratio", schedule, sex_ratio)
        timing: Any = setting.value if (setting := self.find("timing", variant)) else "end"
        net, pattern = self._migrants(variant, schedule)
        return Yearly(schedule, rates, mx, ax, sex_ratio, net, pattern, timing)

    def _migrants(self, variant: str, schedule: Schedule) -> tuple[Array, Array | None]:
        keys = ("base", "unit", "net", "pattern")
        base, unit, net, shape = (self.find(f"migration.{key}", variant) for key in keys)
        totals, pattern = np.zeros(schedule.shape[:2]), None
        if base:
            by_age: Any = self._files.data("migration", base)
            pattern = projection.migrants_by_age(schedule, by_age, unit.value if unit else None)
            totals = pattern.sum(axis=(2, 3))
        elif unit and net:
            schedule.warnings.append(
                f"{unit.where} is for migration.base, and has no effect on migration.net, which is "
                "always people a year."
            )
        if shape and names_in("migration_pattern", shape.value):
            shares: Any = self._files.data("migration_pattern", shape)
            pattern = projection.pattern_of(schedule, shares)
            if not base and not net:
                schedule.warnings.append(f"{shape.where} has no total to spread: give a net one.")
        elif shape and base:
            pattern = None
            schedule.notes.append(
                f"As {shape.where} says, the migrants have Rogers-Castro ages, and not the base's."
            )
        if net and pattern is None:
            schedule.notes.append("Net migrants have the ages of a Rogers-Castro curve.")
        return self.path(net, "net", schedule) if net else totals, pattern

    def path(
        self, setting: Setting, name: str, schedule: Schedule, base: Array | None = None
    ) -> Array:
        """A path's value for each region and year. Before its first year it comes from `base`."""
        years, values = schedule.years[0], np.ones(schedule.shape[:2])
        if isinstance(setting.value, int | float):
            return values * setting.value
        if isinstance(setting.value, str):
            points = self._column(setting, name, schedule)
        else:
            given = np.array(sorted((int(year), v) for year, v in setting.value.items()), float).T
            if given[0, 0] < years[0]:
                raise setting.error(
                    f"has the year {given[0, 0]:g}, which is before the start, {years[0]}"
                )
            points = [given] * len(values)
        for row, own in enumerate(points):
            if base is not None and own[0, 0] > years[0]:
                own = np.column_stack([(years[0], base[row, 0]), own])
            values[row] = np.interp(years[:-1], *own)
        return values

    def _column(self, setting: Setting, name: str, schedule: Schedule) -> list[Array]:
        """Each region's years and values, from "FILE:COLUMN"."""
        data, column = self._files.data("paths", setting), setting.value.rpartition(":")[2]
        assert isinstance(data, Tabulation)
        if column not in data.columns:
            choice = nearest(column, [*data.columns])
            raise setting.error(f"names no column of figures in {data.source}. {choice}")
        values, (low, high) = data.columns[column], RANGES[name]
        for row, at in np.argwhere((values < low) | (values > high))[:1]:
            raise setting.error(
                f"must be {low:g} to {high:g}, but {data.source} has {values[row, at]:g} in "
                f"{data.starts[at]:g}"
            )
        return schedule.points(data, column)


def _met(setting: Setting, schedule: Schedule, target: Array, schedules: Array) -> Array:
    """The schedules, after failing the regions for which a target has none."""
    missed = np.asarray(np.isnan(schedules).any(axis=2))

    def reason(row: int) -> str:
        year = missed[row].argmax()
        return (
            f"{setting.where} asks for {target[row, year]:.4g} in {schedule.years[row, year]}, "
            "which the base's age pattern cannot give. Set a target nearer to the base"
        )

    if (failed := missed.any(axis=1)).all():
        raise ProdemogError(f"{reason(0)}.")
    schedule.problems.add(failed, reason)
    schedule.problems.need_one()
    return schedules
