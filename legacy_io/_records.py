"""Cutting a line into its fields: by position, or by its spaces where that is the only reading."""

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from prodemog_core import ProdemogError

_WORD = re.compile(r"\S+")
NUMBER = re.compile(r"\+?([.,][0-9]+|[0-9][0-9.,]*)([eE][+-][0-9]{1,2})?")


class Line(NamedTuple):
    """A line that is not blank, and its number in the file."""

    number: int
    text: str

    def fault(self, start: int, end: int, complaint: str) -> ProdemogError:
        """The error for `text[start:end]`."""
        return ProdemogError(f"line {self.number}, columns {start + 1}-{end}: {complaint}")


class Cell(NamedTuple):
    """The text of one field, and where it stands."""

    text: str
    line: Line
    start: int
    end: int

    def fault(self, complaint: str) -> ProdemogError:
        """The error that quotes this cell."""
        return self.line.fault(self.start, self.end, f"'{self.text[:24]}' {complaint}")


class Record(NamedTuple):
    """A line's cells. They are `aligned` if each ends in the last column of its field."""

    cells: list[Cell]
    aligned: bool


def lines_of(text: str) -> list[Line]:
    """The lines that hold more than a rule or nothing, with tabs as the spaces that they show."""
    numbered = enumerate(text.split("\n"), 1)
    return [
        Line(number, line.rstrip().expandtabs())
        for number, line in numbered
        if line.strip() and not re.fullmatch(r"\s*[-_=]{5}[-_=\s]*", line)
    ]


def is_prose(line: Line) -> bool:
    """Whether a line is mostly words, and so is no record, however damaged."""
    words = line.text.split()
    few_numbers = 2 * sum(bool(NUMBER.fullmatch(word)) for word in words) < len(words)
    return few_numbers and 2 * sum(map(str.isdigit, line.text)) < sum(map(len, words))


def cut(line: Line, widths: Sequence[int]) -> Record:
    """A cell for each field, or the error that names the first field at fault."""
    ends = list(itertools.accumulate(widths))
    spans = list(itertools.pairwise([0, *ends]))
    cells = [Cell(line.text[start:end].strip(), line, start, end) for start, end in spans]
    words = [Cell(word[0], line, *word.span()) for word in _WORD.finditer(line.text)]
    # A field that touches its neighbour is full, so such a word ends where a field ends.
    astride = [w for w in words if w.end not in ends and any(w.start < e < w.end for e in ends)]
    broken = [cell for cell in cells if len(cell.text.split()) != 1]
    if not broken and not astride and len(line.text) <= ends[-1]:
        return Record(cells, all(word.end in ends for word in words))
    touching = any(w.start < start and w.end == end for w in words for start, end in spans[1:])
    run_together = any(
        len(word.text) > width and word.text.isdigit()
        for word, width in zip(words, widths, strict=False)
    )
    # As many words as fields may also be two faults that cancel: a split word, and a lost one.
    doubtful = run_together or (touching and not astride)
    if len(words) == len(widths) and not doubtful:
        return Record(words, aligned=False)
    raise _fault(line, cells, [*broken, *astride], words)


def _fault(line: Line, cells: list[Cell], faulty: list[Cell], words: list[Cell]) -> ProdemogError:
    needed = f"the line needs {len(cells)} fields, up to column {cells[-1].end}."
    ends = {cell.end for cell in cells}
    respaced = 2 * sum(word.end in ends for word in words[1:4]) < len(words[1:4])
    if respaced and len(words) != len(cells) and len(faulty) > 1:
        complaint = f"there are {len(words)} fields, out of their columns, but {needed}"
        return line.fault(0, len(line.text), complaint)
    if not faulty:
        extra = line.text[cells[-1].end :].strip()
        return Cell(extra, line, cells[-1].end, len(line.text)).fault(f"is left over: {needed}")
    first = min(faulty, key=lambda cell: cell.start)
    cell = next((cell for cell in cells if cell.end > first.start), cells[-1])
    if not cell.text:
        return line.fault(cell.start, cell.end, f"a value is missing: {needed} Write 0 for none.")
    return cell.fault("is not one whole figure. Put each figure back in its own columns.")


def cut_touching(line: Line, width: int, count: int) -> Record | None:
    """The cells of a respaced line whose full fields still touch, if there are `count` of them."""
    cells = []
    for word in _WORD.finditer(line.text):
        ends = range(word.end(), word.start(), -width)[::-1]
        for start, end in itertools.pairwise([word.start(), *ends]):
            cells.append(Cell(line.text[start:end], line, start, end))
    return Record(cells, aligned=False) if len(cells) == count else None
