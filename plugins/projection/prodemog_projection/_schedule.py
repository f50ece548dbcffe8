"""Finding, in each input, the series for every population, period and sex."""

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Data, Migration, ProdemogError, SexRatios, Table, match_series

from ._dating import Blend, Calendar, years_of
from ._labels import labels_without
from ._start import Start, first_problems

_LOWEST_SEX_RATIO = 0.8
# Rates from further off than this many years are not the starting year's.
_STALE = 5


class Schedule:
    """The periods of a projection. It gathers the problems and notes that the inputs give.

    The notes `on_dates` say which years' series serve when.
    """

    def __init__(self, start: Start, periods: int, year: int | None, mean: bool = True) -> None:
        """`year` is the `start`'s, where it is not each population's own.

        A five-year period takes the `mean` of yearly rates, or else those of its first year.
        """
        self.start, self.step, self._mean = start, start.step, mean
        self.notes, self.warnings = list(start.notes), list(start.warnings)
        self.on_dates: list[str] = []
        self.in_years = False
        first = np.full(len(start.labels), year) if start.years is None else start.years
        self.years = first[:, None] + start.step * np.arange(periods + 1)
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

    def lasting(self, periods: int) -> str:
        """The option for so many `periods`: --ahead, if the length was given `in_years`."""
        return f"--ahead {periods * self.step}" if self.in_years else f"--periods {periods}"

    def blend(
        self, data: Data, name: str, *, constant: bool | None = None, by_sex: bool = False
    ) -> Blend:
        """The series of `data` for each population and period, and for each sex if asked.

        `constant` is None for an input that --constant cannot hold.
        """
        sexes = self.start.sexes if by_sex and not self._is_unisex(data) else ()
        if self.step == 1:
            found = self._by_year(data, sexes, bool(constant))
        else:
            found = self._by_period(data, name, sexes, constant)
        self.problems.need_one()
        if (dates := data.label("year")) is None:
            if not isinstance(data, Migration):
                self.on_dates.append(f"The same {data.kind} hold in every period.")
        elif constant:
            held = dict.fromkeys(dates[found.rows[self.problems.ok].ravel()].tolist())
            self.notes.append(f"{name.capitalize()} is held as in {', '.join(map(str, held))}.")
        shape = (*self.shape[:2], self.shape[2] if by_sex else 1, found.rows.shape[-1])
        return Blend(np.broadcast_to(found.rows, shape), np.broadcast_to(found.weights, shape))

    def _by_period(
        self, data: Data, name: str, sexes: tuple[str, ...], constant: bool | None
    ) -> Blend:
        years = self.years[:, :1] if constant else self.years[:, :-1]
        wanted = _with_sexes(self.start.labels.expand(year=years), sexes)
        found = match_series(wanted, data, "latest" if constant else "start")
        rows = found.rows.reshape(*years.shape, -1)
        problems = first_problems(found.problems, len(rows))
        faults = np.asarray(found.problems.astype(bool).reshape(rows.shape).any(axis=2))
        for row in np.flatnonzero(faults.any(axis=1)).tolist():
            problems[row] += self._remedy(data, name, row, int(faults[row].argmax()), constant)
        self.problems.add(problems.astype(bool), problems)
        self.warnings += found.warnings
        following, crowded = Calendar.of(data).within_five_years()
        if crowded[rows[self.problems.ok]].any() and not constant:
            if self._mean or isinstance(data, Migration):
                return self._of_five_years(data, following[rows], crowded[rows])
            self.warnings.append(
                f"Each period takes the {data.kind} of its first year, and those of the other "
                "four are dropped. Where rates change, --yearly-rates mean is more accurate."
            )
        return Blend(rows[..., None], np.ones((*rows.shape, 1)))

    def _of_five_years(
        self, data: Data, rows: NDArray[np.int_], yearly: NDArray[np.bool_]
    ) -> Blend:
        present = (rows >= 0) & ~data.problems().astype(bool)[rows]
        present[..., 0] = True
        short = np.asarray((yearly & ~present.all(axis=-1)).any(axis=2))
        if isinstance(data, Migration):
            self.problems.add(
                short.any(axis=1),
                lambda row: (
                    f"{data.source} has net migrants for only some years of the period from "
                    f"{self.years[row, short[row].argmax()]}; add the others"
                ),
            )
        else:
            gaps = ", of those that are given" * bool(short[self.problems.ok].any())
            self.notes.append(f"Each period takes the mean of its five years' {data.kind}{gaps}.")
        weights = present / present.sum(axis=-1, keepdims=True)
        return Blend(np.where(present, rows, rows[..., :1]), weights)

    def _remedy(self, data: Data, name: str, row: int, served: int, constant: bool | None) -> str:
        holding = f"hold it with --constant {name}"
        if served:
            most = f"; that serves {served} of the {self.shape[1]} periods: give "
            return most + self.lasting(served) + ("" if constant is None else f", or {holding}")
        start, years = self.years[row, 0], years_of(data)
        if (of_males := self._lacks_males(data)) or not years or start in years:
            return of_males
        if constant and start > years[0]:
            return ""
        can_hold = constant is False and start > years[0]
        return "; start in a year that it has" + (f", or {holding}" if can_hold else "")

    def _lacks_males(self, data: Data) -> str:
        sexes = data.label("sex")
        if sexes is not None and "male" in self.start.sexes and set(sexes.tolist()) == {"female"}:
            return "; add those of the males, or project females alone with --sex female"
        return ""

    def _by_year(self, data: Data, sexes: tuple[str, ...], constant: bool) -> Blend:
        calendar, faults = Calendar.of(data), data.problems()
        faulty, count = faults.astype(bool), len(self.years)
        # A sound series speaks for its run, whose dates are then matched here.
        speakers = data.take([run[faulty[run].argmin()] for run in calendar.runs])
        undated = attrs.evolve(speakers, labels=labels_without(speakers, "year").without("file"))
        found = match_series(_with_sexes(self.start.labels, sexes), undated)
        lacking = first_problems(found.problems, count)
        self.problems.add(lacking.astype(bool), lambda row: lacking[row] + self._lacks_males(data))
        self.warnings += found.warnings
        years = self.years[:, :1] if constant else self.years[:, :-1]
        of_periods = isinstance(data, Migration) and (calendar.lengths > 1).any()
        choose = calendar.latest if constant or of_periods else calendar.between
        blends = []
        for place, position in enumerate(found.rows.tolist()):
            row, run = place // max(len(sexes), 1), calendar.runs[position]
            if (twice := run[1:][calendar.gaps(run) == 0]).size:
                raise ProdemogError(f"{data.source} has {data.name(twice[0])} twice. Give it once.")
            blends.append(choose(run, years[row]))
            for bad in blends[-1].rows[faulty[blends[-1].rows]][:1]:
                reason = f"{data.source}: in {data.name(bad)}, {faults[bad]}"
                self.problems.add(np.arange(count) == row, reason)
        shape = count, -1, *blends[0].rows.shape
        blend = Blend(
            np.reshape([each.rows for each in blends], shape).swapaxes(1, 2),
            np.reshape([each.weights for each in blends], shape).swapaxes(1, 2),
        )
        if data.label("year") is not None and self.problems.ok.any():
            self._remark_on_dates(data, calendar, blend, years)
        return blend

    def _remark_on_dates(
        self, data: Data, calendar: Calendar, blend: Blend, years: NDArray[np.int_]
    ) -> None:
        ok = self.problems.ok
        rows, years = blend.rows[ok], years[ok][:, :, None]
        firsts = calendar.starts[rows].min(axis=-1)
        lasts = (calendar.starts + calendar.lengths - 1)[rows].max(axis=-1)
        if (blend.weights[ok] % 1 > 0).any():
            self.on_dates.append(f"The {data.kind} are interpolated between the years given.")
        if (years > lasts).any() and years.shape[1] > 1:
            latest = lasts[years > lasts].max()
            self.on_dates.append(f"The {data.kind} of {latest} hold from then on.")
        early, late = (firsts > years)[:, 0], (years - lasts > _STALE)[:, 0]
        for population, sex in np.argwhere(early | late)[:1]:
            nearest = (firsts if early[population, sex] else lasts)[population, 0, sex]
            self.warnings.append(
                f"The {data.kind} of {nearest} are used for "
                f"{years[population, 0, 0]}, for want of nearer ones."
            )
        if str(data.label_name("year")).lower() == "cohort":
            self.warnings.append(
                f"The {data.kind} are by cohort, but a year of birth is taken as a calendar year."
            )

    def points(self, data: prodemog.Tabulation, column: str) -> list[Array]:
        """Each population's years and values in a `column` of `data`. Gaps are passed over."""
        values = data.columns[column]
        filled = np.nan_to_num(values)
        whole = attrs.evolve(data, values=filled, columns={column: filled})
        found = match_series(self.start.labels, whole)
        known = ~np.isnan(values[found.rows])
        self.problems.add(found.problems.astype(bool), found.problems)
        self.problems.add(~known.any(axis=1), f"{data.source} has no figures for {column}")
        self.problems.need_one()
        self.warnings += found.warnings
        return [
            np.array([data.starts[own], values[row, own]]) if own.any() else np.ones((2, 1))
            for row, own in zip(found.rows, known, strict=True)
        ]

    def _is_unisex(self, data: Data) -> bool:
        sexes = data.label("sex")
        if sexes is not None and set(sexes.tolist()) != {"both"}:
            return False
        if sexes is None and len(self.start.sexes) == 1:
            self.notes.append(f"The {data.kind} name no sex, and are taken as the females'.")
        elif isinstance(data, Migration):
            raise ProdemogError(
                f"The net migrants in {data.source} must be given by sex. Or give the file as "
                "--migration-pattern, with their total as --net-migration."
            )
        else:
            self.warnings.append(f"{data.source} is not by sex, and is used for each sex alike.")
        return True

    def birth_shares(self, ratio: SexRatios | Array | float) -> Array:
        """Each projected sex's share of births, at a `ratio` of boys to girls."""
        if isinstance(ratio, SexRatios):
            ratio = self.blend(ratio, "sex ratio").of(ratio.values)[..., 0]
        boys = np.broadcast_to(ratio, (*self.shape[:2], 1))
        if ((boys > 0) & (boys < _LOWEST_SEX_RATIO)).any():
            self.warnings.append("--sex-ratio is boys per girl, about 1.05, not a share of births.")
        shares = np.concatenate([np.ones_like(boys), boys], axis=2) / (1 + boys)
        return np.asarray(shares[..., : self.shape[2]])


def _with_sexes(labels: Table, sexes: tuple[str, ...]) -> Table:
    return labels.expand(sex=sexes) if sexes else labels
