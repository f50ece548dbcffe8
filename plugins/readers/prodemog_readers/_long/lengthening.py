"""From a sheet whose columns have their meanings to the long table."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog

from .._cells.sheet import MAX_AGES, Codes, Mask, Sheet
from .._words.ages import Group
from .._words.countries import aliases_of
from .._words.names import Heading
from .._words.texts import Caution, NoTableError, folded, quoted, sentence, squeezed
from .._words.vocabulary import KEPT_SEXES, REACHED
from .layout import Figures, Layout
from .numbers import Numbers
from .rows import not_understood, note_dates, points_of, year_of
from .series import Aliases, find_series, typed
from .table import Long, Part

_NOWHERE, _UNREAD = Group("single"), Group("total", -1)
_MOST_MEASURES = 2000
Facets = tuple[str | None, str | None, str | None]


def lengthened(
    sheet: Sheet, layout: Layout, along: str | None, numbers: Numbers, notes: list[str]
) -> Long:
    """The figures along "age", "year" or nothing. The first one's role is the main one."""
    axis, measure = layout.column(along), layout.column("measure")
    figures = _with_sexes(layout.figures, "sex" in layout.roles)
    main = [each for each in figures if each.role == figures[0].role]
    groups, points = _points(sheet, axis, along, main, notes)
    slots: Codes = points
    ordinary = np.array([group.is_ordinary for group in groups])[points]
    ordinary |= axis is None
    rows: dict[str | None, tuple[Codes, int]] = {}
    if measure is not None:
        column = sheet.columns[measure]
        texts = {text: n for n, text in enumerate(dict.fromkeys(each.rows for each in figures))}
        if len(texts) > _MOST_MEASURES:
            raise prodemog.ProdemogError(
                f"Column '{column.name}' names {len(texts):,} things, over the limit of "
                f"{_MOST_MEASURES:,}. Gather them into groups."
            )
        which = np.array([texts.get(text, -1) for text in column.texts], np.int32)[column.codes]
        slots, ordinary = points + len(groups) * which, ordinary & (which >= 0)
        rows = {text: (which, n) for text, n in texts.items() if text is not None}
    unread = np.flatnonzero(points == groups.index(_UNREAD) if _UNREAD in groups else [])
    complaints = {
        int(row): not_understood(sheet.columns[axis or 0].cell(row), sheet.place(row), along)
        for row in unread[:1000]
    }
    if not ordinary.any():
        lack = f"no row has {'an age' if along == 'age' else f'a {along}'} and a figure"
        raise NoTableError(sentence(next(iter(complaints.values()), lack)))
    series, labels, aliases, own_names = find_series(sheet, layout, axis, slots, ordinary, notes)
    facets = list(dict.fromkeys(_facets(each, along) for each in main))
    parts, names = _parts(sheet, figures, facets, groups, along, axis is None, rows)
    faults = np.full(len(series), None, dtype=object)
    faults[series.codes[unread]] = f"its {along}s are not all understood"
    for row, complaint in reversed(complaints.items()):
        faults[series.codes[row]] = complaint
    reached = np.zeros(len(series), dtype=bool)
    reached[series.codes[_reached(sheet, notes)]] = along == "age"
    labels = _with_facets(labels, facets, len(series), sheet)
    if "sex" not in aliases and (written := _kept_sexes(main, sheet)) and "series" not in labels:
        aliases |= {"sex": written, "": aliases.get("", {}) | {"sex": ("series",)}}
    return Long(
        sheet,
        numbers,
        along,
        groups,
        series.codes,
        points,
        len(facets),
        parts,
        labels,
        _with_countries(aliases, labels),
        own_names,
        names,
        _units(figures, sheet),
        np.repeat(faults, len(facets)),
        np.repeat(reached, len(facets)),
    )


def _kept_sexes(figures: Sequence[Figures], sheet: Sheet) -> dict[Any, tuple[str, ...]]:
    """The column of each sex, if all have names such as "boys" and "girls"."""
    names: dict[Any, tuple[str, ...]] = {each.says.sex: (each.name_in(sheet),) for each in figures}
    kept = all(sex and KEPT_SEXES.get(squeezed(name)) == sex for sex, (name,) in names.items())
    return names if kept else {}


def _with_countries(aliases: Aliases, labels: Mapping[str, NDArray[Any]]) -> Aliases:
    """A country's names and codes, and then its label as the file wrote it."""
    known = country_aliases(labels)
    for name in known.keys() & aliases.keys():
        known[name] |= {k: (*known[name].get(k, ()), *own) for k, own in aliases[name].items()}
    return aliases | known


def country_aliases(labels: Mapping[str, NDArray[Any]]) -> Aliases:
    """The other names of the countries in any label."""
    places = {n: c for n, c in labels.items() if n not in ("sex", "year", "cohort", "order", "age")}
    return {n: found for n, column in places.items() if (found := aliases_of(n, column.tolist()))}


def _parts(
    sheet: Sheet,
    figures: Sequence[Figures],
    facets: list[Facets],
    groups: list[Group],
    along: str | None,
    across: bool,
    rows: Mapping[str | None, tuple[Codes, int]],
) -> tuple[list[Part], dict[str, str]]:
    """The parts, and for each role the names of its columns."""
    parts: list[Part] = []
    names: dict[str, list[str]] = {}
    filled: dict[tuple[str, Facets, Group | None], str] = {}
    variety = Counter(role for role, _ in {(each.role, _facets(each, along)) for each in figures})
    numbered, placed = ({each: n for n, each in enumerate(some)} for some in (facets, groups))
    for each in figures:
        column, own = sheet.columns[each.position], _facets(each, along)
        point = _point(each, along) if across else None
        served = [numbered[own]] if own in numbered else []
        if not served or variety[each.role] == 1:
            # A column beside the main ones serves all that are not of another sex or year.
            rivals = [_facets(e, along) for e in figures if e.role == each.role]
            served = [
                n
                for n, facet in enumerate(facets)
                if {other for other in rivals if _compatible(other, facet)} == {own}
            ]
        if not served or (point is not None and point not in placed):
            continue
        name = each.name_in(sheet)
        if (each.role, own, point) in filled:
            raise _rivals(each.role, filled[each.role, own, point], name, point, along)
        filled[each.role, own, point] = name
        # A figure without an age, beside ages that run across, holds for them all.
        everywhere = range(len(groups)) if across and along else [None]
        for place in everywhere if point is None else [placed[point]]:
            parts += [Part(each.role, column, n, place, rows.get(each.rows)) for n in served]
        names.setdefault(each.role, []).append(name)
    return parts, {role: _span(list(dict.fromkeys(own))) for role, own in names.items()}


def _reached(sheet: Sheet, notes: list[str]) -> Mask:
    """The rows whose age is the one reached during the year."""
    parts = [part for column in sheet.columns[:50] for part in column.parts or [column.name]]
    wording = [folded(text) for text in (*sheet.titles, *parts)]
    rows = np.full(len(sheet), any(re.search(REACHED, text) for text in wording))
    if rows[0] and any(re.search(r"revolu|completed years|\bacy\b", text) for text in wording):
        note = "The titles speak of ages reached too, but the ages are read as completed years"
        notes.append(Caution(f"{note}.", f"{note}; --age-definition reached overrides."))
        rows[:] = False
    for column in sheet.columns:
        if len(column.levels) < 5 and any(re.search(REACHED, folded(t)) for t in column.sample):
            rows |= column.where(lambda text: re.search(REACHED, folded(text)))
    return rows


def _units(figures: Sequence[Figures], sheet: Sheet) -> dict[str, Heading]:
    """For each role, the name that gives its unit. All that give one must agree."""
    stating: dict[str, Figures] = {}
    for each in figures:
        if each.says.per or each.says.scale > 1:
            first = stating.setdefault(each.role, each)
            if (first.says.per, first.says.scale) != (each.says.per, each.says.scale):
                names = quoted(one.name_in(sheet) for one in (first, each))
                raise prodemog.ProdemogError(f"The columns {names} differ in unit. Use one unit.")
    return {each.role: stating.get(each.role, each).says for each in figures}


def _span(names: list[str]) -> str:
    return quoted(names) if len(names) < 4 else f"{quoted(names[:1])} to {quoted(names[-1:])}"


def _with_sexes(figures: Sequence[Figures], has_column: bool) -> list[Figures]:
    """Beside a column for one sex, a total is for both. Alone, it says nothing of sex."""
    sexed = {each.role for each in figures if each.says.sex in ("female", "male")}
    sexes = {each.says.sex for each in figures if each.role == figures[0].role}

    def sex(each: Figures) -> str | None:
        if each.role not in sexed or (has_column and len(sexes) == 1):
            return None
        return each.says.sex or "both"

    return [attrs.evolve(each, says=attrs.evolve(each.says, sex=sex(each))) for each in figures]


def _facets(each: Figures, along: str | None) -> Facets:
    return each.series, None if along == "year" else each.says.year, each.says.sex


def _compatible(one: Facets, other: Facets) -> bool:
    return all(a == b or None in (a, b) for a, b in zip(one, other, strict=True))


def _point(each: Figures, along: str | None) -> Group | None:
    if along != "year" or each.says.year is None:
        return each.says.age
    if (year := year_of(each.says.year)) is None:
        raise NoTableError(f"A trend needs single years, not periods such as {each.says.year}.")
    return year


def _points(
    sheet: Sheet, axis: int | None, along: str | None, main: Sequence[Figures], notes: list[str]
) -> tuple[list[Group], Codes]:
    """The distinct groups in order, and the position among them of each row."""
    found = [_point(each, along) for each in main]
    texts = [(sheet.columns[each.position].parts or ("",))[-1] for each in main]
    if axis is not None:
        found = [each or _UNREAD for each in points_of(sheet.columns[axis], along)]
        texts = sheet.columns[axis].texts
    if along == "age":
        note_dates(texts, notes)
    # With the totals last, the ages are a run of the grid, which need not be copied.
    distinct = set(filter(None, found)) or {_NOWHERE}
    groups = sorted(distinct, key=lambda g: (not g.is_ordinary, g.start, g.end, g.form))
    if along == "age" and len(groups) > MAX_AGES:
        raise prodemog.ProdemogError(
            f"{len(groups):,} different ages are over the limit of {MAX_AGES:,}. Give figures by "
            "age group, not a row for each person."
        )
    if axis is None:
        return groups, np.zeros(len(sheet), dtype=np.uint8)
    positions = {group: n for n, group in enumerate(groups)}
    numbers = np.array([positions[group or _NOWHERE] for group in found])
    numbers = numbers.astype(np.min_scalar_type(len(groups)))
    return groups, numbers[sheet.columns[axis].codes]


def _rivals(
    role: str, first: str, second: str, point: Group | None, along: str | None
) -> prodemog.ProdemogError:
    if point is not None or first == second:
        what = f"The {along} {point}" if point else f"The column '{first}'"
        return prodemog.ProdemogError(f"{what} is given twice among the column names. Remove one.")
    tries = [(quoted([name]), {role: name}) for name in (first, second) if role != "value"]
    return NoTableError(
        f"Both {quoted([first])} and {quoted([second])} could hold the figures.", tries
    )


def _with_facets(
    labels: dict[str, NDArray[Any]], facets: list[Facets], count: int, sheet: Sheet
) -> dict[str, NDArray[Any]]:
    """The rows' labels, repeated for each set of columns, and what the columns' names add."""
    every = {name: np.repeat(column, len(facets)) for name, column in labels.items()}
    if not labels and count > 1:
        every["series"] = np.repeat(np.arange(1, count + 1), len(facets))
    for name, texts in zip((sheet.series, "year", "sex"), zip(*facets, strict=True), strict=True):
        if any(texts):
            key = f"column_{name}" if name in every else name
            every[key] = np.tile(typed([text or "" for text in texts]), count)
    return every
