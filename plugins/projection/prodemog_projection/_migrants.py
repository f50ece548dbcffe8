"""Net migrants for each population, period, sex and age: as given, or spread from a total."""

from typing import Literal

import attrs
import numpy as np

from prodemog_core import Array, Migration, ProdemogError, regrouped

from ._dating import Calendar
from ._kinds import MigrationShares, MigrationTotals
from ._labels import labels_without
from ._schedule import Schedule
from ._start import Start

Unit = Literal["year", "five-years"]


def migrants_by_age(schedule: Schedule, migration: Migration, unit: Unit | None = None) -> Array:
    """The net migrants in each period of a `schedule`: population × period × sex × age group.

    Each series of `migration` covers the `unit`, or else the years that its date shows.
    """
    calendar, step = Calendar.of(migration), schedule.step
    spans = np.full(len(migration), {None: step, "year": 1, "five-years": 5}[unit])
    if unit is None:
        for run in calendar.runs:
            if len(run) > 1 and (calendar.gaps(run) <= 5).all():
                spans[run] = 5 if (calendar.gaps(run) == 5).all() else 1
        spans = np.where(calendar.lengths > 1, calendar.lengths, spans)
    if step == 1 and (spans > 1).any() and (year := migration.label_name("year")):
        # Dated as periods, the totals are shared out within them and not interpolated.
        dates = [f"{at}-{at + n - 1}" for at, n in zip(calendar.starts, spans, strict=True)]
        as_periods = migration.labels.without(year).beside(year=dates)
        migration = attrs.evolve(migration, labels=as_periods)
    blend = schedule.blend(migration, "migration", by_sex=True)
    yearly = _on_ages(schedule, migration, blend.of(migration.values / spans[:, None]))
    used = sorted(set(spans[blend.rows[schedule.problems.ok]].ravel().tolist()))
    covered = " or ".join("one year" if span == 1 else f"{span} years" for span in used)
    undated = ", and hold in every period" * (migration.label("year") is None)
    schedule.notes.append(
        f"The net migrants in {migration.source} are taken as totals over {covered}{undated}: "
        f"{in_words(schedule, yearly.sum(axis=(2, 3)))}."
    )
    return step * yearly


def in_words(schedule: Schedule, totals: Array) -> str:
    """Yearly `totals` (population × period) of a `schedule`, as "2,000 net migrants a year"."""
    shown = totals[schedule.problems.ok]
    ends = (shown.min(), shown.max())
    texts = dict.fromkeys(f"{end:,.0f}" if abs(end) >= 100 else f"{end + 0:.3g}" for end in ends)
    who = "female " * (len(schedule.start.sexes) == 1)
    where = " in each population" * (len(shown) > 1)
    return f"{' to '.join(texts)} net {who}migrants a year{where}"


def _on_ages(schedule: Schedule, data: Migration, values: Array) -> Array:
    """Values on the ages of `data`, put on those of the populations."""
    widths, step = np.diff(data.ages), schedule.step
    regrouped(data.take([0]), 5)  # It refuses groups that are neither of one year nor of five.
    if (widths < step).any():
        schedule.notes.append("The net migrants are summed into five-year groups.")
    if (widths > step).any():
        schedule.notes.append("The net migrants of each age group are spread evenly over its ages.")
    last = 5 if widths.size and widths[-1] > 1 else 1
    years = np.append(widths, last).astype(int)
    single = (values / years).repeat(years, axis=-1)
    return _gathered(schedule.start, int(data.ages[0]), single)


def _gathered(start: Start, first_age: int, single: Array) -> Array:
    """Values by single age (population × period × sex × age), in each population's groups."""
    ages = first_age + np.arange(single.shape[-1])
    groups = np.minimum(ages, start.open_ages[:, None]) // start.step
    into = groups[:, None, :, None] == np.arange(len(start.ages))
    return np.asarray(single @ into.astype(float))


def yearly_totals(schedule: Schedule, totals: MigrationTotals) -> Array:
    """The net migrants a year, as each period's mean: linear between the years given, then flat."""
    if (sexes := totals.label("sex")) is not None and set(sexes.tolist()) != {"both"}:
        raise ProdemogError(f"{totals.source} is by sex. Give one total for each year.")
    years = schedule.years[:, :-1, None] + np.arange(schedule.step)
    points = zip(years, schedule.points(totals, "migrants"), strict=True)
    return np.array([np.interp(own, *given).mean(axis=1) for own, given in points])


def pattern_of(schedule: Schedule, pattern: Migration | MigrationShares) -> Array:
    """A `pattern` by age, and by sex if it has any, in each period of a `schedule`."""
    ages = pattern.starts if isinstance(pattern, MigrationShares) else pattern.ages
    given = Migration(
        ages=ages, values=pattern.values, labels=pattern.labels, origins=pattern.origins
    )
    sexes = given.label("sex")
    by_sex = sexes is not None and len(set(sexes.tolist())) > 1
    if not by_sex:
        given = attrs.evolve(given, labels=labels_without(given, "sex"))
        schedule.notes.append("The migration pattern is not by sex, and serves each sex alike.")
    if (year := given.label_name("year")) and len(set(given.labels[year].tolist())) == 1:
        given = attrs.evolve(given, labels=given.labels.without(year))
    values = schedule.blend(given, "migration", by_sex=by_sex).of(given.values)
    if not by_sex:
        values = values.repeat(schedule.shape[2], axis=2) / schedule.shape[2]
    return _on_ages(schedule, given, values)


def spread_migrants(start: Start, totals: Array, pattern: Array | None = None) -> Array:
    """`totals` (population × period) by sex and age of the `start`, in proportion to a `pattern`.

    The default is Rogers and Castro's. A pattern with both signs may sum to nearly 0, so it is
    kept as it is, and the default spreads what it lacks of the total.
    """
    x = np.arange(max(start.ages[-1], 100) + 1) + 0.5
    curve = 0.02 * np.exp(-0.1 * x) + 0.06 * np.exp(-0.1 * (x - 20) - np.exp(-0.4 * (x - 20)))
    shares = np.tile(curve / curve.sum() / len(start.sexes), (1, 1, len(start.sexes), 1))
    default, totals = _gathered(start, 0, shares), totals[..., None, None]
    if pattern is None:
        return np.asarray(totals * default)
    own = pattern.sum(axis=(2, 3), keepdims=True)
    scaled = (own != 0) & (np.abs(pattern).sum(axis=(2, 3), keepdims=True) <= abs(own) * (1 + 1e-9))
    shares = np.where(scaled, pattern / np.where(scaled, own, 1), default)
    return np.asarray(np.where(scaled, 0, pattern - own * default) + totals * shares)
