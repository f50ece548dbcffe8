"""Splitting regular lines into columns with numpy, making a string only of each distinct cell."""

from typing import Self

import attrs
import numpy as np
from numpy.typing import NDArray

Positions = NDArray[np.intp]

_NEWLINE, _SPACE, _QUOTE = b'\n "'
_WORD = 8
_LONGEST_CELL = 25 * _WORD
_MASKS = np.array([256**size - 1 for size in range(_WORD + 1)], dtype=np.uint64)


@attrs.frozen(eq=False)
class Cells:
    """Where each cell of some lines starts and ends, as lines x columns."""

    data: NDArray[np.uint8]
    words: NDArray[np.uint64]
    starts: Positions
    ends: Positions

    def take(self, rows: NDArray[np.bool_]) -> Self:
        """These lines alone."""
        return attrs.evolve(self, starts=self.starts[rows], ends=self.ends[rows])

    def column(self, position: int) -> tuple[list[str], Positions]:
        """A column's distinct cells, and which of them each line has."""
        first, last = self.starts[:, position], self.ends[:, position]
        examples, picks = _distinct(self.words, first, last - first)
        return _texts(self.data, first[examples], last[examples]), picks


def scan(chunk: str, separator: str, width: int) -> Cells | None:
    """The cells, if every line has `width` short ones and quotes only round whole cells.

    A space as the separator stands for any run of blanks.
    """
    content = (chunk + "\n").encode(errors="replace")
    padded = content + bytes(_LONGEST_CELL + _WORD)
    data = np.frombuffer(content, dtype=np.uint8)
    bounds = _between_blanks(data, width) if separator == " " else _between(data, separator, width)
    if bounds is None:
        return None
    starts, ends = bounds
    if '"' in chunk:
        wrapped = (data[starts] == _QUOTE) & (data[ends - 1] == _QUOTE) & (ends - starts > 1)
        if 2 * wrapped.sum() != np.count_nonzero(data == _QUOTE):
            return None
        starts, ends = starts + wrapped, ends - wrapped
    if (ends - starts).max() > _LONGEST_CELL:
        return None
    # The eight bytes that start at each position, as one number.
    words = np.ndarray(len(padded) - _WORD, dtype="<u8", buffer=padded, strides=(1,))
    return Cells(data, words, starts, ends)


def _texts(data: NDArray[np.uint8], starts: Positions, ends: Positions) -> list[str]:
    """The cells as strings: gathered into one text, a line each, and split."""
    sizes = ends - starts + 1
    stops = np.cumsum(sizes)
    sources = np.repeat(starts - (stops - sizes), sizes) + np.arange(stops[-1])
    gathered: NDArray[np.uint8] = data[sources]
    gathered[stops - 1] = _NEWLINE
    return gathered[:-1].tobytes().decode().split("\n")


def _between(
    data: NDArray[np.uint8], separator: str, width: int
) -> tuple[Positions, Positions] | None:
    """Where each cell starts and ends, as lines x columns."""
    newlines = data == _NEWLINE
    ends = np.flatnonzero(newlines | (data == ord(separator)))
    if (quotes := np.flatnonzero(data == _QUOTE)).size:
        ends = ends[np.searchsorted(quotes, ends) % 2 == 0]
    if len(ends) != width * np.count_nonzero(newlines):
        return None
    if not newlines[ends[width - 1 :: width]].all():
        return None
    return np.append(0, ends[:-1] + 1).reshape(-1, width), ends.reshape(-1, width)


def _between_blanks(data: NDArray[np.uint8], width: int) -> tuple[Positions, Positions] | None:
    edges = np.flatnonzero(np.diff(data > _SPACE, prepend=False))
    newlines = np.flatnonzero(data == _NEWLINE)
    if len(edges) != 2 * width * len(newlines):
        return None
    starts, ends = edges[::2].reshape(-1, width), edges[1::2].reshape(-1, width)
    in_line = (ends[:, -1] <= newlines).all() and (starts[1:, 0] > newlines[:-1]).all()
    return (starts, ends) if in_line else None


def _distinct(
    words: NDArray[np.uint64], starts: Positions, lengths: Positions
) -> tuple[Positions, Positions]:
    """The first line with each distinct cell, in order, and each line's place among those."""
    rows = len(starts)
    codes = np.zeros(rows, dtype=np.intp)
    for offset in range(0, lengths.max(), _WORD):
        part = _numbered(words[starts + offset] & _MASKS[np.clip(lengths - offset, 0, _WORD)])
        codes = _numbered(codes * rows + part) if offset else part
    first = np.full(codes.max() + 1, rows)
    np.minimum.at(first, codes, np.arange(rows))
    order = np.argsort(first)
    return first[order], np.argsort(order)[codes]


def _numbered(keys: NDArray[np.integer]) -> Positions:
    """A small number for each distinct key. Labels come in runs, so only their heads are sorted."""
    heads = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
    _, numbers = np.unique(keys[heads], return_inverse=True)
    return np.repeat(numbers, np.diff(heads, append=len(keys)))
