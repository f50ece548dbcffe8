"""Runs: the series of one population in successive years, which a trend carries ahead."""

from typing import Self

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_bocaz import undated
from prodemog_core import Array, Data, Problems, ProdemogError, Table

SUBJECT = "Historical reconstructions"
NOTE = "This is a reconstruction from a few lines of Bocaz (1975), who prints no example."


@attrs.frozen(eq=False)
class Runs:
    """`rows` and `years` are runs × series, with the latest last; -1 and NaN pad the short ones."""

    rows: NDArray[np.int_]
    years: Array
    problems: Problems

    @classmethod
    def of(cls, data: Data, fewest: int) -> Self:
        """A run with under `fewest` years has a problem."""
        dates, name = data.label("year"), data.label_name("year") or "year"
        years = np.array([] if dates is None else list(map(prodemog.first_year, dates)), float)
        # PRODEMOG's life tables write the period 1936-38 as 3638, which must not pass for a year.
        if dates is None or name.lower() == "cohort" or not ((years > 1600) & (years < 2110)).all():
            raise ProdemogError(
                f"A trend needs a column 'year' of calendar years in {data.source}."
            )
        others = undated(data)
        runs = [rows["row"] for _, rows in others.beside(row=np.arange(len(data))).groups()]
        rows = np.full((len(runs), max(fewest, *map(len, runs))), -1)
        for place, run in enumerate(runs):
            rows[place, -len(run) :] = run[years[run].argsort(kind="stable")]
        years = np.where(rows < 0, np.nan, years[rows])
        problems = Problems(others.take(rows[:, -1]))
        problems.add(rows[:, -fewest] < 0, f"this method needs series of {fewest} years or more")
        problems.add((np.diff(years) == 0).any(axis=1), "two series start in the same year")
        problems.need_one()
        return cls(rows, years, problems)

    @property
    def latest(self) -> NDArray[np.int_]:
        """The row of each run's last series."""
        return self.rows[:, -1]

    def slopes(self, values: Array) -> Array:
        """Each run's least-squares change in a year, from a value for each series."""
        return prodemog.fit_lines(self.years, values[self.rows]).slope

    def spacing(self) -> Array:
        """The years between each run's last three series, which must be equally spaced."""
        earlier, later = np.diff(self.years[:, -3:]).T
        self.problems.add(earlier != later, "the last three years are not equally spaced")
        return np.asarray(later)

    def labels_ahead(self, elapsed: Array) -> Table:
        """The labels of the rows ahead, for the runs that have no problem."""
        self.problems.need_one()
        ok = self.problems.ok
        years = (self.years[ok, -1:] + elapsed).astype(int)
        return self.problems.labels.take(ok).expand(year=years).as_labels()

    def summary(self, labels: Table, remarks: Problems, **figures: Array) -> Table:
        """The figures of the rows ahead, with each run's remark in its first; then the failures."""
        reasons = remarks.reasons[self.problems.ok]
        remark = np.full(len(labels), None)
        remark[:: len(labels) // len(reasons)] = reasons
        return self.problems.below(labels.beside(**figures, remark=remark))
