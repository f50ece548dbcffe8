"""A run of period schedules: each one's year, and which belong together."""

from collections.abc import Collection
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Fertility, ProdemogError

Rows = NDArray[np.intp]


@attrs.frozen(eq=False)
class Periods:
    """Schedules with the `name` of their label for time, and the first of each one's `years`."""

    rates: Fertility
    name: str
    years: Rows

    @classmethod
    def of(cls, rates: Fertility) -> "Periods":
        name = rates.label_name("year")
        if name is None or name.lower() == "cohort":
            undated = "has no years; name their column with --column year=NAME"
            has = "is by cohort" if name else undated
            raise ProdemogError(
                f"This needs the rates of a run of calendar years, but {rates.source} {has}."
            )
        dates = rates.labels[name].tolist()
        starts = {date: prodemog.first_year(date) for date in set(dates)}
        years = [starts[date] for date in dates]
        if None in years:
            raise ProdemogError(f"In {rates.source}, '{dates[years.index(None)]}' is no year.")
        return cls(rates, name, np.array(years))

    def groups(self, apart_from: Collection[str]) -> Rows:
        """A number for each series, alike where they share all other labels, in order of coming."""
        labels, numbers = self.rates.labels.without(*apart_from, "file"), dict[Any, int]()
        columns = [labels[name].tolist() for name in labels.columns]
        keys = zip(*columns, strict=True) if columns else [()] * len(labels)
        return np.array([numbers.setdefault(key, len(numbers)) for key in keys])

    def runs(self) -> list[tuple[dict[str, Any], Rows]]:
        """Each population's schedules over time."""
        groups, labels = self.groups([self.name]), self.rates.labels.without(self.name, "file")
        in_time = np.split(np.lexsort((self.years, groups)), np.bincount(groups).cumsum()[:-1])
        runs = list(zip(labels.take([rows[0] for rows in in_time]), in_time, strict=True))
        for _, rows in runs:
            for row in rows[1:][np.diff(self.years[rows]) == 0][:1]:
                raise ProdemogError(
                    f"In {self.rates.source}, two schedules start in the same year as "
                    f"{self.rates.name(row)}. Give one for each year."
                )
        return runs
