"""Fertility schedules and parities from a grid: one width of group, and rates per woman."""

from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog

from .._long.grid import Grid
from .._words.ages import Group
from .._words.texts import Caution, NoTableError
from .screening import blanked
from .units import Context, divided, fertility_rates

_MOST_CHILDREN = 20


@attrs.frozen
class _Schedules:
    """Rates by group, with the women behind them if they come from counts."""

    groups: list[Group]
    rates: prodemog.Array
    women: prodemog.Array | None

    def spread(self, repeats: Any, groups: list[Group], shares: Any = 1) -> "_Schedules":
        """Each group's rate, times a share, given to several groups."""
        women = None if self.women is None else np.repeat(self.women / repeats, repeats, axis=1)
        return _Schedules(groups, np.repeat(self.rates * shares, repeats, axis=1), women)


def of_women(grid: Grid, notes: list[str]) -> Grid:
    """Of a file by sex, the series that have births, and for each the women who had them."""
    sexes = grid.labels.get("sex", np.array([]))
    if "female" not in sexes:
        return grid
    fertile = np.asarray((grid.main > 0).any(axis=1))
    if grid.role == "births" and (fertile & (sexes != "female")).any():
        others = [column.tolist() for name, column in grid.labels.items() if name != "sex"]
        keys = list(zip(*others, strict=True)) or [()] * len(grid)
        women = {key: row for row, key in enumerate(keys) if sexes[row] == "female"}
        rows = np.array([women.get(key, -1) for key in keys])
        grid.fail(rows < 0, "there are no women to divide the births by")
        people = {role: own[rows] for role, own in grid.values.items() if role != "births"}
        grid = attrs.evolve(grid, values=grid.values | people)
        note = "Births of each sex are divided by the women"
        warning = f"{note}, so only those of both sexes together give the TFR."
        notes.append(Caution(f"{note}.", warning * bool(fertile[sexes == "male"].any())))
    barren = [sex for sex in set(sexes) if not fertile[sexes == sex].any()]
    if not barren or not fertile.any():
        return grid
    whose = " and ".join(sorted(map(str, barren)))
    notes.append(f"The rows for {whose} have no births, and are left out.")
    return grid.take(~np.isin(sexes, barren))


def fertility(grid: Grid, context: Context) -> dict[str, Any]:
    """The fields of Fertility."""
    grid = _without_empty_ends(grid, context)
    children = [group.stop <= 5 for group in grid.groups]
    if (grid.main[:, children] > 0).any():
        name = grid.names[grid.role]
        raise NoTableError(
            f"The figures in {name} are not 0 for children under 5, so they are not a mother's.",
            [("death rates", {"mx": name.strip("'")})] if grid.role == "rate" else [],
        )
    if "rate" in grid.values:
        rates, women = fertility_rates(grid, context), None
    else:
        rates, women = divided(grid, "Rates", context)
    grid.fail(
        rates > 1,
        lambda row, at: (
            f"the rate {rates[row, at]:g} at age {grid.groups[at]} is over one birth "
            "per woman a year"
        ),
    )
    schedules = _Schedules(grid.groups, _with_fringes(grid, rates, context), women)
    schedules = _with_even_ends(_with_even_middle(schedules, context), context)
    ages = np.array([group.start for group in schedules.groups])
    rates, women = schedules.rates, schedules.women
    if grid.reached.any() and len(ages) > 1:
        (ages, rates), women = _in_completed_years(ages, rates, grid.reached), None
        whose = f" for {grid.some(grid.reached)}" * (not grid.reached.all())
        moved = f"Ages reached during the year are moved back by half a year{whose}"
        context.notes.append(Caution(f"{moved}, to completed years; --age-definition overrides."))
    blanked(grid, rates, women)
    births = None if women is None else (rates * women).round(12)
    return {"ages": ages, "values": rates, "births": births, "exposures": women}


def _in_completed_years(
    ages: prodemog.Array, rates: prodemog.Array, reached: Any
) -> tuple[prodemog.Array, prodemog.Array]:
    """Half a year's worth of each group passes to the one before, which keeps the TFR."""
    width = ages[1] - ages[0]
    if np.nanmax(rates[reached, 0] / np.nansum(rates[reached], axis=1), initial=0) > 0.005:
        ages, rates = np.append(ages[0] - width, ages), np.pad(rates, ((0, 0), (1, 0)))
    moved = np.where(reached[:, None], rates[:, 1:] / (2 * width), 0)
    return ages, rates + np.pad(moved, ((0, 0), (0, 1))) - np.pad(moved, ((0, 0), (1, 0)))


def maternity(grid: Grid, context: Context) -> dict[str, Any]:
    """The fields of Maternity, with Lx per birth."""
    grid = _without_empty_ends(grid, context)
    lived, name = grid.values["Lx"], grid.names["Lx"]
    grid.fail(np.isnan(lived), lambda row, at: f"the Lx at age {grid.groups[at]} is missing")
    fields = fertility(grid, context)
    if lived.shape != fields["values"].shape or len(grid.groups) < 2:
        raise prodemog.ProdemogError("Rates beside Lx need age groups that are all of one width.")
    lived, width = np.where(grid.faulty[:, None], 0, lived), fields["ages"][1] - fields["ages"][0]
    # The last group may be open, and hold more years than its width.
    alive = float(lived[:, :-1].max()) / width
    radix = 10 ** max(np.ceil(np.log10(alive) - 1e-9), 0) if 0 < alive < np.inf else 1
    if width > 1 and 0.1 < alive / radix <= 1 / width:
        raise prodemog.ProdemogError(
            f"The figures in {name} look like survivors, not the years lived in {width:g}-year "
            "groups. Give Lx, which is about that many times as large."
        )
    if radix > 1:
        context.notes.append(f"Lx in {name} is divided by its radix, {radix:.0f}.")
    return fields | {"years_lived": lived / radix}


def parities(grid: Grid, context: Context) -> prodemog.Array:
    """Children ever born per woman, from their means or their totals."""
    values, name = grid.main, grid.names["parity"]
    if (per := context.stated(grid, "parity")) and per > 1:
        context.notes.append(f"Figures in {name} are read as per {per} women.")
        return values / per
    if np.nanmax(values) <= _MOST_CHILDREN:
        return values
    if "count" not in grid.values:
        raise prodemog.ProdemogError(
            f"The figures in {name} reach {np.nanmax(values):g}, too many children for one woman. "
            "Name the number of women with --column count=NAME, or give the unit with --per."
        )
    return divided(grid, "Mean parities", context)[0]


def _without_empty_ends(grid: Grid, context: Context) -> Grid:
    """Beside a life table, rates are left empty outside the ages of childbearing."""
    used = ~np.isnan(grid.main).all(axis=0)
    used |= (grid.ages >= 15) & (grid.ages < 50)
    if grid.role == "births":
        women = grid.values.get(grid.at_risk, grid.main)
        lacking = np.isnan(women).all(axis=0) & ((grid.ages < 15) | (grid.ages >= 45))
        if (lost := lacking & (grid.main > 0).any(axis=0)).any() and not lacking.all():
            groups = ", ".join(str(grid.groups[n]) for n in np.flatnonzero(lost)[:3])
            note = f"Births at ages {groups} have no women beside them, and are left out"
            context.notes.append(Caution(f"{note}.", f"{note} of the TFR."))
            used &= ~lacking
    kept = range(int(used.argmax()), len(used) - int(used[::-1].argmax()))
    if len(kept) < len(used):
        first, last = grid.groups[kept[0]], grid.groups[kept[-1]]
        context.notes.append(f"Only ages {first} to {last} have rates; the others are left out.")
    return grid.at(kept)


def _with_fringes(grid: Grid, rates: prodemog.Array, context: Context) -> prodemog.Array:
    """Many statistics give no rate under 15 or from 50, and leave those births out of the TFR."""
    ends = np.array([group.stop for group in grid.groups])
    fringe = (ends <= 15) | (grid.ages >= 50) | grid.above_open
    complete = np.asarray(~(np.isnan(rates) & ~fringe).any(axis=1) & ~fringe.all(axis=1))
    absent = np.isnan(rates) & fringe & complete[:, None]
    if not absent.any():
        return rates
    groups = [grid.groups[n] for n in np.flatnonzero(absent.any(axis=0))]
    whose = grid.some(np.asarray(absent.any(axis=1)))
    where = groups[0] if len(groups) == 1 else "some ages under 15 or from 50"
    context.notes.append(Caution(f"The rate at {where} is missing for {whose}, and is taken as 0."))
    return np.where(absent, 0, rates)


def _with_even_middle(old: _Schedules, context: Context) -> _Schedules:
    """Groups of several widths become five-year groups if they nest, and else single years."""
    starts = np.array([group.start for group in old.groups])
    steps = np.diff(starts)
    if len(set(steps[1:])) < 2 or (starts % 1).any():
        return old
    first, last = old.groups[0], old.groups[-1]
    if first.form == "under" or (first.start == 0 and first.end > 10):
        starts[0] = (first.end - 1) // 5 * 5
    edges = np.append(starts, last.end or (last.start // 5 + 1) * 5).astype(int)
    singles = old.spread(np.diff(edges), [Group("single", a) for a in range(edges[0], edges[-1])])
    low, high = edges[:-1], edges[1:]
    nests = (low // 5 == (high - 1) // 5) | ((low % 5 == 0) & (high % 5 == 0))
    if not nests.all() or np.median(steps) == 1:
        context.notes.append("The age groups differ in width, so each gives its rate to its years.")
        return singles
    ages = np.arange(edges[0], edges[-1])
    cuts = np.flatnonzero((ages % 5 == 0) | (ages == ages[0]))
    groups = [Group("range", a, a + 5) for a in (ages[cuts] // 5 * 5).tolist()]
    how = "width" if singles.women is None else "their counts"
    context.notes.append(f"Age groups of other widths are made into five-year groups, by {how}.")
    if singles.women is None:
        return _Schedules(groups, np.add.reduceat(singles.rates, cuts, axis=1) / 5, None)
    births = np.where(singles.women == 0, 0, singles.rates * singles.women)
    births, women = (np.add.reduceat(each, cuts, axis=1) for each in (births, singles.women))
    covered = np.diff(cuts, append=len(ages)) / 5
    return _Schedules(groups, births / women * covered, women / covered)


def _with_even_ends(old: _Schedules, context: Context) -> _Schedules:
    """The schedules with a first or last group of another width made like the rest."""
    ages = [group.start for group in old.groups]
    if len(ages) < 3:
        return old
    first, last = old.groups[0], old.groups[-1]
    width = ages[2] - ages[1]
    spans = [width, width]
    if first.form == "range" and not (first.start == 0 and first.end > 10):
        spans[0] = first.end - first.start
    if last.form == "range":
        spans[1] = last.end - last.start
    elif last.form == "open":
        # Eurostat's 50+ is a rate for five years of age, like the 10-14 at its other end.
        spans[1] = max(spans)
    counts = [int(span // width) if span % width == 0 else 1 for span in spans]
    starts = [ages[1] - width, ages[-1]]
    done = []
    for group, span, count, start in zip((first, last), spans, counts, starts, strict=True):
        if count > 1:
            done.append(f"{group} gives its rate to {span:g} years of age")
        elif span != width or group.form in ("under", "open") or group.start == 0 < start:
            taken = Group("range" if width > 1 else "single", start, start + width)
            done.append(f"'{group}' counts as age {taken}")
    if not done:
        return old
    context.notes.append(f"At the ends of the ages, {' and '.join(done)}.")
    repeats = np.array([counts[0], *[1] * (len(ages) - 2), counts[1]])
    shares = np.array([spans[0], *[width] * (len(ages) - 2), spans[1]]) / width / repeats
    before = ages[1] - width * np.arange(counts[0], 0, -1)
    after = ages[-1] + width * np.arange(counts[1])
    groups = [Group("single", age) for age in (*before, *ages[1:-1], *after)]
    new = old.spread(repeats, groups, shares)
    women = None if new.women is None else new.women / np.repeat(shares, repeats)
    return attrs.evolve(new, women=women)
