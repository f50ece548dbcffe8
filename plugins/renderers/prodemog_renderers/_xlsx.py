"""A result as a workbook: a sheet for each table, and one for the notes and provenance."""

import io
import re
import zipfile
from collections.abc import Iterable
from typing import Any

import openpyxl
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

import prodemog_core as prodemog
from prodemog_core import Table

from ._digest import origin

# Excel's own limits.
_MOST_ROWS = 1_048_576
_MOST_COLUMNS = 16_384
_MOST_CHARACTERS = 32_767
_LONGEST_NAME = 31

_ROWS_AT_ONCE = 2000
_NOTES = "notes"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DATE = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\'\s]")


def as_xlsx(result: prodemog.Result, options: prodemog.RenderOptions) -> bytes:
    """Every table with the main one first, or the table named."""
    names = [options.table] if options.table else dict.fromkeys([result.main, *result.tables])
    tables = {name: result[name] for name in names}
    for name, table in tables.items():
        if len(table.columns) > _MOST_COLUMNS:
            raise prodemog.ProdemogError(
                f"The table '{name}' has more columns than a sheet's {_MOST_COLUMNS:,}. Write CSV."
            )
    book = openpyxl.Workbook(write_only=True)
    book.properties.creator = "prodemog"
    # Excel keeps the name History for itself.
    taken = {_NOTES, "history"}
    moved = []
    for name, table in tables.items():
        titles = []
        for first in range(0, max(len(table), 1), _MOST_ROWS - 1):
            titles.append(_free_name(name, taken))
            _fill(book.create_sheet(titles[-1]), table.take(slice(first, first + _MOST_ROWS - 1)))
        if titles != [name]:
            moved.append(("Sheets", f"The table '{name}' is on: {', '.join(titles)}."))
    notes = [("Note", note) for note in result.notes]
    warnings = [("Warning", warning) for warning in result.warnings]
    lines = [("Title", result.title), *warnings, *notes, *moved, *origin(result)]
    _fill_notes(book.create_sheet(_NOTES), lines)
    output = io.BytesIO()
    book.save(output)
    return _undated(output)


def _undated(saved: io.BytesIO) -> bytes:
    """The workbook without the time of writing, so that one result always gives the same bytes."""
    output = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(output, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name == "docProps/core.xml":
                content = _DATE.sub(b"", content)
            target.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def _free_name(wanted: str, taken: set[str]) -> str:
    """A name that Excel accepts and no sheet has yet, in any letter case."""
    stem = _NOT_IN_A_NAME.sub(" ", _NOT_IN_XML.sub(" ", wanted)).strip() or "table"
    name, turn = stem[:_LONGEST_NAME], 1
    while name.casefold() in taken:
        turn += 1
        suffix = f" ({turn})"
        name = stem[: _LONGEST_NAME - len(suffix)] + suffix
    taken.add(name.casefold())
    return name


def _fill(sheet: Any, table: Table) -> None:
    sample = table.take(slice(_ROWS_AT_ONCE)).texts()
    for position, (name, texts) in enumerate(sample.items(), 1):
        least = 11 if table[name].dtype.kind == "f" else 6
        width = min(max(least, len(name), *map(len, texts)), 60)
        sheet.column_dimensions[get_column_letter(position)].width = width + 2
    sheet.freeze_panes = "A2"
    sides = ("right" if table[name].dtype.kind in "iuf" else "left" for name in table.columns)
    sheet.append([_heading(sheet, *each) for each in zip(table.columns, sides, strict=True)])
    for first in prodemog.progress(range(0, len(table), _ROWS_AT_ONCE), f"Writing {sheet.title}"):
        for row in table.take(slice(first, first + _ROWS_AT_ONCE)):
            sheet.append([_text(sheet, v) if isinstance(v, str) else v for v in row.values()])


def _fill_notes(sheet: Any, lines: Iterable[tuple[str, str]]) -> None:
    sheet.column_dimensions["A"].width = 20
    sheet.column_dimensions["B"].width = 110
    for name, text in lines:
        cell = _text(sheet, text)
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        sheet.append([_heading(sheet, name, "left"), cell])


def _heading(sheet: Any, text: str, side: Any) -> Cell:
    cell = _text(sheet, text)
    cell.font = Font(name="Calibri", size=11, bold=True)
    cell.alignment = Alignment(horizontal=side, vertical="top")
    return cell


def _text(sheet: Any, text: str) -> Cell:
    """A cell that is text, though it may look like a formula or an error."""
    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", text)[:_MOST_CHARACTERS])
    cell.data_type = "s"
    if text.startswith(("=", "+", "-", "@")):
        # Without this, editing the cell would turn it into a formula.
        cell.quotePrefix = True
    return cell
