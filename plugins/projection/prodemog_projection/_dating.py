"""Which of an input's series serve a date, and with what weights."""

from collections.abc import Collection, Mapping

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Data, ProdemogError, first_year, last_year

from ._labels import labels_without, rows_alike


@attrs.frozen(eq=False)
class Blend:
    """For each population, period and sex, some `rows` of an input and their `weights`."""

    rows: NDArray[np.int_]
    weights: Array

    def of(self, values: Array) -> Array:
        """The weighted mean of `values`, which have a row for each series."""
        mean = self.weights[..., :1] * values[self.rows[..., 0]]
        for k in range(1, self.rows.shape[-1]):
            mean += self.weights[..., k, None] * values[self.rows[..., k]]
        return np.asarray(mean)

    def of_logarithms(self, values: Array) -> Array:
        """The weighted geometric mean; the plain one where a value is 0."""
        mean = np.exp(self.of(np.log(values)))
        return mean if (mean > 0).all() else np.where(mean > 0, mean, self.of(values))

    def compact(self, ok: NDArray[np.bool_]) -> tuple[NDArray[np.int_], "Blend"]:
        """The rows that the populations which are `ok` use, and this blend among those alone."""
        used = np.unique(self.rows[ok])
        return used, Blend(np.searchsorted(used, self.rows).clip(max=len(used) - 1), self.weights)


@attrs.frozen(eq=False)
class Calendar:
    """Each series' first year and its length in years, and the `runs` that differ in date alone."""

    starts: NDArray[np.int_]
    lengths: NDArray[np.int_]
    runs: list[NDArray[np.int_]]

    @classmethod
    def of(cls, data: Data) -> "Calendar":
        """The calendar of `data`. A series without a date starts in year 0."""
        dates = data.label("year")
        texts = [""] * len(data) if dates is None else [str(date) for date in dates.tolist()]
        starts = np.array([first_year(text) or 0 for text in texts])
        runs = rows_alike(labels_without(data, "year").without("file"))
        ordered = [run[starts[run].argsort(kind="stable")] for run in runs]
        return cls(starts, np.array([years_in(text) for text in texts]), ordered)

    def gaps(self, run: NDArray[np.int_]) -> NDArray[np.int_]:
        """The years from each series of a run to the next."""
        return np.diff(self.starts[run])

    def within_five_years(self) -> tuple[NDArray[np.int_], NDArray[np.bool_]]:
        """For each series, its row and those of the next four years, or -1; and whether its run
        has series less than five years apart.
        """
        rows, crowded = np.full((len(self.starts), 5), -1), np.zeros(len(self.starts), dtype=bool)
        for run in self.runs:
            wanted = self.starts[run, None] + np.arange(5)
            found = run[np.searchsorted(self.starts[run], wanted).clip(max=len(run) - 1)]
            rows[run] = np.where(self.starts[found] == wanted, found, -1)
            crowded[run] = ((self.gaps(run) > 0) & (self.gaps(run) < 5)).any()
        rows[:, 0] = np.arange(len(rows))
        return rows, crowded

    def between(self, run: NDArray[np.int_], years: NDArray[np.int_]) -> Blend:
        """The series of a run on either side of each year. A period stands at its middle."""
        middles = self.starts[run] + (self.lengths[run] - 1) / 2
        place = np.interp(years, middles, np.arange(len(run)))
        rows = run[np.stack([np.floor(place), np.ceil(place)], axis=-1).astype(int)]
        return Blend(rows, np.stack([1 - place % 1, place % 1], axis=-1))

    def latest(self, run: NDArray[np.int_], years: NDArray[np.int_]) -> Blend:
        """The last series of a run to have begun by each year; before them all, the first."""
        place = (np.searchsorted(self.starts[run], years, side="right") - 1).clip(min=0)
        return Blend(run[place, None], np.ones((len(years), 1)))


def years_in(date: object) -> int:
    """The years that a `date` covers: five for both 2020-2024 and 2020-2025; one for a month."""
    apart = (last_year(date) or 0) - (first_year(date) or 0)
    return apart if apart and apart % 5 == 0 else apart + 1


def years_of(data: Data) -> list[int]:
    """The years in which the series of `data` start, in order."""
    dates = data.label("year")
    starts = map(first_year, () if dates is None else set(dates.tolist()))
    return sorted({year for year in starts if year is not None})


def evident_year(inputs: Mapping[str, Data], constant: Collection[str] = ()) -> int:
    """The start for a population without a year: the first period that all the `inputs` have.

    Those that are held `constant` have no say, unless all are.
    """
    for name, data in inputs.items():
        years = years_of(data)
        if (np.diff(years) == 1).any() or (name in constant and len(years) > 1):
            raise ProdemogError(
                f"The population has no year, and {data.source} runs from {years[0]} to "
                f"{years[-1]}. Say which it is with --start-year."
            )
    moving = [data for name, data in inputs.items() if name not in constant and years_of(data)]
    return max((min(years_of(data), default=0) for data in moving or inputs.values()), default=0)
