"""The rows below a header: keeping those of the table, and refusing those that do not fit it."""

import re
from collections.abc import Iterable, Sequence

import attrs
import numpy as np

import prodemog_core as prodemog

from .._words.names import heading
from .._words.numbers import is_number
from .._words.texts import NoTableError
from .collecting import Collector
from .header import Header
from .sheet import CELLS_AT_ONCE, RAGGED, Cell, Codes, Column, Picks, Sheet, text_of
from .window import Window

_LEADING = 8
_FEWEST_LEVELS, _MOST_LEVELS = 400, 50_000
# A spreadsheet's #DIV/0! or #N/A does not start a comment.
_REMARK = re.compile(
    r"#(?![A-Z/0]+[!?]|N/[AD])|(sources?|notes?|font[ei]|fuentes?|notas?)\s*:", re.IGNORECASE
)


class Body:
    """Collects rows, or whole columns of them, into a Sheet."""

    def __init__(self, header: Header, separator: str | None, window: Window) -> None:
        self._header, self._separator, self._window = header, separator, window
        self.width = len(header.names)
        self._collectors = _collectors(header, typed=separator is None)
        self._lines = bytearray()
        self._remarks = list(header.passed)
        self._in_footnotes = False
        self._labels = _leading_labels(header)

    def __len__(self) -> int:
        return len(self._lines) // 4

    def add_columns(self, columns: Iterable[tuple[Sequence[Cell], Picks]], lines: Codes) -> None:
        """Append rows of the header's width: for each column, cells and which each row has."""
        for collector, (cells, picks) in zip(self._collectors, columns, strict=True):
            collector.add(cells, picks)
        self._lines += lines.tobytes()

    def add_rows(self, rows: Iterable[tuple[int, Sequence[Cell]]]) -> None:
        """Append numbered rows of any width."""
        seen = ((line, row[self._window.columns]) for line, row in rows)
        fitted = [(line, cells) for line, row in seen if (cells := self._fitted(line, row))]
        if fitted:
            lines, kept = zip(*fitted, strict=True)
            columns = ((cells, slice(None)) for cells in zip(*kept, strict=True))
            self.add_columns(columns, np.array(lines, dtype=np.int32))

    def _fitted(self, line: int, row: Sequence[Cell]) -> Sequence[Cell] | None:
        width = self.width
        if len(row) == width and not str(row[0]).startswith("#"):
            return row
        texts = [text_of(cell) for cell in row]
        if not any(texts):
            return None
        # UNdata ends with a table of numbered footnotes, and CDC WONDER with a rule and prose.
        self._in_footnotes |= texts[0] == "footnoteSeqID" or texts[0].startswith("Dataset: ")
        remark = self._in_footnotes or _REMARK.match(texts[0])
        only_padded = len(row) >= width and not any(texts[width:])
        # Beside the table in a workbook, a cell shifts nothing. In text it may.
        if not remark and (self._separator is None or only_padded or _is_caption(texts)):
            return [*row[:width], *[""] * (width - len(row))]
        if remark or self._is_prose(texts):
            self._remarks.append((line, "" if remark else " ".join(filter(None, texts))))
            return None
        if self._labels and self._separator in (",", ";", "\t") and len(row) >= self._labels:
            # The labels say whose row it is, and that series fails by itself.
            return [*row[: self._labels], *[RAGGED] * (width - self._labels)]
        raise prodemog.ProdemogError(
            f"Line {line} has {len(row)} cell{'s' * (len(row) > 1)}, but the table has {width} "
            "columns. " + self._remedy(len(row) > width)
        )

    def _is_prose(self, texts: list[str]) -> bool:
        numbers = sum(map(is_number, texts))
        words = sum(len(text.split()) for text in texts) - numbers
        return not numbers or words > max(2 * numbers, self._header.words + 1)

    def _remedy(self, too_many: bool) -> str:
        if self._separator and self._separator.isspace() and self._separator != "\t":
            return "Write a missing value as a dot, and put quotes round a name with spaces."
        if too_many and self._separator == ",":
            return "If its numbers or names hold commas, save the file with semicolons or quotes."
        return "Give it a cell for each column, empty where a value is missing."

    def sheet(self) -> Sheet:
        """The table of all the rows added."""
        lines = np.frombuffer(self._lines, dtype=np.int32)
        if not len(lines):
            raise NoTableError("There are no rows of figures below the column names.")
        pairs = zip(self._collectors, self._header.names, strict=True)
        rows = np.arange(len(lines), dtype=np.int32)
        columns = [each.column(name, rows) for each, name in pairs]
        parts = [part for column in columns for part in _unpacked(column)]
        first = (self._window.columns.start or 0) + 1
        parts = [attrs.evolve(part, number=n) for n, part in enumerate(parts, first)]
        titles, said = self._header.titles, self._header.pairs
        return Sheet(parts, lines, titles, self._separator, skipped=self._remarks, pairs=said)


def _collectors(header: Header, typed: bool) -> list[Collector]:
    """Labels lead, and may be many. The other columns share the room for distinct cells."""
    share = max(CELLS_AT_ONCE // len(header.names), _FEWEST_LEVELS)
    worded = (not re.search(r"\d", "".join(name)) for name in header.names)
    return [
        Collector(typed, _MOST_LEVELS if is_worded and n < _LEADING else share)
        for n, is_worded in enumerate(worded)
    ]


def _leading_labels(header: Header) -> int:
    """How many columns, up to the ages, say whose figures a row has; 0 in a table of one series."""
    says = [heading(" ".join(name)) for name in header.names]
    down = next((n + 1 for n, each in enumerate(says) if each.role == "age" and n), 0)
    numbered = (n for n, name in enumerate(header.names) if re.search(r"\d$", "".join(name)))
    return down or (next(numbered, 0) if len(says) > 12 and says[0].role != "age" else 0)


def _is_caption(texts: list[str]) -> bool:
    """Whether a line is one word or one year, which may head a section of the table."""
    return len(texts) == 1 and bool(re.fullmatch(r"[^\W\d]+|[12]\d{3}", texts[0]))


def _unpacked(column: Column) -> list[Column]:
    """Eurostat packs its labels into one column, named like "unit,age,geo\\TIME_PERIOD"."""
    if not re.search(r"\\\D", column.name) or len(column.parts) != 1:
        return [column]
    names = column.name.partition("\\")[0].split(",")
    if len(names) == 1:
        return [attrs.evolve(column, name=names[0].strip(), parts=())]
    parts = [[*text.split(",", len(names) - 1), *[""] * len(names)] for text in column.texts]
    return [
        Column.of(name.strip(), [part[n] for part in parts], column.codes)
        for n, name in enumerate(names)
    ]
