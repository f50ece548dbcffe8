"""The tables of a finished scenario."""

from collections.abc import Callable, Sequence
from functools import cached_property

import attrs
import numpy as np

import prodemog_projection as projection
from prodemog_core import Array, Fertility, LifeTable, Population, Table
from prodemog_projection import Course

from ._outcome import PERCENTILES, Outcome, Run, bands_of
from ._variants import UN_VARIANTS

SUM = "All regions"
PERCENTILE_NAMES = [f"p{level:g}".replace(".", "_") for level in PERCENTILES]
_MOST_LINES, _MOST_ROWS = 8, 1_000_000
_BY_AGE = ("young_dependency_ratio", "old_dependency_ratio")
Figures = dict[str, Array]


def _widened(values: Array, size: int, fill: float = 0) -> Array:
    """The values with their last axis filled up to `size`."""
    more = [*[(0, 0)] * (values.ndim - 1), (0, size - values.shape[-1])]
    return np.pad(values, more, constant_values=fill)


class Tables:
    """Rows go by variant, region and year. Of several regions, the last is their sum: the whole."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.years, self._ok = outcome, outcome.years, outcome.problems.ok
        self.variants, self.several = list(outcome.runs), len(self._ok) > 1
        self.regions = outcome.problems.labels.take(self._ok)
        if self.several:
            names = self.regions.columns
            label = Table({name: [SUM if name == names[0] else None] for name in names}, names)
            self.regions = Table.stack([self.regions, label])
        self._runs = {variant: self._joined(runs) for variant, runs in outcome.runs.items()}
        # What is joined here need not be kept twice.
        outcome.runs = {}
        self.sexes = self._runs[self.variants[0]].start.sexes

    def _joined(self, runs: list[Run]) -> Run:
        """One run with the regions that did not fail, and their sum."""
        open_ages = np.concatenate([run.start.open_ages for run in runs])[self._ok]
        size = max(len(run.start.ages) for run in runs)

        def rows(parts: Sequence[Array], add: bool = True) -> Array:
            kept = np.concatenate(parts)[self._ok]
            total = kept.sum(axis=0, keepdims=True) * (1 if add else np.nan)
            return np.concatenate([kept, total]) if self.several else kept

        people = rows([_widened(run.course.people, size) for run in runs])
        if self.several:
            last = open_ages.min()
            people[-1, ..., last] = people[-1, ..., last:].sum(axis=-1)
            people[-1, ..., last + 1 :] = 0
            open_ages = np.append(open_ages, last)
        names = ("births", "deaths", "migrants", "stranded")
        events = {name: rows([getattr(run.course, name) for run in runs]) for name in names}
        figures = {
            name: rows([run.figures[name] for run in runs], add=name == "net_migration")
            for name in runs[0].figures
        }
        start = attrs.evolve(runs[0].start, ages=np.arange(size), open_ages=open_ages)
        return Run(start, Course(people, **events, overdrawn=np.zeros(0, dtype=bool)), figures)

    def _labels(self, variant: str, whole: bool = False) -> Table:
        regions = self.regions.take([-1]) if whole else self.regions
        columns = {} if whole and self.several else {n: regions[n] for n in regions.columns}
        own = {f"input_{n}" if n == "variant" else n: column for n, column in columns.items()}
        return Table({"variant": np.array([variant] * len(regions), object), **own}).as_labels()

    @property
    def main_variants(self) -> list[str]:
        """Those that most charts show: beyond a few, lines can no longer be told apart."""
        if len(self.variants) <= _MOST_LINES:
            return self.variants
        minor = set(UN_VARIANTS) - {"low", "high", *self.outcome.settings.names("variants")}
        return [variant for variant in self.variants if variant not in minor]

    def _by_year(
        self, figures: Callable[[str], Figures], whole: bool = False, only: Sequence[str] = ()
    ) -> Table:
        tables = []
        for variant in only or self.variants:
            own = {name: each[-1:] if whole else each for name, each in figures(variant).items()}
            years = self.years[: next(iter(own.values())).shape[1]]
            labels = self._labels(variant, whole).expand(year=years).as_labels()
            tables.append(labels.beside(**{name: each.ravel() for name, each in own.items()}))
        return Table.stack(tables)

    def _to_the_end(self, figures: Figures) -> Figures:
        """Figures of the years between dates get NaN for the last date."""
        return {name: _widened(each, len(self.years), np.nan) for name, each in figures.items()}

    @cached_property
    def _structure(self) -> dict[str, Figures]:
        return {v: projection.structure(r.start, r.course.people) for v, r in self._runs.items()}

    def size(self, variant: str) -> Figures:
        """The totals with their limits, if they have any, and the age structure."""
        figures, limits = self._structure[variant], {}
        if self.outcome.percentiles and variant == self.variants[0]:
            lower, upper = np.stack([own["total"][-2:] for own in self.outcome.percentiles], axis=1)
            limits = {"total_lower": lower, "total_upper": upper}
        shown = {name: each for name, each in figures.items() if name not in _BY_AGE}
        return {"total": figures["total"], **limits, **shown}

    def assumed(self, variant: str) -> Figures:
        return self._runs[variant].figures

    def events(self, variant: str) -> Figures:
        course = self._runs[variant].course
        figures, natural = projection.events(course, 1), course.births - course.deaths
        if any(run.course.stranded.any() for run in self._runs.values()):
            figures["unable_to_leave"] = course.stranded
        changes = {"natural_change": natural, "migrants": course.migrants}
        first = {name: figures[name] for name in ("births", "deaths")}
        return first | changes | {"change": natural + course.migrants} | figures

    def bands(self, variant: str) -> Figures:
        run, bands = self._runs[variant], bands_of(self.outcome.settings)
        people = run.course.people.sum(axis=2, keepdims=True)
        counts = {name: projection.aged(run.start, people, *ages) for name, ages in bands.items()}
        total = self._structure[variant]["total"]
        shares = {f"{name}_share": 100 * each / total for name, each in counts.items()}
        counts["aged_80_plus"] = projection.aged(run.start, people, 80)
        return counts | shares | {name: self._structure[variant][name] for name in _BY_AGE}

    def summary(self) -> Table:
        return self.outcome.problems.below(self._by_year(self.size))

    def assumptions(self) -> Table:
        return self._by_year(self.assumed)

    def components(self) -> Table:
        return self._by_year(self.events)

    def ages(self) -> Table:
        return self._by_year(self.bands)

    def whole(self) -> Table:
        """Every yearly figure of the one region, or of the sum, for the charts."""

        def figures(variant: str) -> Figures:
            events = self._to_the_end(self.events(variant))
            return self.size(variant) | self.bands(variant) | events | self.assumed(variant)

        return self._by_year(figures, whole=True, only=self.main_variants)

    def totals(self) -> Table:
        """The whole's total under every variant."""
        return self._by_year(lambda variant: {"total": self.size(variant)["total"]}, whole=True)

    def by_region(self) -> Table:
        """The first variant's growth and assumptions in each region, for the charts."""
        variant = self.variants[0]
        total = self._structure[variant]["total"]
        figures = {"index": 100 * total / total[:, :1], **self.assumed(variant)}
        own = slice(self._ok.sum())
        figures = {name: each[own] for name, each in figures.items()}
        return self.regions.take(own).expand(year=self.years, **figures)

    def outlook(self) -> Table:
        """A row for each variant and region: from the first year to the last."""
        tables = []
        for variant in self.variants:
            size, events = self._structure[variant], self.events(variant)
            first, last = size["total"][:, 0], size["total"][:, -1]
            rows = self._labels(variant).beside(
                at_start=first,
                **{name: events[name].sum(axis=1) for name in ("births", "deaths", "migrants")},
                at_end=last,
                growth=100 * (last / first - 1),
                median_age=size["median_age"][:, -1],
                old_age_share=self.bands(variant)["old_age_share"][:, -1],
            )
            tables.append(rows)
        return Table.stack(tables)

    @property
    def is_long(self) -> bool:
        """Whether a table of every year by sex and age would fill the memory as JSON or xlsx."""
        return sum(run.course.people.size for run in self._runs.values()) > _MOST_ROWS

    def population(self, ends_only: bool = False) -> Population:
        when = slice(None, None, len(self.years) - 1 if ends_only else 1)
        size = max(len(run.start.ages) for run in self._runs.values())
        values = []
        for run in self._runs.values():
            within = np.arange(size) <= run.start.open_ages[:, None, None, None]
            values.append(np.where(within, _widened(run.course.people[:, when], size), np.nan))
        labels = Table.stack([self._labels(variant) for variant in self.variants])
        return Population(
            ages=np.arange(size),
            values=np.concatenate(values).reshape(-1, size),
            labels=labels.expand(year=self.years[when]).expand(sex=self.sexes),
        )

    def pyramids(self) -> Table:
        """The whole at the start, and at the end of each variant."""
        tables = []
        for variant, at in ((self.variants[0], 0), *((v, -1) for v in self.main_variants)):
            run = self._runs[variant]
            people = run.course.people[-1, at, :, : run.start.open_ages[-1] + 1]
            labels = Table({"variant": [variant], "year": [self.years[at]]}).as_labels()
            sides = dict(zip(self.sexes, people, strict=True))
            tables.append(labels.expand(age=np.arange(people.shape[1]), **sides))
        return Table.stack(tables)

    def percentiles(self) -> Table:
        labels, tables = self._labels(self.variants[0]), []
        for row, own in enumerate(self.outcome.percentiles):
            for name, values in own.items():
                years = self.years[: values.shape[1]]
                keys = labels.take([row]).beside(indicator=name).expand(year=years).as_labels()
                tables.append(keys.beside(**dict(zip(PERCENTILE_NAMES, values, strict=False))))
        return Table.stack(tables)

    def fan(self) -> Table:
        """The whole's total: its median and its 80% and 95% intervals."""
        far_low, low, median, high, far_high = self.outcome.percentiles[-1]["total"][:5]
        return self._labels(self.variants[0], whole=True).expand(
            year=self.years,
            median=median,
            within_80_lower=low,
            within_80_upper=high,
            within_95_lower=far_low,
            within_95_upper=far_high,
        )

    def trajectories(self) -> Table:
        drawn = self._to_the_end(self.outcome.drawn)
        numbers = np.arange(1, len(drawn["total"]) + 1)
        labels = self._labels(self.variants[0], whole=True).expand(trajectory=numbers).as_labels()
        return labels.expand(year=self.years, **drawn)

    def _first_year(self) -> Table:
        return self._labels(self.variants[0]).take(slice(self._ok.sum())).beside(year=self.years[0])

    def base_fertility(self) -> Fertility:
        """The first year's rates, as they were used."""
        rates = [yearly.rates[:, 0] for yearly in self.outcome.leading]
        size = max(60, *(each.shape[1] for each in rates))
        values = np.concatenate([_widened(each, size) for each in rates])[self._ok]
        fertile = np.flatnonzero(values.any(axis=0))
        ages = np.arange(fertile.min(initial=15), fertile.max(initial=49) + 1)
        return Fertility(ages=ages, values=values[:, ages], labels=self._first_year())

    def base_mortality(self) -> LifeTable:
        """The first year's life tables, as they were used."""
        parts, labels, done = [], self._first_year(), 0
        ends = np.cumsum([len(yearly.mx) for yearly in self.outcome.leading])
        for yearly, ok in zip(self.outcome.leading, np.split(self._ok, ends[:-1]), strict=True):
            if ok.any():
                ages = np.arange(yearly.mx.shape[-1])
                mx, ax = (each[ok, 0].reshape(-1, len(ages)) for each in (yearly.mx, yearly.ax))
                own = labels.take(slice(done, done + ok.sum())).expand(sex=self.sexes)
                parts.append(LifeTable.from_mx(ages, mx, given_ax=ax, labels=own))
                done += ok.sum()
        return LifeTable.join(parts)
