"""The counts that the methods take, from whichever kind of data holds them."""

from collections.abc import Iterator
from typing import Literal

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, Field, LifeTable, Population, ProdemogError, Tabulation
from prodemog_model_tables import fail_at

from ._splitting import Groups

_PEOPLE = ("population", "pop", "persons", "people", "count", "women", "popolazione", "poblacion")
# Deaths that stop before this age are a part of life, and not all of it.
_YOUNGEST_OPEN_AGE = 60
_USUAL_OPEN_AGE = 95


def _exposure() -> Field:
    return Field("Exposure to risk", "person-years", names=_PEOPLE, required=False)


class GroupedDeaths(Tabulation):
    """Deaths by age, with or without their exposures."""

    kind = "deaths by age"
    deaths = Field("Deaths", "deaths")
    exposure = _exposure()
    open_ended = Field("Whether the age group holds everyone older too", required=False)


class GroupedBirths(Tabulation):
    """Births by the mother's age, with or without their exposures."""

    kind = "births by age"
    births = Field("Births", "births")
    exposure = _exposure()


class GroupedEvents(Tabulation):
    """Counts of anything else that happens to those exposed."""

    kind = "counts with exposures"
    count = Field("Events", "events", names=("events", "cases"))
    exposure = Field("Exposure to risk", "person-years")


What = Literal["people", "deaths", "births", "events"]
Rows = NDArray[np.intp]

EXPOSURES = prodemog.Input(
    "exposures",
    Population,
    "The population at risk, if the file of counts lacks it.",
    required=False,
    flag_only=True,
)


@attrs.frozen(eq=False)
class Counts:
    """Series × groups of `events`, and any `exposures`. Each series has its own last group.

    That is the one before position `lengths`, and it has the end in `ends`: infinite if it is open.
    `unmarked` warns of a last group that is taken as open, though the file does not say so.
    """

    what: What
    starts: Array
    lengths: Rows
    ends: Array
    events: Array
    exposures: Array | None
    problems: prodemog.Problems
    warnings: tuple[str, ...] = ()
    unmarked: tuple[str, ...] = ()

    @property
    def own(self) -> NDArray[np.bool_]:
        """A mask of the groups that each series has."""
        return np.arange(len(self.starts)) < self.lengths[:, None]

    def blocks(self) -> Iterator[tuple[Rows, Groups, Array, Array | None]]:
        """The usable series that end alike: their positions, groups, events and exposures."""
        self.problems.need_one()
        ok = self.problems.ok
        for size, end in dict.fromkeys(zip(self.lengths[ok], self.ends[ok], strict=True)):
            rows = np.flatnonzero(ok & (self.lengths == size) & (self.ends == end))
            exposures = None if self.exposures is None else self.exposures[rows, :size]
            yield rows, Groups(self.starts[:size], end), self.events[rows, :size], exposures

    def unexposed(self) -> NDArray[np.object_]:
        """For each series, a remark on events that no rate can account for, or None."""
        remarks = np.full(len(self.events), None, dtype=object)
        if self.exposures is None:
            return remarks
        lost = np.where(self.own & (self.exposures == 0), self.events, 0).sum(axis=1)
        for row in np.flatnonzero(lost > 0):
            remarks[row] = f"{self.what} at ages with nobody exposed are left out: {lost[row]:g}"
        return remarks


def counts_of(data: prodemog.Data, people: Population | None) -> Counts:
    """The counts in `data`, with `people` as their exposures if those are given."""
    counts = _read(data)
    gaps = counts.own & np.isnan(counts.events)
    fail_at(counts.problems, gaps, counts.starts, "the count at age {} is missing")
    if people is not None:
        counts = _exposed(counts, data, people)
    if counts.exposures is not None:
        gaps = counts.own & np.isnan(counts.exposures)
        fail_at(counts.problems, gaps, counts.starts, "the exposure at age {} is missing")
        counts.problems.add(np.nansum(counts.exposures, axis=1) == 0, "nobody is exposed")
        counts.problems.add(
            (counts.what in ("deaths", "births"))
            & (counts.starts[0] < _YOUNGEST_OPEN_AGE)
            & (np.nansum(counts.events, axis=1) > np.nansum(counts.exposures, axis=1)),
            f"there are more {counts.what} than person-years; give both in the same unit",
        )
    counts.problems.add(counts.lengths < 2, "there are fewer than two age groups")
    return counts


def _ends(people: Population) -> Array:
    """Where each series' last group ends. The last of all is as wide as the one before."""
    bounds = np.append(people.ages, people.ages[-1] + np.diff(people.ages, prepend=0)[-1])
    return np.where(people.open_ended, np.inf, bounds[people.lengths])


def _read(data: prodemog.Data) -> Counts:
    problems, everyone = prodemog.Problems(data.labels), np.ones(len(data), dtype=np.intp)
    if isinstance(data, Population):
        return Counts("people", data.ages, data.lengths, _ends(data), data.values, None, problems)
    if isinstance(data, LifeTable) and data.deaths is not None:
        lengths = data.open_group + 1
        # An open group that was added to a table which merely stops has no counts.
        stops = np.isnan(data.deaths[np.arange(len(data)), lengths - 1])
        ends = np.where(stops, data.ages[lengths - 1], np.inf)
        lengths = lengths - stops
        return Counts("deaths", data.ages, lengths, ends, data.deaths, data.exposures, problems)
    if isinstance(data, Fertility) and data.births is not None:
        lengths, ends = everyone * len(data.ages), everyone * (data.ages[-1] + data.width)
        return Counts("births", data.ages, lengths, ends, data.births, data.exposures, problems)
    if isinstance(data, Tabulation):
        return _tabulated(data, problems)
    other = "`fit ltan`" if isinstance(data, LifeTable) else "`fit progr`"
    raise ProdemogError(
        f"{data.source} holds {data.kind} without the counts behind them. Give deaths or births "
        f"with their exposures; or, to split the rates themselves, use {other}."
    )


def _tabulated(data: Tabulation, problems: prodemog.Problems) -> Counts:
    what: What = "events"
    if "count" not in data.columns:
        what = "deaths" if "deaths" in data.columns else "births"
    events, size = data.columns.get(what, data.values), len(data.starts)
    lengths = size - np.isfinite(events)[:, ::-1].argmax(axis=1)
    ends = data.ends[lengths - 1]
    unmarked: tuple[str, ...] = ()
    if what == "deaths":
        is_open = np.isinf(ends) | (data.starts[lengths - 1] >= _YOUNGEST_OPEN_AGE)
        if "open_ended" in data.columns:
            is_open = (data.columns["open_ended"] == 1).any(axis=1)
        elif (unsure := is_open & (ends <= _USUAL_OPEN_AGE)).any():
            unmarked = (
                f"The last group is taken as open, {data.starts[lengths[unsure][0] - 1]:g}+. If it "
                "is, write it so; if it is closed, add a column open_ended of zeros.",
            )
        ends = np.where(is_open, np.inf, ends)
    elif what == "births" and size > 1:
        # "45+" holds mothers of 45 to 49, and none of 110.
        ends = np.where(np.isinf(ends), 2 * data.starts[-1] - data.starts[-2], ends)
    exposures = data.columns.get("exposure")
    return Counts(what, data.starts, lengths, ends, events, exposures, problems, unmarked=unmarked)


def _exposed(counts: Counts, data: prodemog.Data, people: Population) -> Counts:
    """The counts with each series' population summed into its groups."""
    if counts.what == "births" and people.label("sex") is not None:
        people = people.select(sex="female")
    matches = prodemog.match_series(data.labels, people)
    problems = counts.problems
    problems.add(matches.problems.astype(bool), matches.problems)
    exposures = np.full(counts.events.shape, np.nan)
    lengths, ends = people.lengths, _ends(people)
    for row in np.flatnonzero(problems.ok):
        partner, size = matches.rows[row], counts.lengths[row]
        bounds = np.append(people.ages[: lengths[partner]], ends[partner])
        wanted = np.append(counts.starts[:size], counts.ends[row])
        if np.isinf(wanted[-1]) and bounds[-1] > wanted[-2]:
            wanted[-1] = bounds[-1]
        if (absent := wanted[~np.isin(wanted, bounds)]).size:
            reason = f"no age group in {people.source} starts or ends at {absent[0]:g}"
            problems.reasons[row] = reason
            continue
        cuts = np.searchsorted(bounds, wanted)
        exposures[row, :size] = np.add.reduceat(people.values[partner, : cuts[-1]], cuts[:-1])
    what = "events" if counts.what == "people" else counts.what
    return attrs.evolve(counts, what=what, exposures=exposures, warnings=matches.warnings)


def by_series(parts: list[tuple[Rows, dict[str, Array]]], count: int) -> dict[str, Array]:
    """Blocks' figures for all series, with NaN for those that failed and beyond each one's end."""
    whole = {}
    for name in parts[0][1]:
        widest = max(figures[name].shape[1:] for _, figures in parts)
        whole[name] = np.full((count, *widest), np.nan)
        for rows, figures in parts:
            reach = [slice(size) for size in figures[name].shape[1:]]
            whole[name][:, *reach][rows] = figures[name]
    return whole
