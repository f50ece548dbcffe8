"""Censuses and registered deaths by age, and their five-year groups."""

from collections.abc import Iterable
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Field, LifeTable, Problems, ProdemogError, Tabulation
from prodemog_model_tables import fail_at

Mask = NDArray[np.bool_]
_DEATHS = ("registered_deaths", "reported_deaths", "number_of_deaths")
_CENSUS = ("population", "pop", "mid_year_population", "census_population")
_FIRST = ("pop1", "population1", "census1", "n1")
_SECOND = ("pop2", "population2", "census2", "n2")


class TwoCensuses(Tabulation):
    """One population, counted twice."""

    kind = "counts of two censuses"

    count1 = Field("Population at the first census", "people", names=_FIRST)
    count2 = Field("Population at the second census", "people", names=_SECOND)


class CensusWithDeaths(Tabulation):
    """The file of `assess deaths`, where a census is wanted: it must not pass for a life table."""

    kind = "census counts beside deaths"

    count = Field("Population", "people", names=_CENSUS)
    deaths = Field("Registered deaths", "deaths", names=_DEATHS)


class RegisteredDeaths(Tabulation):
    """Deaths beside one census or two."""

    kind = "deaths beside census counts"

    deaths = Field("Registered deaths", "deaths", names=_DEATHS)
    count = Field("Population", "people", names=(*_CENSUS, "exposure"), required=False)
    count1 = Field("Population at the first census", "people", names=_FIRST, required=False)
    count2 = Field("Population at the second census", "people", names=_SECOND, required=False)
    migrants = Field(
        "Net migrants", "people", names=("net_migrants", "migration"), required=False, signed=True
    )


@attrs.frozen(eq=False)
class Grouped:
    """`columns` on the `ages` 0, 5, 10 ... Each series' `last` group is open, and 0 follows it.

    In a `ragged` series the columns end at different ages, of which the lowest is taken as open.
    """

    ages: NDArray[np.int_]
    last: NDArray[np.int_]
    columns: dict[str, Array]
    problems: Problems
    ragged: Mask

    @classmethod
    def of(cls, data: Tabulation, names: Iterable[str], open_age: int | None = None) -> Self:
        """The columns named, summed. A series with a gap in one of them has a problem."""
        ages = np.arange(0, int(min(data.starts[-1], open_age or np.inf)) + 1, 5)
        if (absent := ages[~np.isin(ages, data.starts)]).size:
            raise ProdemogError(
                f"No age group in {data.source} starts at {absent[0]}. Give five-year groups or "
                "single years, from age 0 to an open group."
            )
        given = {name: data.columns[name] for name in names}
        lasts = {n: np.where(np.isnan(v), 0, data.starts).max(axis=1) for n, v in given.items()}
        problems = Problems(data.labels)
        for name, values in given.items():
            missing, inside = np.isnan(values), data.starts <= lasts[name][:, None]
            fail_at(problems, missing & inside, data.starts, f"'{name}' is missing at age {{}}")
        # Censuses often have different open ages. Above the lowest, only their sums compare.
        ends = np.min(list(lasts.values()), axis=0)
        firsts = np.searchsorted(data.starts, ages)
        sums = {name: np.add.reduceat(np.nan_to_num(v), firsts, 1) for name, v in given.items()}
        last = np.minimum(ends // 5, len(ages) - 1).astype(int)
        beyond = ages > ages[last, None]
        for values in sums.values():
            values[np.arange(len(last)), last] += np.where(beyond, values, 0).sum(axis=1)
            values[beyond] = 0
        ragged = ends < np.max(list(lasts.values()), axis=0)
        return cls(ages, last, sums, problems, ragged)

    @property
    def open_ages(self) -> NDArray[np.int_]:
        """Where each series' open group starts."""
        return self.ages[self.last]

    @property
    def closed(self) -> Mask:
        """A series × ages mask of the closed groups."""
        return np.asarray(self.ages < self.open_ages[:, None])

    @property
    def own(self) -> Mask:
        """A series × ages mask of the closed groups and the open one."""
        return np.asarray(self.ages <= self.open_ages[:, None])


def within(ages: Any, limits: tuple[int, int], flag: str) -> Mask:
    """A mask of the ages in an option's inclusive range."""
    if limits[0] > limits[1]:
        raise ProdemogError(f"{flag} takes the younger age first, as in {limits[1]}:{limits[0]}.")
    return np.asarray((ages >= limits[0]) & (ages <= limits[1]))


def by_five_years(tables: LifeTable, oldest: float) -> LifeTable:
    """The tables on 0, 5, 10 ..., open at their own last age or at `oldest`."""
    tables.need_birth("The check of a census")
    # Without its counts a table is regrouped by its own Lx, and keeps the deaths of infancy early.
    uncounted = attrs.evolve(tables, deaths=None, exposures=None)
    return uncounted.at_ages(np.arange(0, min(tables.ages[-1], max(oldest, 5)) + 1, 5))
