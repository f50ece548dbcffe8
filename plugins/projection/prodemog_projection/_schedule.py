"""Finding, in each input, the series for every population, period and sex."""

from collections.abc import Collection, Mapping

import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import (
    Array,
    Data,
    Fertility,
    Maternity,
    Migration,
    ProdemogError,
    SexRatios,
    match_series,
    regrouped,
)

from ._components import STEP
from ._start import Start, first_problems

_LOWEST_SEX_RATIO = 0.8


class Schedule:
    """The periods of a projection. It gathers the problems and notes that the inputs give."""

    def __init__(self, start: Start, periods: int, year: int | None) -> None:
        """`year` is the start, where it is not each population's own."""
        self.start = start
        self.notes, self.warnings = list(start.notes), list(start.warnings)
        first = np.full(len(start.labels), year) if start.years is None else start.years
        self.years = first[:, None] + STEP * np.arange(periods + 1)
        dated = start.labels.beside(year=first).as_labels()
        self.problems = prodemog.Problems(dated, start.problems)
        self.shape = len(start.labels), periods, len(start.sexes)
        if start.years is None:
            self.notes.append(f"The population has no year; the projection starts in year {year}.")
        elif year is not None and (start.years != year).any():
            raise ProdemogError(
                f"--start-year is for a population without a year, but this one is of "
                f"{start.years[start.years != year][0]}. Leave it out."
            )

    def rows(
        self, data: Data, name: str, *, constant: bool | None = None, by_sex: bool = False
    ) -> NDArray[np.int_]:
        """The row of `data` for each population and period, and for each sex if asked.

        `constant` is None for an input that --constant cannot hold.
        """
        years = self.years[:, :1] if constant else self.years[:, :-1]
        wanted = self.start.labels.expand(year=years)
        if by_sex and not self._is_unisex(data):
            wanted = wanted.expand(sex=self.start.sexes)
        found = match_series(wanted, data, "latest" if constant else "start")
        rows = found.rows.reshape(*years.shape, -1)
        problems, dates = first_problems(found.problems, len(rows)), data.label("year")
        faults = np.asarray(found.problems.astype(bool).reshape(rows.shape).any(axis=2))
        for row in np.flatnonzero(faults.any(axis=1)).tolist():
            problems[row] += self._remedy(data, name, row, int(faults[row].argmax()), constant)
        self.problems.add(problems.astype(bool), problems)
        if dates is None:
            self.notes.append(f"The {data.kind} have no year, and hold in every period.")
        elif constant:
            held = dict.fromkeys(dates[rows[~faults.any(axis=1)].ravel()].tolist())
            self.notes.append(f"{name.capitalize()} is held as in {', '.join(map(str, held))}.")
        elif _is_annual(data) and not isinstance(data, Migration):
            self.notes.append(f"Each period takes the {data.kind} of its first year.")
        self.warnings += found.warnings
        return np.broadcast_to(rows, (*self.shape[:2], self.shape[2] if by_sex else 1))

    def _remedy(self, data: Data, name: str, row: int, served: int, constant: bool | None) -> str:
        holding = f"hold it with --constant {name}"
        if served:
            most = f"; that serves {served} of the {self.shape[1]} periods: give --periods {served}"
            return most + ("" if constant is None else f", or {holding}")
        sexes = data.label("sex")
        if sexes is not None and "male" in self.start.sexes and set(sexes.tolist()) == {"female"}:
            return "; add those of the males, or project females alone with --sex female"
        start, years = self.years[row, 0], _years(data)
        if not years or start in years or (constant and start > min(years)):
            return ""
        return "; start in a year that it has" + (f", or {holding}" if constant is False else "")

    def _is_unisex(self, data: Data) -> bool:
        sexes = data.label("sex")
        if sexes is not None and set(sexes.tolist()) != {"both"}:
            return False
        if sexes is None and len(self.start.sexes) == 1:
            self.notes.append(f"The {data.kind} name no sex, and are taken as the females'.")
        elif isinstance(data, Migration):
            raise ProdemogError(f"The net migrants in {data.source} must be given by sex.")
        else:
            self.warnings.append(f"{data.source} is not by sex, and is used for each sex alike.")
        return True

    def rates(self, fertility: Fertility, constant: bool) -> Array:
        """Births per woman and year: population × period × age group."""
        ages, sums = regrouped(fertility, STEP)
        if fertility.width < STEP:
            self.notes.append("Each five-year fertility rate is the mean of its annual rates.")
        if isinstance(fertility, Maternity):
            self.warnings.append(
                f"The rates in {fertility.source} are taken as births of both sexes; "
                "in a file for Lotka's equation they may be daughters only."
            )
        rates = sums[self.rows(fertility, "fertility", constant=constant)[..., 0]]
        outside = (ages == 0) | (ages >= self.start.open_ages[:, None])
        misplaced = (rates.any(axis=1) & outside).any(axis=1)
        reason = f"{fertility.source} has births under age 5 or in the population's open age group"
        self.problems.add(misplaced, reason)
        return np.asarray(rates @ (ages[:, None] == self.start.ages) * fertility.width / STEP)

    def birth_shares(self, ratios: SexRatios | None, ratio: float) -> Array:
        """The share of births that falls to each sex projected."""
        boys = np.full((*self.shape[:2], 1), ratio)
        if ratios is not None:
            boys = ratios.values[self.rows(ratios, "sex ratio"), 0]
        if ((boys > 0) & (boys < _LOWEST_SEX_RATIO)).any():
            self.warnings.append("--sex-ratio is boys per girl, about 1.05, not a share of births.")
        shares = np.concatenate([np.ones_like(boys), boys], axis=2) / (1 + boys)
        return np.asarray(shares[..., : self.shape[2]])

    def migrants(self, migration: Migration | None) -> Array:
        """Net migrants: population × period × sex × age group."""
        shape = (*self.shape, len(self.start.ages))
        if migration is None:
            return np.broadcast_to(0.0, shape)
        rows = self.rows(migration, "migration", by_sex=True)
        self._need_whole_periods(migration, rows)
        open_ages = np.repeat(self.start.open_ages, rows[0].size)
        ages, sums = regrouped(migration.take(rows.ravel()), STEP, open_ages)
        if (np.diff(migration.ages) < STEP).any():
            self.notes.append("The net migrants are summed into five-year groups.")
        return np.reshape(sums @ (ages[:, None] == self.start.ages), shape)

    def _need_whole_periods(self, migration: Migration, rows: NDArray[np.int_]) -> None:
        """Fail where a period has later series too: its first is then a part of its migrants."""
        year, dates = migration.label_name("year"), migration.label("year")
        if year is None or dates is None:
            return
        starts = np.array([prodemog.first_year(date) or 0 for date in dates.tolist()])
        partial = np.zeros(len(migration), dtype=bool)
        for _, run in (
            migration.labels.without(year, "file").beside(_row=np.arange(len(dates))).groups()
        ):
            own = starts[run["_row"]]
            partial[run["_row"]] = np.isin(own[:, None] + np.arange(1, STEP), own).any(axis=1)
        reason = (
            f"{migration.source} has net migrants for years less than five apart; sum them into "
            "one series for each five-year period, dated by its first year"
        )
        self.problems.add(partial[rows].any(axis=(1, 2)), reason)


def evident_year(inputs: Mapping[str, Data], constant: Collection[str]) -> int:
    """The start for a population without a year: the first period that all the inputs have."""
    for name, data in inputs.items():
        years = sorted(_years(data))
        if _is_annual(data) or (name in constant and len(years) > 1):
            raise ProdemogError(
                f"The population has no year, and {data.source} runs from {years[0]} to "
                f"{years[-1]}. Say which it is with --start-year."
            )
    moving = [data for name, data in inputs.items() if name not in constant and _years(data)]
    return max((min(_years(data), default=0) for data in moving or inputs.values()), default=0)


def _is_annual(data: Data) -> bool:
    return bool((np.diff(sorted(_years(data))) == 1).any())


def _years(data: Data) -> set[int]:
    dates = data.label("year")
    starts = map(prodemog.first_year, () if dates is None else set(dates.tolist()))
    return {year for year in starts if year is not None}
