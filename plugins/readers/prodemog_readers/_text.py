"""From text to a Sheet: finding the separator, and splitting the lines a chunk at a time."""

import csv
import functools
import re
from collections.abc import Iterator

import numpy as np

import prodemog_core as prodemog

from ._body import Body
from ._header import HEAD_ROWS, Header, find_header
from ._scanning import scan
from ._sheet import NoTableError, Sheet

_SPACE, _WIDE_SPACE = " ", "  "
_SEPARATORS = ("\t", ";", "|", ",", _SPACE, _WIDE_SPACE)
_CHUNK = 2**20
_LONGEST_LINE = 2**20


def sheet_of_text(text: str, options: prodemog.ReadOptions) -> Sheet:
    """The table in a text, whichever separator it uses."""
    head = list(_first_lines(text))
    if text[:500].lstrip()[:1] in ("{", "[") and '":' in text[:500]:
        raise prodemog.ProdemogError(
            "This is JSON. Give a saved result to `prodemog replay`; to use one of its tables "
            "as input, save that with --format csv --table NAME."
        )
    separator, header = _dialect(head, options)
    body = Body(header, separator)
    start = sum(len(line) + 1 for line in head[: header.end])
    line = header.end + 1
    for first, last in prodemog.progress(_chunks(text, start), "Reading"):
        chunk = text[first:last]
        count = chunk.count("\n") + 1
        regular = separator != _WIDE_SPACE and not chunk.startswith("#") and "\n#" not in chunk
        if regular and (columns := scan(chunk, separator, len(header.names))):
            body.add_columns(columns, np.arange(line, line + count, dtype=np.int32))
        else:
            body.add_rows((line + n, row) for n, row in _split_any(chunk.split("\n"), separator))
        line += count
    return body.sheet()


def _first_lines(text: str) -> Iterator[str]:
    start = 0
    for number in range(1, HEAD_ROWS + 1):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        if end - start > _LONGEST_LINE:
            raise prodemog.ProdemogError(f"Line {number} is too long to be a row of a table.")
        yield text[start:end]
        if end == len(text):
            return
        start = end + 1


def _dialect(head: list[str], options: prodemog.ReadOptions) -> tuple[str, Header]:
    """The separator under which the first lines look most like a table."""
    lines = [re.sub(r"^\s*#+ *", "", line) for line in head]
    whole = "".join(lines)
    found = []
    for separator in _SEPARATORS:
        if separator in whole or separator == _SEPARATORS[0]:
            rows: list[list[str]] = [[] for _ in lines]
            for number, row in _split_any(lines, separator):
                rows[number] = row
            if header := find_header(rows, options, separator, head):
                found.append((separator, header))
    if not found:
        raise NoTableError(
            "No table of figures was found. Give a line of column names, such as age,rate, "
            "and below it a line for each age."
        )
    most = max(header.rows for _, header in found)
    return max(found, key=lambda f: (f[1].recognised and 2 * f[1].rows >= most, f[1].fitting))


def _chunks(text: str, start: int) -> list[tuple[int, int]]:
    """Spans of whole lines, so that splitting needs little memory however long the text is."""
    spans = []
    stop = len(text) - len(tail := text[-1000:]) + len(tail.rstrip("\n"))
    while start < stop:
        end = _line_end(text, start + _CHUNK, stop)
        if text.count('"', start, end) % 2 and (closing := text.find('"', end, end + 2000)) >= 0:
            end = _line_end(text, closing, stop)  # A quoted cell may run over several lines.
        spans.append((start, end))
        start = end + 1
    return spans


def _line_end(text: str, start: int, stop: int) -> int:
    end = text.find("\n", start, stop)
    return stop if end < 0 else end


def _split_any(lines: list[str], separator: str) -> list[tuple[int, list[str]]]:
    """Each row with the position of its first line."""
    if separator == _WIDE_SPACE:
        return list(enumerate(re.split(r"\s{2,}|\t", line.strip()) for line in lines))
    if separator == _SPACE:
        words = (re.findall(r'"([^"]*)"|([^\0- ]+)', line) for line in lines)
        return list(enumerate([a or b for a, b in row] for row in words))
    split = functools.partial(csv.reader, delimiter=separator, skipinitialspace=True)
    reader = split((line + "\n" for line in lines), strict=True)
    rows, position = [], 0
    try:
        for row in reader:
            rows.append((position, row))
            position = reader.line_num
    except csv.Error:
        # A stray quotation mark must not swallow the lines after it.
        try:
            return [(number, next(split([line]))) for number, line in enumerate(lines)]
        except csv.Error:
            raise prodemog.ProdemogError("A cell is too long to be part of a table.") from None
    return rows
