"""From a source to data: a partner for counts, and advice that is tried."""

import contextlib
import shlex
from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog

from ._cells.containers import is_container
from ._cells.window import Window
from ._choice import table_among
from ._data.building import Table, build
from ._data.counts import with_exposures
from ._guess.declared import declared_among, names_of
from ._long.layout import Request
from ._long.recipes import EVENTS, Kinds
from ._pages import Pages, pages_of, sheet_wish
from ._words.texts import NoTableError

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
            general = "" if "--" in error.args[0] else _WAYS_OUT
            advice = f" Give {', or '.join(ways[:4])}." if ways else general
            raise prodemog.ProdemogError(error.args[0] + advice) from None


def _working(
    source: prodemog.Source, pages: Pages, request: Request, error: NoTableError, depth: int = 2
) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Those of a refusal's tries with which the source is read as a kind that is wanted."""
    for what, wish in error.tries[:8] if depth else ():
        column = {**(request.options.column or {}), **wish}
        trial = attrs.evolve(request, options=attrs.evolve(request.options, column=column))
        try:
            if _gives_what_is_wanted(source, pages, trial):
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
    if not garbled or len(source.content) >= 2**22 or source.encoding:
        return
    for name in _CODE_PAGES:
        other = attrs.evolve(source, encoding=name)
        with contextlib.suppress(prodemog.ProdemogError):
            if _gives_what_is_wanted(other, _pages(other, request), request):
                yield name


def _gives_what_is_wanted(source: prodemog.Source, pages: Pages, request: Request) -> bool:
    return isinstance(_data(source, pages, request), request.kinds or prodemog.Data)


def _pages(source: prodemog.Source, request: Request) -> Pages:
    own = declared_among(request.kinds) if request.kinds else []
    names = [name.lower() for kind in own for name in names_of(kind)]
    return pages_of(source, Window.of(request.options, names), bool(sheet_wish(request.options)))


def _data(source: prodemog.Source, pages: Pages, request: Request) -> prodemog.Data:
    table = table_among(pages, request)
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
            people = table_among(_pages(attrs.evolve(partner, selection=selection), asked), asked)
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
            grid = with_exposures(table.grid, people.grid, people.aliases, notes)
        except prodemog.ProdemogError as error:
            refusals.append(error)
            continue
        merit = int((~grid.faulty).sum()), people.grid.role == "exposure", -len(people.grid.groups)
        joined = attrs.evolve(table, grid=grid, context=attrs.evolve(table.context, notes=notes))
        found[partner.sha256 if partner.value is None else id(partner)] = merit, partner, joined
    if not found:
        if refusals:
            raise refusals[0]
        people_are = "women" if events == "births" else "population"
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
