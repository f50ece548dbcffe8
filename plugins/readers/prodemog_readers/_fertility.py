"""Fertility schedules and parities from a grid: one width of group, and rates per woman."""

from typing import Any

import numpy as np

import prodemog_core as prodemog

from ._ages import Group
from ._grid import Grid
from ._units import Context, fertility_rates, people_at_risk

_MOST_CHILDREN = 20


def fertility(grid: Grid, context: Context) -> dict[str, Any]:
    """The fields of Fertility."""
    grid = _without_empty_ends(grid, context)
    children = [0 < (group.end or group.start + 1) <= 5 for group in grid.groups]
    if (grid.main[:, children] > 0).any():
        raise prodemog.ProdemogError(
            f"The figures in {next(iter(grid.names.values()))} are not 0 for children under 5, so "
            "they are not a mother's. If they are death rates, say so: --column mx=NAME."
        )
    if "rate" in grid.values:
        rates = fertility_rates(grid, context)
    else:
        rates = _per_woman(grid, "births", "Rates", context)
    return _evened(grid.groups, _with_fringes(grid, rates, context), context)


def maternity(grid: Grid, context: Context) -> dict[str, Any]:
    """The fields of Maternity, with Lx per birth."""
    grid = _without_empty_ends(grid, context)
    fields = fertility(grid, context)
    lived, name = grid.values["Lx"], grid.names["Lx"]
    if lived.shape != fields["values"].shape or len(grid.groups) < 2:
        raise prodemog.ProdemogError("Rates beside Lx need age groups that are all of one width.")
    if (absent := np.argwhere(np.isnan(lived))).size:
        raise prodemog.ProdemogError(
            f"The Lx at age {grid.groups[absent[0, 1]]} of {grid.name(absent[0, 0])} is missing. "
            "Give one beside every rate."
        )
    width = fields["ages"][1] - fields["ages"][0]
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
    return _per_woman(grid, "parity", "Mean parities", context)


def _per_woman(grid: Grid, events: str, what: str, context: Context) -> prodemog.Array:
    women = people_at_risk(grid, events, what, context)
    return grid.values[events] / np.where(women > 0, women, np.nan)


def _without_empty_ends(grid: Grid, context: Context) -> Grid:
    """Beside a life table, rates are left empty outside the ages of childbearing."""
    used = ~np.isnan(grid.main).all(axis=0)
    used |= (grid.ages >= 15) & (grid.ages < 50)
    kept = range(int(used.argmax()), len(used) - int(used[::-1].argmax()))
    if len(kept) < len(used):
        first, last = grid.groups[kept[0]], grid.groups[kept[-1]]
        context.notes.append(f"Only ages {first} to {last} have rates; the others are left out.")
    return grid.at(kept)


def _with_fringes(grid: Grid, rates: prodemog.Array, context: Context) -> prodemog.Array:
    """Older statistics give no group under 15 or from 50, and leave those births out of the TFR."""
    first, last = grid.groups[0], grid.groups[-1]
    fringes = [0] * (0 < first.end <= 15) + [-1] * (last.form != "single" and last.start >= 50)
    for position in fringes:
        absent = np.isnan(rates[:, position]) & ~np.isnan(rates[:, 1:-1]).any(axis=1)
        if absent.any():
            rates = rates.copy()
            rates[absent, position] = 0
            context.notes.append(
                f"The rate at {grid.groups[position]} is missing for {grid.some(absent)}, and is "
                "taken as 0."
            )
    return rates


def _evened(groups: list[Group], rates: prodemog.Array, context: Context) -> dict[str, Any]:
    """The ages and rates, with a first or last group of another width made like the rest."""
    ages = [group.start for group in groups]
    if len(groups) < 3:
        return {"ages": ages, "values": rates}
    first, last = groups[0], groups[-1]
    width = ages[2] - ages[1]
    spans = [width, width]
    if first.form == "range":
        spans[0] = first.end - first.start
    if last.form == "range":
        spans[1] = last.end - last.start
    elif last.form == "open":
        # Eurostat's 50+ is a rate for five years of age, like the 10-14 at its other end.
        spans[1] = max(spans)
    counts = [int(span // width) if span % width == 0 else 1 for span in spans]
    done = []
    for group, span, count, start in zip(
        (first, last), spans, counts, (ages[1] - width, ages[-1]), strict=True
    ):
        if count > 1:
            done.append(f"{group} gives its rate to {span:g} years of age")
        elif span != width or group.form in ("under", "open"):
            taken = Group("range" if width > 1 else "single", start, start + width)
            done.append(f"'{group}' counts as age {taken}")
    if not done:
        return {"ages": ages, "values": rates}
    context.notes.append(f"At the ends of the ages, {' and '.join(done)}.")
    repeats = np.array([counts[0], *[1] * (len(ages) - 2), counts[1]])
    shares = np.array([spans[0], *[width] * (len(ages) - 2), spans[1]]) / width / repeats
    before = ages[1] - width * np.arange(counts[0], 0, -1)
    after = ages[-1] + width * np.arange(counts[1])
    return {"ages": [*before, *ages[1:-1], *after], "values": np.repeat(rates * shares, repeats, 1)}
