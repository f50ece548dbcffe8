"""From text to a Sheet: finding the separator, and splitting the lines a piece at a time."""

import csv
import functools
import itertools
import re
from collections.abc import Iterator

import numpy as np

import prodemog_core as prodemog

from .._words.texts import NoTableError
from .body import Body
from .containers import Packed
from .header import Header, find_header
from .scanning import scan
from .sheet import MAX_ROWS, Codes, Sheet
from .sieve import Sieve
from .window import Window

_SPACE, _WIDE_SPACE = " ", "  "
_SEPARATORS = ("\t", ";", "|", ",", _SPACE, _WIDE_SPACE)
_CHUNK = 2**19
_LONGEST_LINE = 2**20
_SIEVED_FROM = 2**24


def sheet_of_text(file: Packed, source: prodemog.Source, window: Window) -> Sheet:
    """The table in a text, whichever separator it uses. Of a large one, the rows selected."""
    pieces = _pieces(file, source)
    first = next(pieces, "")
    while first.count("\n") < window.head and (more := next(pieces, None)) is not None:
        first += f"\n{more}"
    if first[:500].lstrip()[:1] in ("{", "[") and '":' in first[:500]:
        raise prodemog.ProdemogError(
            "This is JSON. Give a saved result to `prodemog replay`; to use one of its tables "
            "as input, save that with --format csv --table NAME."
        )
    head = first.split("\n", window.head)[: window.head]
    separator, header = _dialect([""] * window.first + head[window.first :], window)
    body = Body(header, separator, window)
    names = [" ".join(parts) for parts in header.names]
    whole = window.columns == slice(None)
    selection = source.selection if whole and file.size > _SIEVED_FROM else {}
    sieve = Sieve(names, selection, window.known)
    line = header.end + 1
    for piece in itertools.chain(first.split("\n", header.end)[header.end :], pieces):
        count = piece.count("\n") + 1
        if line + count - 1 > window.last:
            count = window.last - line + 1
            piece = "\n".join(piece.split("\n")[:count])
        if count > 0 and (count < 100 or re.search(r'[^\s,;"]', piece)):
            _refuse_repetition(piece, line)
            lines = np.arange(line, line + count, dtype=np.int32)
            _add(body, piece, lines, separator, sieve, whole)
        line += count
        if len(body) > MAX_ROWS:
            raise prodemog.ProdemogError(
                f"The table is over the limit of {MAX_ROWS:,} rows. Select part of it, or split it."
            )
    if sieve.positions and not len(body):
        raise sieve.refusal()
    return body.sheet()


def _add(body: Body, piece: str, lines: Codes, separator: str, sieve: Sieve, whole: bool) -> None:
    has_comments = piece.startswith("#") or "\n#" in piece
    regular = whole and separator != _WIDE_SPACE and not has_comments
    if regular and (cells := scan(piece, separator, body.width)):
        if sieve.positions:
            kept = sieve.keeps({n: cells.column(n) for n in sieve.positions})
            cells, lines = cells.take(kept), lines[kept]
        if len(lines):
            body.add_columns(map(cells.column, range(body.width)), lines)
        return
    rows = [(int(lines[n]), row) for n, row in _split_any(piece.split("\n"), separator)]
    full = [(line, row) for line, row in rows if len(row) == body.width]
    if sieve.positions and full:
        kept = sieve.keeps({n: ([r[n] for _, r in full], slice(None)) for n in sieve.positions})
        dropped = {line for (line, _), keep in zip(full, kept, strict=True) if not keep}
        rows = [(line, row) for line, row in rows if line not in dropped]
    body.add_rows(rows)


def _refuse_repetition(piece: str, line: int) -> None:
    """Repeated rows count once, but nobody should wait for millions of them."""
    if len(piece) > _CHUNK // 2 and piece.count(piece[: piece.find("\n") + 1]) > 50:
        lines = [each for each in piece.split("\n") if re.search("[0-9]", each)]
        if len(lines) > max(500, 50 * len(set(lines))):
            raise prodemog.ProdemogError(
                f"From line {line} on, the same few lines are repeated over and over. Give one "
                "row for each series and age, and not one for each person."
            )


def _pieces(file: Packed, source: prodemog.Source) -> Iterator[str]:
    """The text in pieces of whole lines, so that little of it is ever decoded at once."""
    for piece in _whole_lines(file, source):
        text = prodemog.Source(source.name, piece, encoding=source.encoding).text
        if len(text) > _LONGEST_LINE and max(map(len, text.split("\n"))) > _LONGEST_LINE:
            raise prodemog.ProdemogError("A line is too long to be a row of a table.")
        yield text.removesuffix("\n")


def _whole_lines(file: Packed, source: prodemog.Source) -> Iterator[bytes]:
    blocks = file.blocks(_CHUNK)
    rest = next(blocks, b"")
    if b"\0" in rest[:400]:  # UTF-16 or UTF-32, whose line ends are not single bytes.
        whole = prodemog.Source(source.name, b"".join([rest, *blocks]), encoding=source.encoding)
        for piece in re.finditer(rf"(?s).{{1,{_CHUNK}}}[^\n]*\n?", whole.text):
            yield piece[0].encode(source.encoding or "utf-8")
        return
    for block in blocks:
        end = rest.rfind(b"\n") + 1 or rest.rfind(b"\r", 0, -1) + 1
        if rest.count(b'"', 0, end) % 2:  # A quoted cell may run over several lines.
            opening = rest.rfind(b"\n", 0, rest.rfind(b'"', 0, end)) + 1
            end = opening if end - opening < 2000 and opening else end
        if end or len(rest) > _LONGEST_LINE:
            yield rest[: end or None]
        rest = rest[end:] + block
    yield rest.rstrip(b"\r\n")


def _dialect(head: list[str], window: Window) -> tuple[str, Header]:
    """The separator under which the first lines look most like a table."""
    lines = [re.sub(r"^\s*#+ *", "", line) for line in head]
    whole = "".join(lines)
    found: list[tuple[str, Header]] = []
    for separator in _SEPARATORS:
        # Wide lines split at spaces take long to judge, and are never the table.
        wide = separator.isspace() and found and len(whole) > 50_000
        if (separator in whole or separator == "\t") and not wide:
            rows: list[list[str]] = [[] for _ in lines]
            for number, row in _split_any(lines, separator):
                rows[number] = row
            if header := find_header(rows, window, separator, head):
                found.append((separator, header))
    if not found:
        raise NoTableError(
            "No table of figures was found. Give a line of column names, such as age,rate, "
            "and below it a line for each age."
        )
    most = max(header.rows for _, header in found)
    return max(found, key=lambda f: (f[1].recognised and 2 * f[1].rows >= most, f[1].fitting))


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
