"""Sheet: a table as it stands in its source, before anything in it has a meaning.

Each column is a list of levels and a code for each row, so that however long the table is,
only its distinct cells are ever interpreted.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog

Cell = str | float
Codes = NDArray[np.int32]
Mask = NDArray[np.bool_]
Picks = NDArray[np.intp] | slice

MAX_AGES = 1000
MAX_COLUMNS = 16_384
MAX_CELLS = 100_000_000
_LEVELS_AT_ONCE = 200_000
_GUARDED = re.compile(r"'\s*[=+\-@]")


class NoTableError(prodemog.ProdemogError):
    """The sheet holds nothing that can be recognised, as against a table with a fault in it."""


def text_of(cell: Cell) -> str:
    """A cell as trimmed text, less the guards that keep a spreadsheet from converting it."""
    if not isinstance(cell, str):
        return "" if cell != cell else repr(cell).removesuffix(".0")
    text = cell.replace("\u200b", "").replace("\ufeff", "").strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text[1:].strip() if _GUARDED.match(text) else text


def quoted(names: Iterable[str], most: int = 12) -> str:
    """Some of a file's own words, short enough for a message."""
    short = (name if len(name) <= 40 else name[:37] + "..." for name in names)
    words = [f"'{''.join(c if c.isprintable() else ' ' for c in name)}'" for name in short]
    return ", ".join(words[:most]) + (f" and {len(words) - most} more" if len(words) > most else "")


@attrs.frozen(eq=False, slots=False)
class Column:
    """A named column. A level is text, or a number where the source has typed cells."""

    name: str
    levels: NDArray[Any]
    codes: Codes

    @cached_property
    def texts(self) -> list[str]:
        """Each level as text."""
        return [text_of(level) for level in self.levels.tolist()]

    @cached_property
    def sample(self) -> list[str]:
        """The first levels that are not blank: enough to tell what sort of column this is."""
        return [text for level in self.levels[:200].tolist() if (text := text_of(level))]

    def cell(self, row: int) -> str:
        """One row's text."""
        return text_of(self.levels[[self.codes[row]]].tolist()[0])

    def where(self, test: Callable[[str], Any]) -> Mask:
        """A mask of the rows whose text passes a test."""
        return np.array([bool(test(text)) for text in self.texts], dtype=bool)[self.codes]

    def take(self, rows: NDArray[Any]) -> Self:
        """These rows, with only the levels that they use."""
        codes = self.codes[rows]
        used = np.zeros(len(self.levels), dtype=bool)
        used[codes] = True
        renumbered = np.cumsum(used, dtype=np.int32) - np.int32(1)
        return attrs.evolve(self, levels=self.levels[used], codes=renumbered[codes])


@attrs.frozen(eq=False)
class Sheet:
    """Columns, with each row's line in the source and the text that stands above the header.

    `separator` is None where the cells are typed, as in a workbook or a frame. `skipped`
    numbers the lines of text that were passed over.
    """

    columns: Sequence[Column]
    lines: Codes
    titles: Sequence[str] = ()
    separator: str | None = None
    name: str = ""
    skipped: Sequence[int] = ()

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, row: int) -> str:
        """Where a row stands, such as "line 12"."""
        return self.place_of(int(self.lines[row]))

    def place_of(self, line: int) -> str:
        """A line of a text file, or a row of anything else."""
        return f"{'row' if self.separator is None else 'line'} {line}"

    def take(self, rows: NDArray[Any]) -> Self:
        """These rows alone."""
        columns = [column.take(rows) for column in self.columns]
        return attrs.evolve(self, columns=columns, lines=self.lines[rows])


class Collector:
    """Builds a Column from its cells, a batch at a time."""

    def __init__(self, typed: bool) -> None:
        self._dtype: Any = object if typed else np.dtypes.StringDType()
        self._levels: list[NDArray[Any]] = []
        self._codes = bytearray()  # Grows in place, where a list of arrays would be copied.
        self._known: dict[Cell, int] = defaultdict(itertools.count().__next__)

    def add(self, cells: Sequence[Cell], picks: Picks = slice(None)) -> None:
        """Append some cells, or `cells[picks]`."""
        codes = np.fromiter(map(self._known.__getitem__, cells), np.int32, len(cells))
        self._codes += codes[picks].tobytes()
        if len(self._known) > _LEVELS_AT_ONCE:
            self._pack()

    def _pack(self) -> None:
        # Millions of distinct numbers would not fit in a dict. A level may so occur twice.
        self._levels.append(np.array(list(self._known), dtype=self._dtype))
        self._known.clear()

    def column(self, name: str) -> Column:
        """The column of all the cells added. The collector is spent."""
        self._pack()
        levels, self._levels = np.concatenate(self._levels), []
        return Column(name, levels, np.frombuffer(self._codes, dtype=np.int32))
