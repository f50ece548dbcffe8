"""The sheets of an xlsx, xls or ods workbook."""

import contextlib
import functools
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice
from xml.etree import ElementTree

import attrs

import prodemog_core as prodemog

from .._words.texts import NoTableError
from .containers import Packed, check_size, members
from .objects import sheet_of_rows
from .sheet import Sheet
from .window import Window, column_number

MAX_CELLS = 20_000_000
MAX_SHEET_BYTES = 256 * 2**20
_AS_CSV = "Save the sheet as CSV"
# A cell that has a value, and so counts towards the extent.
_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{1,9})([0-9]{1,12})["'][^>]*(?<!/)>""")


def sheets_of_workbook(
    content: bytes, window: Window, with_hidden: bool
) -> dict[str, Callable[[], Sheet]]:
    """By name, a function that loads each sheet."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    files = members(content) if content.startswith(b"PK") else {}
    for name, file in files.items():
        if "worksheets/" not in name:
            check_size(file.size, MAX_SHEET_BYTES, _AS_CSV)
    with _parsing():
        if "content.xml" in files:
            _check_ods(files["content.xml"])
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        parts = _parts(files) if "xl/workbook.xml" in files else {}
    names = [
        each.name
        for each in book.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet
        and (with_hidden or each.visible == SheetVisibleEnum.Visible)
    ]
    if not names:
        raise prodemog.ProdemogError("The workbook shows no sheet of cells.")

    def load(name: str) -> Sheet:
        for file in [parts[name]] if name in parts else files.values():
            _check_xlsx(file)
        with _parsing():
            page = book.get_sheet_by_name(name)
        if page.start is None:
            raise NoTableError("The sheet is empty.")
        margin, steps = [""] * page.start[1], range(0, page.start[0] + page.height, 1000)
        unread = page.iter_rows()
        batches = (islice(unread, 1000) for _ in prodemog.progress(steps, "Reading"))
        rows = ([*margin, *row] for batch in batches for row in batch)
        return attrs.evolve(sheet_of_rows(rows, window), name=name)

    return {name: functools.partial(load, name) for name in names}


def _parts(files: dict[str, Packed]) -> dict[str, Packed]:
    """The file that holds each sheet."""
    links = ElementTree.fromstring(files["xl/_rels/workbook.xml.rels"].whole())
    paths = {e.get("Id"): "xl/" + e.get("Target", "").removeprefix("/xl/") for e in links}
    return {
        sheet.get("name", ""): files[paths[link]]
        for sheet in ElementTree.fromstring(files["xl/workbook.xml"].whole()).iterfind("*/{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and paths.get(link) in files
    }


def _check_xlsx(file: Packed) -> None:
    """The library fills a sheet's whole rectangle, however few cells it has."""
    check_size(file.size, MAX_SHEET_BYTES, _AS_CSV)
    rows = columns = 0
    tail = b""
    for block in file.blocks(2**22):
        if found := _CELL.findall(tail + block):
            letters, numbers = map(set, zip(*found, strict=True))
            columns = max(columns, *(column_number(each.decode()) for each in letters))
            rows = max(rows, *map(int, numbers))
            _check_extent(rows, columns)
        tail = block[-200:]


def _check_ods(file: Packed) -> None:
    """One element may stand for a million rows, and the library fills every sheet at once."""
    before = columns = 0
    for table in file.whole().split(b"</table:table>"):
        rows = filled = 0
        for row in table.split(b"<table:table-row")[1:]:
            rows += 1 + _repeats(row, b"rows")
            if (last := row.rfind(b"value-type")) >= 0:
                cells = row[: row.find(b">", last)]
                across = cells.count(b"table-cell") + _repeats(cells, b"columns")
                filled, columns = rows, max(columns, across - cells.count(b"</table:table-cell"))
                _check_extent(before + filled, columns)
        before += filled


def _repeats(xml: bytes, of: bytes) -> int:
    return sum(int(n) - 1 for n in re.findall(of + rb"""-repeated\s*=\s*["'](\d+)""", xml))


def _check_extent(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise prodemog.ProdemogError(
            f"The cells reach to row {rows:,} and column {columns:,}, over the limit of "
            f"{MAX_CELLS:,} cells. Delete stray cells far from the table, or save it as CSV."
        )


@contextlib.contextmanager
def _parsing() -> Iterator[None]:
    try:
        yield
    except (prodemog.ProdemogError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic in the library is no Exception.
        raise prodemog.ProdemogError(
            "The workbook is damaged, or is no workbook. "
            "Open it in a spreadsheet program and save it again."
        ) from None
