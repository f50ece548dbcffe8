"""From a source to data: which page to read, its partner for counts, and advice that is tried."""

import contextlib
import re
import shlex
from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog

from ._cells.containers import is_container
from ._cells.sheet import Sheet
from ._cells.window import Window
from ._data.building import Table, build
from ._data.counts import with_exposures
from ._guess.declared import declared_among, names_of
from ._guess.panels import joined_sheets
from ._guess.titles import captions_of
from ._long.layout import Request
from ._long.recipes import EVENTS, Kinds
from ._pages import Pages, named, pages_of
from ._profiles.stating import profile_of
from ._tables import table_of
from ._words.names import heading_of
from ._words.texts import NoTableError, folded, quoted

_CODE_PAGES = ("cp1251", "cp932", "cp949")
_WAYS_OUT = " `prodemog convert --help` lists the options that describe a table."


def read_source(
    source: prodemog.Source, options: prodemog.ReadOptions, kinds: Kinds
) -> prodemog.Data:
    """The data of a wanted kind; failing that, what the source does hold, for the core to name."""
    request = Request(kinds, options, source.selection, source.name)
    pages = _pages(source, request)
    with np.errstate(all="ignore"):
        try:
            return _data(source, pages, request)
        except NoTableError as error:
            ways = [
                f"--column {shlex.quote(','.join(f'{k}={v}' for k, v in wish.items()))} for {what}"
                for what, wish in _working(source, pages, request, error)
            ] or [f"--encoding {name}" for name in _encodings(source, request)]
            advice = (
                f" Give {', or '.join(ways[:4])}."
                if ways
                else _WAYS_OUT * ("--" not in error.args[0])
            )
            raise prodemog.ProdemogError(error.args[0] + advice) from None


def _working(
    source: prodemog.Source, pages: Pages, request: Request, error: NoTableError, depth: int = 2
) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Those of a refusal's tries with which the source is read as a kind that is wanted."""
    for what, wish in error.tries[:8] if depth else ():
        column = {**(request.options.column or {}), **wish}
        trial = attrs.evolve(request, options=attrs.evolve(request.options, column=column))
        try:
            if isinstance(_data(source, pages, trial), request.kinds or prodemog.Data):
                yield what, wish
        except NoTableError as further:
            for later, more in _working(source, pages, trial, further, depth - 1):
                yield later, {**wish, **more}
        except prodemog.ProdemogError:
            continue


def _encodings(source: prodemog.Source, request: Request) -> Iterator[str]:
    """The code pages in which a text's names, garbled as it stands, are known."""
    start = source.content[:2000]
    garbled = start.decode(errors="replace").count("\ufffd") > 8 and not is_container(start)
    for name in (
        _CODE_PAGES if garbled and len(source.content) < 2**22 and not source.encoding else ()
    ):
        with contextlib.suppress(prodemog.ProdemogError):
            other = attrs.evolve(source, encoding=name)
            if isinstance(
                _data(other, _pages(other, request), request), request.kinds or prodemog.Data
            ):
                yield name


def _pages(source: prodemog.Source, request: Request) -> Pages:
    own = declared_among(request.kinds) if request.kinds else []
    names = [name for kind in own for name in names_of(kind)]
    return pages_of(source, Window.of(request.options, names), request.options.sheet is not None)


def _data(source: prodemog.Source, pages: Pages, request: Request) -> prodemog.Data:
    table = _table(pages, request)
    if not table.recipe.needs_partner:
        return build(table)
    partner, table = _with_partner(table, source, request)
    return attrs.evolve(build(table), origins=(partner.origin,))


def _with_partner(
    table: Table, source: prodemog.Source, request: Request
) -> tuple[prodemog.Source, Table]:
    """Deaths or births with the exposures of the partner that serves most of their series."""
    events = table.grid.role
    selection = {role: value for role, value in request.selection.items() if role != "sex"}
    wishes = {k: v for k, v in (request.options.column or {}).items() if k not in EVENTS}
    options = attrs.evolve(request.options, column=wishes)
    found, refusals = {}, []
    for partner in source.partners:
        asked = Request((prodemog.Population,), options, selection, partner.name)
        try:
            people = _table(_pages(attrs.evolve(partner, selection=selection), asked), asked)
        except prodemog.ProdemogError:
            continue
        if people.recipe.kind is not prodemog.Population:
            continue
        notes = [
            *table.context.notes,
            f"The exposures are from {partner.name}.",
            *people.context.notes,
        ]
        try:
            grid = with_exposures(table.grid, people.grid, notes)
        except prodemog.ProdemogError as error:
            refusals.append(error)
            continue
        merit = int((~grid.faulty).sum()), people.grid.role == "exposure", -len(people.grid.groups)
        joined = attrs.evolve(table, grid=grid, context=attrs.evolve(table.context, notes=notes))
        found[partner.sha256 if partner.value is None else id(partner)] = merit, partner, joined
    if not found:
        people_are = "women" if events == "births" else "population"
        for refusal in refusals:
            raise refusal
        raise prodemog.ProdemogError(
            f"This holds {events} alone. Give the {people_are} or the exposures as a second file."
        )
    best, *others = sorted(found.values(), key=lambda each: each[0], reverse=True)
    if others and others[0][0] == best[0]:
        raise prodemog.ProdemogError(
            f"Both {best[1].name} and {others[0][1].name} could hold the exposures of these "
            f"{events}. Give the two files that belong together after the same flag, or alone."
        )
    return best[1:]


def _table(pages: Pages, request: Request) -> Table:
    """The first page that holds what is wanted. A fault in that page is not passed over."""
    if len(pages) == 1 and (not request.options.sheet or "" in pages):
        return table_of(next(iter(pages.values()))(), request)
    names = named(pages, request.options.sheet) if request.options.sheet else []
    if len(names) > 1:
        return table_of(_joined(pages, names), request)
    refusals: list[tuple[str, NoTableError]] = []
    found: list[tuple[tuple[bool, int], str, Table]] = []
    for name in names or _likeliest_first(pages, request):
        try:
            table, taken = _of_page(pages, name, request, alone=bool(names))
        except NoTableError as error:
            refusals.append((name, error))
            # Sheets by the dozen are all alike, and so are the reasons why they fail.
            if sum(bool(each.tries) for _, each in refusals) > 2:
                break
            continue
        except prodemog.ProdemogError as error:
            if any(not demerit[0] for demerit, *_ in found):
                continue
            raise prodemog.ProdemogError(f"Sheet '{name}': {error.args[0]}") from None
        # A saved result starts with its summary, whose totals would pass for a trend.
        kind = table.recipe.kind
        wanted = issubclass(kind, request.kinds) if request.kinds else kind is not prodemog.Trend
        found.append(((not wanted, table.unmatched), taken, table))
        if wanted and not table.unmatched:
            break
    if not found:
        name, refusal = max(refusals, key=lambda r: (bool(r[1].tries), "not clear" in str(r[1])))
        others = f" No other sheet serves ({quoted(pages, 6)})." * (len(refusals) > 1)
        raise NoTableError(f"Sheet '{name}': {refusal.args[0]}{others}", refusal.tries[:4])
    _, taken, table = min(found, key=lambda each: each[0])
    if not names:
        table.context.notes.insert(
            0, f"{taken} read; --sheet takes another, or all ({quoted(pages, 6)})."
        )
    return table


def _likeliest_first(pages: Pages, request: Request) -> list[str]:
    """The pages in order, after those that are named for something selected."""
    words = [re.escape(folded(str(value))) for value in request.selection.values()]

    def distance(name: str) -> int:
        sex = heading_of([name], loosely=True).sex or ""
        return -sum(
            2 * bool(re.match(w, folded(name)))
            + bool(re.search(rf"\b{w}\b", f"{folded(name)} {sex}"))
            for w in words
        )

    return sorted(pages, key=distance)


def _of_page(pages: Pages, name: str, request: Request, alone: bool) -> tuple[Table, str]:
    """A page's table, with the pages that continue it, and the words for which were read."""
    sheet, others = pages[name](), []
    profile, says = profile_of(sheet, request.name), heading_of([name], loosely=True)
    if profile and profile.joins_sheets:
        others = list(pages)[list(pages).index(name) :]
    elif prodemog.Population in request.kinds and says.sex and "sex" not in request.selection:
        # A pyramid or a projection needs both sexes.
        alike = {other: heading_of([other], loosely=True) for other in pages}
        others = [
            n for n, e in alike.items() if e.sex and (e.rest, e.year) == (says.rest, says.year)
        ]
    if len(others) > 1 and not alone:
        with contextlib.suppress(prodemog.ProdemogError):
            return table_of(_joined(pages, others), request), f"Sheets {quoted(others, 3)} were"
    return table_of(sheet, request), f"Sheet '{name}' was"


def _joined(pages: Pages, names: list[str]) -> Sheet:
    sheets = []
    for name in prodemog.progress(names, "Reading"):
        with contextlib.suppress(NoTableError):
            sheets.append(attrs.evolve(pages[name](), name=name))
    if not sheets:
        raise NoTableError("None of the sheets holds a table of figures.")
    # A list of contents, or of notes, is far shorter than the tables.
    sizes = [len(sheet) * len(sheet.columns) for sheet in sheets]
    usual = sorted(sheets, key=lambda sheet: len(sheet.columns))[len(sheets) // 2]
    if len(names) == len(pages) and len(set(sizes)) > 1:
        sheets = [sheet for sheet in sheets if 2 * len(sheet.columns) > len(usual.columns)]
    return joined_sheets(sheets, [captions_of(sheet) for sheet in sheets])
