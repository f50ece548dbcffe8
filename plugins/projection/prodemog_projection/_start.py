"""The populations to project: the sexes of each brought together, on the ages of a step."""

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Population, ProdemogError, Table, match_series, regrouped
from prodemog_smoothing import split_counts

from ._labels import labels_without, rows_alike
from ._survival import Mortality, oldest_ages


@attrs.frozen(eq=False)
class Start:
    """Each population's labels, year, open age, and people by sex and age."""

    step: int
    labels: Table
    years: NDArray[np.int_] | None
    sexes: tuple[str, ...]
    ages: NDArray[np.int_]
    open_ages: NDArray[np.int_]
    people: Array
    problems: Array
    notes: list[str]
    warnings: list[str]

    @property
    def is_open(self) -> NDArray[np.bool_]:
        """A mask of each population's open group."""
        return np.asarray(self.ages == self.open_ages[:, None])

    def take(self, rows: NDArray[np.int_]) -> "Start":
        """The populations at these `rows`, on the same ages."""
        return attrs.evolve(
            self,
            labels=self.labels.take(rows),
            years=None if self.years is None else self.years[rows],
            open_ages=self.open_ages[rows],
            people=self.people[rows],
            problems=self.problems[rows],
        )


def start_of(population: Population, mortality: Mortality, step: int) -> Start:
    """The starting `population` in groups of `step` years, ending where the `mortality` does."""
    _need_all_ages(population)
    sexes, notes, warnings = _sexes(population)
    labels, years = _populations(population)
    wanted = (labels if years is None else labels.beside(year=years)).expand(sex=sexes)
    found = match_series(wanted, population, "start")
    rows = found.rows.reshape(len(labels), len(sexes))
    ends = population.ages[population.lengths - 1][rows].min(axis=1) // step * step
    oldest = oldest_ages(labels, mortality, step)
    open_ages = np.minimum(ends, oldest).astype(int)
    counted = population.take(rows.ravel())
    if step == 1 and (np.diff(population.ages) > 1).any():
        notes.append("The population is split into single years by a monotone spline.")
        counted = by_single_year(counted)
    ages, people = regrouped(counted, step, np.repeat(open_ages, len(sexes)))
    if (np.diff(population.ages) < step).any():
        notes.append("The population is summed into five-year groups.")
    for age in np.unique(oldest[ends > oldest]):
        whose = "" if (oldest == age).all() else " of some populations"
        notes.append(f"The mortality data{whose} end at age {age}, so the open group is {age}+.")
    if not population.open_ended.all():
        notes.append("The population's last age group is taken as open.")
    people, problems = people.reshape(*rows.shape, -1), first_problems(found.problems, len(labels))
    start = Start(step, labels, years, sexes, ages, open_ages, people, problems, notes, warnings)
    problems[~problems.astype(bool) & (open_ages == 0)] = "the people are not given by age"
    problems[~problems.astype(bool) & ~people.any(axis=(1, 2))] = "nobody is counted at the start"
    return start


def _need_all_ages(population: Population) -> None:
    if population.ages[0] != 0:
        raise ProdemogError(
            f"A projection needs all ages, but {population.source} starts at "
            f"{population.ages[0]:g}."
        )


def by_single_year(population: Population) -> Population:
    """The same `population` by single year of age, up to each series' last group."""
    _need_all_ages(population)
    if (np.diff(population.ages) == 1).all():
        return population
    ages = np.arange(population.ages[-1] + 1)
    people = np.full((len(population), len(ages)), np.nan)
    for rows, block in population.blocks():
        counts = np.nan_to_num(block.values)
        single = split_counts(block.ages, counts)[1] if len(block.ages) > 1 else counts
        people[rows, : single.shape[1]] = single.clip(min=0)
    return attrs.evolve(population, ages=ages, values=people)


def first_problems(problems: Array, count: int) -> Array:
    """The first problem of each of `count` populations, whose entries follow one another."""
    grouped = problems.reshape(count, -1)
    return np.asarray(grouped[np.arange(count), grouped.astype(bool).argmax(axis=1)])


def _sexes(population: Population) -> tuple[tuple[str, ...], list[str], list[str]]:
    """The sexes to project, with notes and warnings."""
    alone = ["Females alone are projected, so births count girls only."]
    if (labels := population.label("sex")) is None:
        return ("female",), alone, [f"{population.source} names no sex, and is taken as female."]
    present = list(dict.fromkeys(labels.tolist()))
    if "female" not in present:
        raise ProdemogError(
            f"A projection needs the females, who bear the children, but {population.source} has "
            f"only sex {' and '.join(map(str, present))}. Give females, or females and males."
        )
    sexes = ("female", "male") if "male" in present else ("female",)
    others = [f"The series of sex '{sex}' are left out." for sex in present if sex not in sexes]
    return sexes, others + ([] if "male" in present else alone), []


def _populations(population: Population) -> tuple[Table, NDArray[np.int_] | None]:
    """The labels that tell populations apart, and the year of each."""
    dates = population.label("year")
    common = labels_without(population, "year", "sex").without("file")
    groups = rows_alike(common)
    firsts = [rows[0] for rows in groups]
    labels = common.take(firsts)
    if dates is None:
        return labels, None
    for name, rows in zip(labels, groups, strict=True):
        if len(own := list(dict.fromkeys(dates[rows].tolist()))) > 1:
            whose = "".join(f" for {column} {value}" for column, value in list(name.items())[:1])
            dated = [date for date in own if date is not None]
            span = f"from {dated[0]} to {dated[-1]}" if len(dated) > 1 else f"for {dated[0]}"
            raise ProdemogError(
                f"{population.source} has {len(own)} populations{whose}, {span}"
                f"{' and without a year' * (None in own)}. Choose the one to start from, as in "
                f"--year {dated[0]}."
            )
    years = [prodemog.first_year(date) for date in dates[firsts]]
    if None in years:
        raise ProdemogError(
            f"The year '{dates[firsts][years.index(None)]}' in {population.source} is not a year "
            "of four digits."
        )
    return labels, np.array(years)
