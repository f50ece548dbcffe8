"""Bringing inputs into step: their series by labels, and their ages into common groups."""

import shlex
from typing import Any, Literal

import attrs
import numpy as np

from .._base.arrays import Array, Column
from .._base.errors import ProdemogError, listed
from .._base.labels import ROLES, describe, first_year, label_for, last_year, plain
from .._base.table import Table
from .base import ByAge, Data

YearRule = Literal["start", "within", "latest"]


@attrs.frozen(eq=False)
class Matches:
    """For each series wanted, its partner's row; where it has a problem, the row means nothing."""

    rows: Column
    problems: Column
    warnings: tuple[str, ...]


def match_series(wanted: Table, data: Data, years: YearRule = "within") -> Matches:
    """For each row of labels `wanted`, the one series of `data` that agrees in all they share.

    By `years`, a year matches a period with the same "start"; also one that it lies "within"; or
    the "latest" that has begun. Where each side has a single country, year or the like, the two
    are paired with a warning even if they differ. Sexes and a start must always agree.

    >>> match_series(Table({"year": [1971]}), prodemog.read("sample:italy-females")).rows
    array([1])
    """
    year, wanted = label_for(wanted, "year"), _as_named_in(wanted, data)
    pairs, warnings = _deciding_labels(wanted, data, years)
    dates = data.labels[pairs.pop(year)].tolist() if year and year in pairs else []
    starts = [first_year(date) or 0 for date in dates]
    alike: dict[tuple[str, ...], list[int]] = {}
    for row, key in enumerate(_keys(data.labels, list(pairs.values()))):
        alike.setdefault(key, []).append(row)

    renaming, faults = _renaming(wanted, data.labels, pairs), data.problems()
    rows, problems = np.zeros(len(wanted), dtype=int), np.full(len(wanted), None, dtype=object)
    for place, (labels, key) in enumerate(zip(wanted, _keys(wanted, list(pairs)), strict=True)):
        found, name = alike.get(key, []), {ours: _word(ours, labels[ours]) for ours in pairs}
        offered = "" if found else renaming
        if found and dates and year:
            name[year] = labels[year]
            dated = _of_date(found, dates, starts, labels[year], years)
            if not dated:
                offered = f", only for {listed(dict.fromkeys(dates[row] for row in found), 4)}"
            found = dated
        if len(found) > 1:
            raise _ambiguity(data, found, describe(name))
        if not found:
            lacks = f"{data.source} has no" if data.origins else "there are no"
            problems[place] = f"{lacks} {data.kind} for {describe(name)}{offered}"
        elif fault := faults[found[0]]:
            problems[place] = fault_in(data, found[0], fault)
        else:
            rows[place] = found[0]
    return Matches(rows, problems, tuple(warnings))


def fault_in(data: Data, row: int, fault: str) -> str:
    """A series' fault with its place."""
    return f"{data.source}: {f'in {data.name(row)}, ' * bool(data.labels.columns)}{fault}"


def _as_named_in(wanted: Table, data: Data) -> Table:
    """The labels with each country, or "IT:Italy", as the data call it. Numbers are ambiguous."""
    columns = {name: wanted[name] for name in wanted.columns}
    for ours, theirs in _shared_labels(wanted, data.labels).items():
        aliases = data.aliases.get(theirs, {})
        known = {plain(n): own for own, names in aliases.items() for n in names if not n.isdigit()}
        known |= {f"{a}:{b}".casefold(): k for k, ns in aliases.items() for a in ns for b in ns}
        known |= {plain(own): own for own in aliases and data.labels[theirs].tolist()}
        columns[ours] = np.array([known.get(plain(c), c) for c in wanted[ours].tolist()], object)
    return Table(columns, wanted.columns, len(wanted))


def _deciding_labels(wanted: Table, data: Data, rule: YearRule) -> tuple[dict[str, str], list[str]]:
    """The shared labels that must agree, and warnings of pairs that are made though they do not."""
    pairs, warnings, year = {}, [], label_for(wanted, "year")
    for ours, theirs in _shared_labels(wanted, data.labels).items():
        if "aside" in (roles := data.aliases.get("", {}).get(theirs, ())):
            continue  # It only describes a series, as the number of a producer's indicator does.
        born = "cohort" in (theirs.lower(), *roles)
        if ours == year and (ours.lower() == "cohort") != born:
            warnings.append(
                f"The {data.kind} are by {'cohort' if born else theirs} and are matched with "
                f"series by {ours}, though a year of birth is not a calendar year."
            )
        mine, others = set(wanted[ours].tolist()), set(data.labels[theirs].tolist())
        binding = ours == label_for(wanted, "sex") or (ours == year and rule == "start")
        if binding or not len(mine) == len(others) == 1:
            pairs[ours] = theirs
            continue
        one, other = mine.pop(), others.pop()
        if not (_covers(other, one, rule) if ours == year else plain(one) == plain(other)):
            warnings.append(f"The {data.kind} for {other} are used for {one}.")
    return pairs, warnings


def _of_date(
    rows: list[int], dates: list[Any], starts: list[int], date: Any, rule: YearRule
) -> list[int]:
    """Those of the rows whose period serves best for the date. `starts` are their first years."""
    start = first_year(date)
    serving = [row for row in rows if starts[row] == start]
    if not serving:
        covering = [row for row in rows if _covers(dates[row], date, rule)]
        latest = max((starts[row] for row in covering), default=0)
        serving = [row for row in covering if starts[row] == latest]
    # 1970-1974 is a better partner for 1970-1974 than 1970 is.
    return [row for row in serving if str(dates[row]) == str(date)] or serving


def _shared_labels(ours: Table, theirs: Table) -> dict[str, str]:
    """Our columns and their counterparts: of the same name, or else in the same role."""
    names = {name.lower(): name for name in theirs.columns if name != "file"}
    pairs = {name: names[name.lower()] for name in ours.columns if name.lower() in names}
    pairs |= {name: name for name in pairs if name in theirs}
    for role, synonyms in ROLES.items():
        mine, other = label_for(ours, role), label_for(theirs, role)
        if mine and other and not any(name.lower() in synonyms for name in pairs):
            pairs[mine] = other
    return {name: pairs[name] for name in ours.columns if name in pairs}


def _renaming(ours: Table, theirs: Table, pairs: dict[str, str]) -> str:
    """The remedy where one country is wanted, and the other file may call it something else."""
    for mine, other in pairs.items():
        names = set(_keys(ours, [mine]))
        selectable = other != mine and other.lower() in ROLES["country"][1:]
        if selectable and len(names) == 1 and names.isdisjoint(_keys(theirs, [other])):
            return f"; if it has another name there, give --where {other}=NAME"
    return ""


def _word(column: str, label: Any) -> str:
    """A label in a message, where a bare number would say little."""
    return f"{column} {label}" if str(label).isdigit() else str(label)


def _keys(labels: Table, names: list[str]) -> list[tuple[str, ...]]:
    columns = [map(plain, labels[name].tolist()) for name in names]
    return list(zip(*columns, strict=True)) if names else [()] * len(labels)


def _covers(period: Any, date: Any, rule: YearRule) -> bool:
    start, year = first_year(period), first_year(date)
    if start is None or year is None:
        return plain(period) == plain(date)
    return start <= year <= {"start": start, "within": last_year(period) or start}.get(rule, year)


def _ambiguity(data: Data, rows: list[int], name: str) -> ProdemogError:
    rivals = data.labels.take(rows)
    remedy, whose = "Give it once.", f" for {name}" if name else ""
    if column := next((c for c in rivals.columns if len(set(rivals[c].tolist())) > 1), None):
        example = shlex.quote(f"{column}={rivals[column][0]}")
        remedy = f"They differ in {column}: pick one, as in --where {example}."
    return ProdemogError(f"{len(rows)} series in {data.source} would serve{whose}. {remedy}")


def regrouped(data: ByAge, width: int, open_ages: Any = np.inf) -> tuple[Column, Array]:
    """The starts of age groups of `width` 1 or 5, and the sums of each series of `data` in them.

    `open_ages`, one for each series or for all, is where a last group takes in everyone older.
    A missing value counts as 0.

    >>> regrouped(prodemog.Population(ages=range(12), values=[1] * 12), 5, open_ages=5)
    (array([0, 5]), array([[5., 7.]]))
    """
    starts, steps = data.ages[:-1], np.diff(data.ages)
    grouped = ((steps == 5) & (starts % 5 == 0)) | ((steps == 4) & (starts == 1))
    unfit = (starts % 1 != 0) | ~((steps == 1) | (grouped & (width == 5)))
    if unfit.any():
        before, after = data.ages[unfit.argmax() :][:2]
        needed = "single years" + (" or the groups 0-4, 5-9 ..." if width == 5 else "")
        found = f"age {before:g} is followed by {after:g}"
        raise ProdemogError(f"In {data.source}, {found}, but {needed} are needed here.")
    groups = (np.minimum(data.ages, np.reshape(open_ages, (-1, 1))) // width).astype(int)
    first = groups.min()
    sums = np.zeros((len(data), groups.max() - first + 1))
    np.add.at(sums, (np.arange(len(data))[:, None], groups - first), np.nan_to_num(data.values))
    return width * np.arange(first, groups.max() + 1), sums
