"""Sheet: a table as it stands in its source, before anything in it has a meaning.

Each column is a list of levels and a code for each row, so that however long the table is,
only its distinct cells are ever interpreted.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from .._words.names import Heading
from .._words.numbers import SIGNS, is_missing, is_number

Cell = str | float
Codes = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Picks = NDArray[np.intp] | slice

RAGGED = "(ragged)"  # Stands for the cells of a line that has too many or too few.
MAX_AGES = 1000
MAX_COLUMNS = 16_384
MAX_ROWS = 30_000_000
CELLS_AT_ONCE = 100_000
TEXT = np.dtypes.StringDType()
_GUARDED = re.compile(r"'\s*[=+\-@]")


def text_of(cell: Cell) -> str:
    """A cell as trimmed text, less the guards that keep a spreadsheet from converting it."""
    if not isinstance(cell, str):
        return "" if cell != cell else repr(cell).removesuffix(".0")
    text = cell.replace("\u200b", "").replace("\ufeff", "").strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text[1:].strip() if _GUARDED.match(text) else text


@attrs.frozen(eq=False, slots=False)
class Column:
    """A named column. A level is text, or a number where the source has typed cells.

    Short texts may be packed as bytes, so `cells` is the way to read levels.

    `parts` are the rows of a name that has several. `stated` is its meaning, if a profile gives it,
    `number` its place in the source, and `written` what a decoded cell was in the file.
    """

    name: str
    levels: NDArray[Any]
    codes: Codes
    parts: tuple[str, ...] = ()
    stated: Heading | None = None
    number: int = 0
    written: Mapping[str, str] = attrs.field(factory=dict)

    @classmethod
    def of(cls, name: str, texts: Sequence[str], codes: Codes) -> Self:
        """The column in which each row has `texts[code]`, with one level for each distinct text."""
        numbers = {text: n for n, text in enumerate(dict.fromkeys(texts))}
        new = np.array([numbers[text] for text in texts], dtype=np.min_scalar_type(len(numbers)))
        return cls(name, np.array(list(numbers), dtype=object), new[codes])

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most of the first cells are numbers."""
        filled = [text for text in self.sample[:30] if not is_missing(text)]
        return 2 * sum(map(is_number, filled)) > len(filled)

    @property
    def has_own_unit(self) -> bool:
        """Whether the cells end in % or ‰, and so are fractions whatever their name says."""
        return any(text[-1] in SIGNS for text in self.sample[:5])

    def cells(self, which: Any = slice(None)) -> list[Cell]:
        """Some of the levels, or all."""
        some = self.levels[which]
        cells: list[Cell] = (some.astype(TEXT) if some.dtype.kind == "S" else some).tolist()
        return cells

    @cached_property
    def texts(self) -> list[str]:
        """Each level as text."""
        return list(map(text_of, self.cells()))

    @cached_property
    def sample(self) -> list[str]:
        """The first levels that are not blank: enough to tell what sort of column this is."""
        return [text for text in map(text_of, self.cells(slice(200))) if text and text != RAGGED]

    @property
    def distinct(self) -> list[str]:
        """Every text that is not blank, once."""
        return [text for text in dict.fromkeys(self.texts) if text and text != RAGGED]

    def cell(self, row: int | np.integer[Any]) -> str:
        """One row's text."""
        return text_of(self.cells([self.codes[row]])[0])

    def where(self, test: Callable[[str], Any]) -> Mask:
        """A mask of the rows whose text passes a test."""
        return np.array([bool(test(text)) for text in self.texts], dtype=bool)[self.codes]

    def take(self, rows: NDArray[Any]) -> Self:
        """These rows, with only the levels that they use."""
        codes = self.codes[rows]
        used = np.zeros(len(self.levels), dtype=bool)
        used[codes] = True
        renumbered = (np.cumsum(used, dtype=np.int32) - 1).astype(codes.dtype)
        return attrs.evolve(self, levels=self.levels[used], codes=renumbered[codes])

    def recoded(self, change: Callable[[str], str]) -> Self:
        """The column with each text changed."""
        new = self.of(self.name, [change(text) for text in self.texts], self.codes)
        return attrs.evolve(self, levels=new.levels, codes=new.codes)


@attrs.frozen(eq=False)
class Sheet:
    """Columns, with each row's line in the source and the text that stands above the header.

    `separator` is None where the cells are typed, as in a workbook or a frame. `skipped` has the
    lines of text that were passed over, and `pairs` the titles that are like "Sex: Females".
    A profile may state the `measure` of the figures, that rows are Lexis triangles to be `pooled`,
    and the label of columns that are each a `series`.
    """

    columns: Sequence[Column]
    lines: Codes
    titles: Sequence[str] = ()
    separator: str | None = None
    name: str = ""
    skipped: Sequence[tuple[int, str]] = ()
    pairs: Sequence[tuple[str, str]] = ()
    measure: str | None = None
    pooled: bool = False
    series: str = "series"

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

    def with_constant(self, name: str, text: str) -> Self:
        """The sheet with a first column that says the same on every row."""
        column = Column.of(name, [text], np.zeros(len(self), dtype=np.uint8))
        return attrs.evolve(self, columns=[column, *self.columns])

    def wording(self) -> list[str]:
        """What the sheet says of all its figures: the titles, and the columns that never vary."""
        constant = [c.sample[0] for c in self.columns if len(c.levels) < 3 and len(c.sample) == 1]
        return [*self.titles, *constant]


def stacked(name: str, columns: Sequence[Column]) -> Column:
    """One column below another."""
    offsets = np.cumsum([0, *(len(column.levels) for column in columns)])
    levels: list[Any] = [level for column in columns for level in column.cells()]
    codes = [c.codes.astype(np.intp) + offset for c, offset in zip(columns, offsets, strict=False)]
    return Column.of(name, levels, np.concatenate(codes))
