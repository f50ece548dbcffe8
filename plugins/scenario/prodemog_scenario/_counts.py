"""Rates from births and deaths that come alone, to be divided by each region's population."""

from typing import Any

import attrs
import numpy as np

from prodemog_core import (
    Array,
    Data,
    Fertility,
    Field,
    Input,
    LifeTable,
    Population,
    Problems,
    ProdemogError,
    Table,
    Tabulation,
    match_series,
)
from prodemog_projection import by_single_year, labels_without, rows_alike, years_in

# No population has so many deaths in a year for each of its people.
_MOST_DEATHS = 0.15
_UNITS = "check that the counts are one year's, and in the population's unit"


class BirthCounts(Tabulation):
    """Births by the mother's age. A table with an `exposure` is refused: it has its own rates."""

    kind = "births by age of mother"

    births = Field("Births", "births")
    exposure = Field("Women", "people", names=["population", "women"], required=False)


class DeathCounts(Tabulation):
    """Deaths by age. A table with an `exposure` is refused: it has its own rates."""

    kind = "deaths by age"

    deaths = Field("Deaths", "deaths")
    exposure = Field("Exposure to risk", "person-years", names=["population"], required=False)


# Without a flag these would take any table that has such a column, beside its exposures too.
COUNTS = (
    Input(
        "births", BirthCounts, "A year's births by the mother's age, in place of fertility rates.",
        required=False, flag_only=True, takes_missing=True,
    ),
    Input(
        "deaths", DeathCounts, "A year's deaths by age and sex, in place of death rates.",
        required=False, flag_only=True, takes_missing=True,
    ),
)  # fmt: skip


def as_rates(given: Data, population: Population) -> tuple[Any, list[str]]:
    """Births or deaths over the population, with notes; any other data as they are, with none.

    The warnings come beside them.
    """
    if isinstance(given, BirthCounts):
        return _fertility_of(given, population)
    if isinstance(given, DeathCounts):
        return _mortality_of(given, population)
    return attrs.evolve(given, notes=()), []


@attrs.frozen(eq=False)
class _Paired:
    """Each population series with its yearly events, and its people by single year of age."""

    labels: Table
    events: Array
    people: Array
    open_age: int
    problems: Problems
    notes: list[str]
    warnings: list[str]


def _paired(counts: BirthCounts | DeathCounts, population: Population) -> _Paired:
    found = match_series(population.labels, counts, "latest")
    problems = Problems(population.labels, found.problems)
    shared = np.bincount(found.rows[problems.ok], minlength=len(counts))[found.rows] > 1
    problems.add(
        shared,
        f"the same {counts.kind} in {counts.source} would serve several populations; label them "
        "as the population is labelled, or give rates",
    )
    problems.add(population.problems().astype(bool), population.problems())
    problems.need_one()
    dates = counts.label("year")
    lengths = np.array([1 if dates is None else years_in(dates[row]) for row in found.rows])
    used = [] if dates is None else dict.fromkeys(dates[found.rows[problems.ok]].tolist())
    when = f" of {', '.join(map(str, used))}" if used else ""
    mean = ", as a yearly mean," if (lengths > 1).any() else ""
    what = "births" if isinstance(counts, BirthCounts) else "deaths"
    note = f"The {what}{when}{mean} are divided by the starting population."
    open_age = int(population.ages[population.lengths - 1][problems.ok].min())
    people = np.nan_to_num(by_single_year(population).values)
    # Without a year, the rates hold in every period.
    labels = labels_without(population, "year")
    events = np.nan_to_num(counts.values[found.rows]) / lengths[:, None]
    return _Paired(labels, events, people, open_age, problems, [note], list(found.warnings))


def _check(counts: BirthCounts | DeathCounts) -> None:
    if "exposure" in counts.columns:
        flag = "--fertility" if isinstance(counts, BirthCounts) else "--mortality"
        raise ProdemogError(
            f"{counts.source} has its own exposures beside the {counts.kind}. Give it as {flag} "
            "FILE, or take that column out."
        )
    if (counts.starts % 1 != 0).any() or (counts.ends[:-1] != counts.starts[1:]).any():
        raise ProdemogError(
            f"The {counts.kind} in {counts.source} must be in groups of whole years that follow "
            "one another. Give the missing ages, with 0 where there were none."
        )


def _of_sexes(population: Population, *sexes: str) -> Population:
    own = population.label("sex")
    if own is None or not np.isin(own, sexes).any():
        return population
    return population.take(np.isin(own, sexes))


def _all_births(births: BirthCounts) -> tuple[BirthCounts, list[str]]:
    """The births without a label for sex, which beside a count of births is the child's."""
    if (sexes := births.label("sex")) is None:
        return births, []
    labels = labels_without(births, "sex")
    rows = np.flatnonzero(sexes == "both" if "both" in sexes.tolist() else np.ones(len(births)))
    groups = [rows[alike] for alike in rows_alike(labels.take(rows))]
    sums = np.array([births.values[group].sum(axis=0) for group in groups])
    firsts = [group[0] for group in groups]
    together = attrs.evolve(
        births.take(firsts), values=sums, columns={"births": sums}, labels=labels.take(firsts)
    )
    return together, ["Births of both sexes are added."] * (len(groups) < len(rows))


def _fertility_of(given: BirthCounts, population: Population) -> tuple[Fertility, list[str]]:
    _check(given)
    births, notes = _all_births(given)
    pairs = _paired(births, _of_sexes(population, "female"))
    starts, ends = births.starts.astype(int), births.ends.copy()
    widths = np.diff(starts)
    # The groups at the ends may be open, as "under 15" and "50 and over" are.
    usual = 5 if widths.size and np.median(widths) > 1 else 1
    if np.isinf(ends[-1]):
        ends[-1] = starts[-1] + usual
    if starts[0] == 0:
        starts[0] = max(int(ends[0]) - usual, 0)
    if ends[-1] > pairs.open_age:
        raise ProdemogError(
            f"{given.source} has births up to age {ends[-1] - 1:g}, but {population.source} has "
            f"an open group from {pairs.open_age}. Give the women in closed groups to that age."
        )
    widths = (ends - starts).astype(int)
    women = np.add.reduceat(pairs.people[:, : int(ends[-1])], starts, axis=1)
    pairs.problems.add(
        (pairs.events > women).any(axis=1),
        f"{given.source} has more births than there are women of that age; {_UNITS}",
    )
    pairs.problems.need_one()
    rates = pairs.problems.blank(pairs.events / np.where(women > 0, women, np.inf))
    if (widths != widths[0]).any() or len(widths) == 1:
        starts, rates = np.arange(starts[0], ends[-1], dtype=int), rates.repeat(widths, axis=1)
        notes.append("The births' age groups are uneven, so each rate holds throughout its group.")
    return Fertility(
        ages=starts,
        values=rates,
        labels=pairs.labels.without("sex"),
        origins=given.origins,
        faults=pairs.problems.reasons,
        notes=(*notes, *pairs.notes),
    ), pairs.warnings


def _mortality_of(deaths: DeathCounts, population: Population) -> tuple[LifeTable, list[str]]:
    """The life tables of these `deaths` over a `population`."""
    _check(deaths)
    population, sexes = _of_sexes(population, "female", "male"), deaths.label("sex")
    if population.label("sex") is not None and sexes is None:
        raise ProdemogError(
            f"The deaths in {deaths.source} must be given by sex, as the population is."
        )
    pairs = _paired(deaths, population)
    starts = deaths.starts[deaths.starts <= pairs.open_age].astype(int)
    if deaths.starts[0] != 0 or len(starts) < 4:
        raise ProdemogError(
            f"A life table needs deaths from age 0 in four groups or more, but {deaths.source} "
            f"has {len(starts)} from age {deaths.starts[0]:g}. Write 0 where there were none."
        )
    events = np.add.reduceat(pairs.events, np.arange(len(starts)), axis=1)
    people = np.add.reduceat(pairs.people, starts, axis=1)
    problems, notes = pairs.problems, pairs.notes
    problems.add(events.sum(axis=1) == 0, f"{deaths.source} has no deaths; give death rates")
    problems.add(
        events.sum(axis=1) > _MOST_DEATHS * people.sum(axis=1),
        f"{deaths.source} has too many deaths for the population; {_UNITS}",
    )
    if np.isfinite(deaths.ends[-1]):
        notes.append(f"The deaths' last age group is taken as open: {deaths.starts[-1]:g}+.")
        if deaths.ends[-1] <= pairs.open_age:
            problems.add(
                events[:, -1] * people[:, -2] < events[:, -2] * people[:, -1],
                f"the deaths in {deaths.source} seem to stop at age {deaths.ends[-1] - 1:g}, "
                "before the population does; add the older ages, or mark the last group as open",
            )
    problems.need_one()
    # Where nobody was counted, the deaths stand in, so that a table can be made and smoothed.
    people = np.where(people > 0, people, np.maximum(events, 1e-9))
    return LifeTable.from_deaths(
        starts,
        problems.blank(events),
        problems.blank(people),
        labels=pairs.labels,
        origins=deaths.origins,
        faults=problems.reasons,
        notes=tuple(notes),
    ), pairs.warnings
