"""Refusing a sheet before it is loaded: the library fills its whole rectangle, however empty."""

import re
import string

import prodemog_core as prodemog

from .containers import Packed, check_size
from .window import column_number

MAX_CELLS = 20_000_000
MAX_SHEET_BYTES = 256 * 2**20
# A cell that has a value, and so counts towards the extent. A first letter is quick to search for.
_CELL = re.compile(rb"""r(?<=\sr)\s*=\s*["']([A-Za-z]{1,9}[0-9]{1,12})["'][^>]*(?<!/)>""")
# A cell or a row need not say where it is: it then follows the one before.
_MAYBE_BARE = re.compile(rb"c(?<=[<:]c)(?! r=)[\s/>]")
_BARE_CELL = re.compile(rb"""<(?:\w+:)?c(?:\s+(?!r\s*=)[\w:]+\s*=\s*["'][^"'>]*["'])*\s*/?>""")
_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\sr\s*=\s*["']([0-9]{1,12}))?""")


def check_bytes(file: Packed) -> None:
    """Refuse a part of a workbook that unpacks to too much."""
    check_size(file.size, MAX_SHEET_BYTES, "Save the sheet as CSV")


def check_xlsx(file: Packed) -> None:
    """Refuse a sheet whose cells reach too far."""
    check_bytes(file)
    rows = columns = reached = across = 0
    tail = b""
    for block in file.blocks(2**19):
        if places := b" ".join(_CELL.findall(tail + block)):
            letters = set(places.translate(None, string.digits.encode()).decode().split())
            numbers = set(places.translate(None, string.ascii_letters.encode()).split())
            columns = max(columns, *map(column_number, letters))
            rows = max(rows, *map(int, numbers))
        for number in _ROW.findall(block):
            reached = int(number or reached + 1)
        if _MAYBE_BARE.search(block) and _BARE_CELL.search(block):
            widths = [len(_BARE_CELL.findall(row)) for row in _ROW.split(block)[::2]]
            widths[0] += across
            rows, columns, across = max(rows, reached), max(columns, *widths), widths[-1]
        _check_extent(rows, columns)
        tail = block[-200:]


def check_ods(file: Packed) -> None:
    """One element may stand for a million rows, and every sheet is filled at once."""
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
