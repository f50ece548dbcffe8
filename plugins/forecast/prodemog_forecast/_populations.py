"""Sorting life tables into populations, each with its run of years."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from prodemog_core import Array, LifeTable, Problems, ProdemogError, option, progress

from ._dates import Dates, Whole, span_of
from ._history import History
from ._remarks import Remarks

# Rates in a batch: enough to be worth vectorising, and few enough to stay in the cache.
_BATCH_CELLS = 100_000
_DATE_NAMES = ("year", "period", "time")
_SEXES = {"f": "female", "females": "female", "women": "female"}
_SEXES |= {"m": "male", "males": "male", "men": "male"}


def open_age_option() -> Any:
    """The field `open_age` of a method's options."""
    return option(100, help="Gather this age and all above in one group.", low=1, metavar="AGE")


@attrs.frozen
class _Run:
    """A population's place, its series by first year, and the position of its open group."""

    row: int
    series: dict[int, int]
    end: int


class Populations:
    """The tables as populations: series whose labels agree in all but the year."""

    def __init__(self, tables: LifeTable, open_age: int) -> None:
        self.date_name = _date_name(tables)
        self.last = int(np.searchsorted(tables.ages, open_age, side="right")) - 1
        if self.last < 1:
            raise ProdemogError(f"--open-age must be at least {tables.ages[1]:g}, the second age.")
        dated = [name for name in tables.labels.columns if name.lower() in _DATE_NAMES]
        others = tables.labels.without(self.date_name, *dated)
        groups = others.beside(_series=np.arange(len(tables))).groups()
        self._series: list[Whole] = [rows["_series"] for _, rows in groups]
        firsts = [rows[0] for rows in self._series]
        self.labels = others.take(np.array(firsts))
        self.problems, self.remarks = Problems(self.labels), Remarks(self.labels)
        sexes = tables.label("sex")
        words = [""] * len(firsts) if sexes is None else [str(s).casefold() for s in sexes[firsts]]
        self.sexes = np.array([_SEXES.get(word, word) for word in words], dtype=object)
        self._dates = tables.labels[self.date_name].tolist()
        self._spans = {date: span_of(date) for date in set(self._dates)}
        self._open_group = tables.open_group
        self.tables = _ended_at_gaps(tables, self.last)

    def histories(
        self, fewest: int, activity: str, together: str | None = None
    ) -> Iterator[History]:
        """Batches of populations with the same years and ages, and `fewest` years or more.

        Those that differ only in the label `together` are a family, cut to the years they share.
        """
        families: dict[Any, list[_Run]] = defaultdict(list)
        keys: list[Any] = list(range(len(self.labels)))
        if together:
            keys = [tuple(row.values()) for row in self.labels.without(together).rows()]
        for run in self._runs(fewest):
            families[keys[run.row]].append(run)
        alike: dict[Any, list[list[_Run]]] = defaultdict(list)
        for members in families.values():
            if family := self._shared(members, fewest):
                spans = tuple(self._spans[self._dates[s]] for s in family[0].series.values())
                alike[spans, family[0].end].append(family)
        batches = []
        for (spans, end), same in alike.items():
            size = max(_BATCH_CELLS // (len(spans) * end * len(same[0])), 1)
            batches += [(spans, same[at : at + size]) for at in range(0, len(same), size)]
        for spans, batch in progress(batches, activity):
            yield self._history(Dates(*np.array(spans).T), batch)

    def _runs(self, fewest: int) -> Iterator[_Run]:
        ends = np.minimum(self._open_group, self.last)
        below = np.arange(len(self.tables.ages)) < ends[:, None]
        empty = 2 * (np.isnan(self.tables.values) & below).sum(axis=1) > ends
        for row, series in enumerate(self._series):
            by_start: dict[int, int] = {}
            for each in series[~empty[series]].tolist():
                date = self._dates[each]
                if (span := self._spans[date]) is None:
                    self.problems.reasons[row] = f"'{date}' is no year; select years with --year"
                elif by_start.setdefault(span[0], each) != each:
                    self.problems.reasons[row] = f"two tables start in {span[0]}; give one of them"
            times = [sum(self._spans[self._dates[by_start[y]]] or ()) for y in sorted(by_start)]
            if (np.diff(times) <= 0).any():
                self.problems.reasons[row] = "one period lies within another; give one of them"
            if self.problems.reasons[row]:
                continue
            if len(by_start) < fewest:
                self.problems.reasons[row] = too_few(len(by_start), fewest)
                continue
            for each in series[empty[series]][:1]:
                self.remarks.add("empty", row, f"{self._dates[each]} lacks most of its rates")
            end = int(ends[list(by_start.values())].min())
            yield _Run(row, dict(sorted(by_start.items())), end)

    def _shared(self, members: list[_Run], fewest: int) -> list[_Run]:
        """The members on the years and ages that all of them have; none if those are too few."""
        if len(members) == 1:
            return members
        years = sorted(set.intersection(*(set(run.series) for run in members)))
        for run in members:
            if len(years) < fewest:
                self.problems.reasons[run.row] = (
                    f"its group has {len(years)} years in common, and {fewest} are needed; "
                    "select series that cover the same years"
                )
            elif len(years) < len(run.series):
                cut = f"{len(years)} of its {len(run.series)} years are used"
                self.remarks.add("shared", run.row, cut)
        end = min(run.end for run in members)
        cut_runs = [_Run(run.row, {y: run.series[y] for y in years}, end) for run in members]
        return cut_runs if len(years) >= fewest else []

    def _history(self, dates: Dates, families: list[list[_Run]]) -> History:
        runs = [run for family in families for run in family]
        tables, end = self.tables, runs[0].end
        series, rows = np.array([[*r.series.values()] for r in runs]), [r.row for r in runs]
        deaths = exposures = np.broadcast_to(np.nan, (*series.shape, end + 1))
        if tables.deaths is not None and tables.exposures is not None:
            deaths = _gathered(tables.deaths[series], end)
            exposures = _gathered(tables.exposures[series], end)
        rates = deaths / exposures
        # Where counts give every rate, no life table need be built.
        if not (exposed := exposures > 0).all():
            rates = np.where(exposed, rates, _rates(tables, series, end))
        family = np.repeat(np.arange(len(families)), [len(each) for each in families])
        own = np.array(rows), family, self.sexes[rows]
        return History(*own, dates, tables.ages[: end + 1], rates, deaths, exposures)


def too_few(count: int, fewest: int) -> str:
    """The reason why a run is too short."""
    years = "one year or period has" if count == 1 else f"{count} years or periods have"
    return f"only {years} rates, and at least {fewest} are needed"


def _date_name(tables: LifeTable) -> str:
    name = tables.label_name("year")
    if name is None:
        raise ProdemogError(
            f"This needs death rates for a run of years, but there is no year in {tables.source}. "
            "Add a column 'year'."
        )
    if name.lower() == "cohort":
        raise ProdemogError(
            f"This needs death rates by calendar year, but those in {tables.source} are by cohort."
        )
    return name


def _rates(tables: LifeTable, series: Whole, end: int) -> Array:
    """Some series' rates, with all ages from a position up in one group."""
    rates = tables.mx[series, : end + 1]
    rates[..., end] = 1 / tables.ex[series, end]
    if tables.basis in ("lx", "Lx"):
        # Survivors that have run out say nothing of the rates above.
        rates[tables.lx[series, : end + 1] == 0] = np.nan
    return rates


def _gathered(counts: Array, end: int) -> Array:
    """Counts with all ages from a position up in one group."""
    oldest = counts[..., end:]
    total = np.where(np.isnan(oldest[..., 0]), np.nan, np.nansum(oldest, axis=-1))
    return np.concatenate([counts[..., :end], total[..., None]], axis=-1)


def _ended_at_gaps(tables: LifeTable, last: int) -> LifeTable:
    """Tables that end where their rates first give out, among the ages that will be gathered."""
    gaps = tables.missing() & (np.arange(len(tables.ages)) >= last)
    if tables.basis == "Lx" or not gaps.any():
        return tables
    cut, first = np.asarray(gaps.any(axis=1)), gaps.argmax(axis=1) - (tables.basis == "lx")
    changes: dict[str, Any] = {}
    ends = np.where(cut, first.clip(min=1), tables.open_group)
    if tables.open_mx is not None:
        changes["open_mx"] = np.where(cut, np.nan, tables.open_mx)
    if tables.given_ax is not None:
        beyond = cut[:, None] & (np.arange(len(tables.ages)) >= ends[:, None])
        changes["given_ax"] = np.where(beyond, np.nan, tables.given_ax)
    return attrs.evolve(tables, open_ages=tables.ages[ends], **changes)
