"""A result as a workbook: a sheet for each table, and one for the notes and provenance."""

import contextlib
import datetime
import io
import math
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]
from xlsxwriter.exceptions import FileCreateError  # type: ignore[import-untyped]

import prodemog_core as prodemog
from prodemog_core import Result, Table

from ._digest import explained, for_reading, key, origin

# Excel's own limits.
_MOST_ROWS = 1_048_576
_MOST_COLUMNS = 16_384
_MOST_CHARACTERS = 32_767
_LONGEST_NAME = 31

_ROWS_AT_ONCE = 2000
_ROWS_MEASURED = 200
_BYTES_A_CELL = 10
_NOTES = "notes"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\'\s]")
# One result always gives the same bytes, whenever it is written.
_DATE = datetime.datetime(1980, 1, 1)


def as_xlsx(result: Result, options: prodemog.RenderOptions) -> bytes:
    """The tables with the main one first, or the table named."""
    # The points of a smooth line can outnumber all the figures, and only a chart needs them.
    drawn = {chart.line_table for chart in result.charts} & set(result.details) - {result.main}
    every = [name for name in dict.fromkeys([result.main, *result.tables]) if name not in drawn]
    names = [options.table] if options.table else sorted(every, key=result.details.__contains__)
    tables = {name: for_reading(result, name) for name in prodemog.progress(names, "Tabulating")}
    for name, table in tables.items():
        if len(table.columns) > _MOST_COLUMNS:
            raise prodemog.ProdemogError(
                f"The table '{name}' has more columns than a sheet's {_MOST_COLUMNS:,}. Write CSV."
            )
    remarks = [("Warning", text) for text in result.warnings] + [("Note", n) for n in result.notes]
    if drawn and not options.table:
        left_out = ", ".join(name for name in result.tables if name in drawn)
        remarks.append(("Sheets", f"Tables that only serve a chart are left out: {left_out}."))
    try:
        with tempfile.TemporaryDirectory(prefix="prodemog-", ignore_cleanup_errors=True) as folder:
            return _workbook(result, tables, remarks, folder)
    except (OSError, FileCreateError) as error:
        cause = error.args[0] if isinstance(error, FileCreateError) else error
        raise prodemog.ProdemogError(
            f"Cannot build the workbook in the folder for temporary files: {cause.strerror}. "
            "Make room there, name another folder in TMPDIR, or write CSV."
        ) from None


def _workbook(
    result: Result, tables: Mapping[str, Table], remarks: list[tuple[str, str]], folder: str
) -> bytes:
    output = _Packing(_BYTES_A_CELL * sum(len(t) * len(t.columns) for t in tables.values()))
    book = _Book(output, folder)
    # Excel keeps the name History for itself.
    taken = {_NOTES, "history"}
    pieces: list[tuple[Any, Table, int]] = []
    columns = []
    for name, table in tables.items():
        words = {column: explained(meaning) for column, meaning in key(result, name).items()}
        columns += [(f"{name}: {column}", text) for column, text in words.items()]
        titles = []
        for first in range(0, max(len(table), 1), _MOST_ROWS - 1):
            titles.append(_free_name(name, taken))
            part = table.take(slice(first, first + _MOST_ROWS - 1))
            sheet = book.headed_sheet(titles[-1], part, words)
            pieces += [(sheet, part, row) for row in range(0, len(part), _ROWS_AT_ONCE)]
        if titles != [name]:
            remarks.append(("Sheets", f"The table '{name}' is on: {', '.join(titles)}."))
    for sheet, part, row in prodemog.progress(pieces, "Writing the workbook"):
        book.add_rows(sheet, part.take(slice(row, row + _ROWS_AT_ONCE)), row + 1)
    book.add_notes([("Title", result.title), *remarks, *origin(result), *columns])
    with output.reporting():
        book.close()
    return output.getvalue()


class _Packing(io.BytesIO):
    """A file that reports progress as it grows, since packing a workbook is one long call."""

    def __init__(self, expected_bytes: int) -> None:
        super().__init__()
        self._step_bytes, self._reported = expected_bytes / 100 + 1, 0
        self._steps: Iterator[int] = iter(())

    @contextlib.contextmanager
    def reporting(self) -> Iterator[None]:
        self._steps = prodemog.progress(range(100), "Packing the workbook")
        try:
            yield
        finally:
            list(self._steps)

    def close(self) -> None:
        """Stay open: after a failure the archive still writes its end when it is collected."""

    def write(self, content: Any, /) -> int:
        if self.tell() >= self._reported * self._step_bytes:
            self._reported += 1
            next(self._steps, None)
        return super().write(content)


class _Book:
    """A workbook that is written row by row, and in which text is only ever text."""

    def __init__(self, output: io.BytesIO, folder: str) -> None:
        settings = {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
        self._book = xlsxwriter.Workbook(output, settings)
        self._book.set_properties({"author": "prodemog", "created": _DATE})
        style = self._book.add_format
        self._headings = {
            side: style({"bold": True, "align": side, "valign": "top", "quote_prefix": True})
            for side in ("left", "right")
        }
        # Without the prefix, editing a cell that looks like a formula would make it one.
        self._quoted = style({"quote_prefix": True})
        self._wrapped = style({"text_wrap": True, "valign": "top", "quote_prefix": True})
        self.close: Callable[[], None] = self._book.close

    def headed_sheet(self, title: str, table: Table, words: Mapping[str, str]) -> Any:
        sheet = self._book.add_worksheet(title)
        sheet.freeze_panes(1, 0)
        sample = table.take(slice(None, None, len(table) // _ROWS_MEASURED + 1)).texts()
        for position, (name, texts) in enumerate(sample.items()):
            kind = table[name].dtype.kind
            width = min(max(11 if kind == "f" else 6, len(name), *map(len, texts)), 60)
            sheet.set_column(position, position, width + 2)
            side = "right" if kind in "iuf" else "left"
            self._text(sheet, 0, position, name, self._headings[side])
            if name in words:
                sheet.write_comment(0, position, _storable(words[name]), {"x_scale": 2})
        return sheet

    def add_rows(self, sheet: Any, table: Table, first: int) -> None:
        columns = [table[name].tolist() for name in table.columns]
        number = sheet.write_number
        for row, cells in enumerate(zip(*columns, strict=True), first):
            for position, cell in enumerate(cells):
                kind = type(cell)
                if kind is float or kind is int:
                    if math.isfinite(cell):
                        number(row, position, cell)
                elif kind is bool:
                    sheet.write_boolean(row, position, cell)
                elif cell is not None:
                    self._text(sheet, row, position, str(cell))

    def add_notes(self, lines: Iterable[tuple[str, str]]) -> None:
        sheet = self._book.add_worksheet(_NOTES)
        sheet.set_column(0, 0, 32)
        sheet.set_column(1, 1, 110)
        for row, (name, text) in enumerate(lines):
            self._text(sheet, row, 0, name, self._headings["left"])
            self._text(sheet, row, 1, text, self._wrapped)

    def _text(self, sheet: Any, row: int, position: int, text: str, style: Any = None) -> None:
        text = _storable(text)
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for markup of its own, and not escape it.
            sheet.write_rich_string(row, position, text[0], text[1], text[2:])
        else:
            style = style or (self._quoted if text.startswith(("=", "+", "-", "@")) else None)
            sheet.write_string(row, position, text, style)


def _storable(text: str) -> str:
    return (text if text.isprintable() else _NOT_IN_XML.sub("\ufffd", text))[:_MOST_CHARACTERS]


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
