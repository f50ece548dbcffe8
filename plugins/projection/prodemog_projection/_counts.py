"""Rates from births and deaths that come without their exposure, and from few deaths."""

import attrs
import numpy as np

from prodemog_core import (
    Array,
    Fertility,
    LifeTable,
    Population,
    Problems,
    ProdemogError,
    Table,
    match_series,
)
from prodemog_smoothing import smooth_rates

from ._dating import Calendar
from ._kinds import BirthCounts, DeathCounts
from ._start import Start, by_single_year, populations_in, start_of
from ._survival import Mortality, oldest_age

# No population has so many deaths in a year for each of its people.
_MOST_DEATHS = 0.15
_UNITS = "check that the counts are one year's, and in the population's unit"


def prepared(
    population: Population,
    fertility: Fertility | BirthCounts,
    mortality: Mortality | DeathCounts,
    step: int,
) -> tuple[Start, Fertility, Mortality]:
    """The start of a projection in steps of `step` years, and its `fertility` and `mortality`.

    Births and deaths become rates, over the `population`.
    """
    populations_in(population)  # It refuses several years, before their counts are looked for.
    notes: list[str] = []
    if isinstance(fertility, BirthCounts):
        fertility = _fertility_of(fertility, population)
        notes += fertility.notes
    if isinstance(mortality, DeathCounts):
        mortality = _mortality_of(mortality, population)
        notes += mortality.notes
    start = start_of(population, oldest_age(mortality, step), step)
    return attrs.evolve(start, notes=start.notes + notes), fertility, mortality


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
    lengths, dates = Calendar.of(counts).lengths[found.rows], counts.label("year")
    used = [] if dates is None else dict.fromkeys(dates[found.rows[problems.ok]].tolist())
    when = f" of {', '.join(map(str, used))}" * bool(used) + ", as a yearly mean," * bool(
        (lengths > 1).any()
    )
    note = f"The {next(iter(counts.fields))}{when} are divided by the starting population."
    open_age = int(population.ages[population.lengths - 1][problems.ok].min())
    people = np.nan_to_num(by_single_year(population).values)
    # Without a year, the rates hold in every period.
    labels = population.labels.without(population.label_name("year") or "year")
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
    labels = births.labels.without("sex")
    rows = np.flatnonzero(sexes == "both" if "both" in sexes.tolist() else np.ones(len(births)))
    groups = [run["_row"] for _, run in labels.take(rows).beside(_row=rows).groups()]
    sums = np.array([births.values[group].sum(axis=0) for group in groups])
    firsts = [group[0] for group in groups]
    together = attrs.evolve(
        births.take(firsts), values=sums, columns={"births": sums}, labels=labels.take(firsts)
    )
    return together, ["Births of both sexes are added."] * (len(groups) < len(rows))


def _fertility_of(given: BirthCounts, population: Population) -> Fertility:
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
        notes=(*notes, *pairs.notes, *pairs.warnings),
    )


def _mortality_of(deaths: DeathCounts, population: Population) -> LifeTable:
    """The life tables of these `deaths` over a `population`, smoothed where an age has none."""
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
    problems, notes = pairs.problems, [*pairs.notes, *pairs.warnings]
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
    rates, smoothing = _without_gaps(starts, problems.blank(events), problems.blank(people))
    return LifeTable.from_mx(
        starts,
        rates,
        labels=pairs.labels,
        origins=deaths.origins,
        faults=problems.reasons,
        notes=(*notes, *smoothing),
    )


def smoothed(tables: LifeTable) -> tuple[LifeTable, list[str]]:
    """The tables with no age that is free of deaths, where their counts allow it; and notes."""
    if tables.deaths is None or tables.exposures is None or len(tables.ages) < 4:
        return tables, []
    counted = np.nansum(tables.deaths, axis=1) > 0
    if not (sparse := counted & (tables.deaths == 0).any(axis=1)).any():
        return tables, []
    counts = (np.nan_to_num(each[sparse]) for each in (tables.deaths, tables.exposures))
    mx, ax = tables.mx.copy(), tables.ax.copy()
    mx[sparse], notes = _without_gaps(tables.ages, *counts)
    ax[sparse] = np.nan
    return LifeTable.from_mx(tables.ages, mx, given_ax=ax, labels=tables.labels), notes


def _without_gaps(ages: Array, deaths: Array, exposures: Array) -> tuple[Array, list[str]]:
    """Death rates in the groups from these ages: by PCLM, for a series with an empty group."""
    rates, empty = deaths / exposures, (deaths == 0) | (exposures == 0)
    if not (sparse := empty.any(axis=1)).any():
        return rates, []
    single = smooth_rates(ages, deaths[sparse], exposures[sparse])[1]
    # A group's rate is that of a stationary population within it.
    alive = np.exp(single / 2 - single.cumsum(axis=1)) + 1e-300
    starts = ages.astype(int)
    sums = np.add.reduceat([single * alive, alive], starts, axis=2)
    rates[sparse] = sums[0] / sums[1]
    return rates, [
        f"{empty.sum():,} of {empty[sparse].size:,} age groups have no death or nobody exposed, "
        "so the death rates are smoothed by PCLM."
    ]
