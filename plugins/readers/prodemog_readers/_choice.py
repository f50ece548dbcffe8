"""Which of a source's pages is read, and which continue it."""

import contextlib
import re

import attrs

import prodemog_core as prodemog

from ._cells.sheet import Sheet
from ._data.building import Table
from ._guess.panels import joined_sheets
from ._guess.titles import captions_of
from ._long.layout import Request
from ._pages import SEXES, Pages, named, sheet_wish
from ._profiles.stating import profile_of
from ._tables import table_of
from ._words.names import heading_of
from ._words.texts import NoTableError, folded, quoted


def table_among(pages: Pages, request: Request) -> Table:
    """The first page that holds what is wanted. A fault in that page is not passed over."""
    wish = sheet_wish(request.options)
    if len(pages) == 1 and (not wish or "" in pages):
        return table_of(next(iter(pages.values()))(), request)
    names = named(pages, wish) if wish else []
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
        note = f"{taken} read; --sheet takes another, or all ({quoted(pages, 6)})."
        table.context.notes.insert(0, note)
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
    elif request.options.sheet == SEXES and says.sex and "sex" not in request.selection:
        for other in pages:
            theirs = heading_of([other], loosely=True)
            if theirs.sex and (theirs.rest, theirs.year) == (says.rest, says.year):
                others.append(other)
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
    sizes = {len(sheet) * len(sheet.columns) for sheet in sheets}
    usual = sorted(sheets, key=lambda sheet: len(sheet.columns))[len(sheets) // 2]
    if len(names) == len(pages) and len(sizes) > 1:
        sheets = [sheet for sheet in sheets if 2 * len(sheet.columns) > len(usual.columns)]
    return joined_sheets(sheets, [captions_of(sheet) for sheet in sheets])
