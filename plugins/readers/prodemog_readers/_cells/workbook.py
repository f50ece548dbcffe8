"""The sheets of an xlsx, xls or ods workbook."""

import contextlib
import functools
import io
from collections.abc import Callable, Iterator
from itertools import islice
from xml.etree import ElementTree

import attrs

import prodemog_core as prodemog

from .._words.texts import NoTableError
from .containers import Packed, members
from .extent import check_bytes, check_ods, check_xlsx
from .objects import sheet_of_rows
from .sheet import Sheet
from .window import Window


def sheets_of_workbook(
    content: bytes, window: Window, with_hidden: bool
) -> dict[str, Callable[[], Sheet]]:
    """By name, a function that loads each sheet."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    files = members(content) if content.startswith(b"PK") else {}
    for name, file in files.items():
        if "worksheets/" not in name:
            check_bytes(file)
    with _parsing():
        if "content.xml" in files:
            check_ods(files["content.xml"])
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
            check_xlsx(file)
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
