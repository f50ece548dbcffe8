"""Building a column from its cells, a batch at a time and in little memory."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .sheet import TEXT, Cell, Codes, Column, Picks

_LONGEST_PACKED = 24
_NEARLY_ALL = 0.8


class Collector:
    """Numbers the distinct cells. After the `most` it starts afresh, so a level may occur twice.

    Millions of figures would not fit in a dict. If hardly any recur, each row gets its own level.
    """

    def __init__(self, typed: bool, most: int) -> None:
        self._packed, self._most = _of_values if typed else _of_texts, most
        self._levels = _Growing()
        self._codes: _Growing | None = _Growing()
        self._known: dict[Cell, int] = defaultdict(itertools.count().__next__)

    def add(self, cells: Sequence[Cell], picks: Picks = slice(None)) -> None:
        """Append some cells, or `cells[picks]`."""
        if self._codes is None:
            self._levels.add(self._packed(cells)[picks])
            return
        codes = np.fromiter(map(self._known.__getitem__, cells), np.int32, len(cells))
        self._codes.add(codes.astype(np.min_scalar_type(codes.max(initial=0)))[picks])
        if len(self._known) > self._most:
            self._pack()
            if self._levels.length > _NEARLY_ALL * self._codes.length:
                rows = self._levels.whole()[self._codes.whole()]
                self._levels, self._codes = _Growing(), None
                self._levels.add(rows)

    def _pack(self) -> None:
        if self._known:
            self._levels.add(self._packed(list(self._known)))
            self._known.clear()

    def column(self, parts: tuple[str, ...], rows: Codes) -> Column:
        """The column of all the cells added. `rows` are 0, 1, 2 ..., for columns to share."""
        self._pack()
        codes = rows if self._codes is None else self._codes.whole()
        return Column(" ".join(parts), self._levels.whole(), codes, parts)


def column_of(parts: tuple[str, ...], cells: Sequence[Cell]) -> Column:
    """The column of typed cells that are all at hand."""
    collector = Collector(typed=True, most=len(cells))
    collector.add(cells)
    return collector.column(parts, np.arange(len(cells), dtype=np.int32))


class _Growing:
    """An array that grows in place, where a list of arrays would be copied, and widens at need."""

    def __init__(self) -> None:
        self._array: NDArray[Any] = np.empty(0, dtype=np.uint8)
        self.length = 0

    def add(self, batch: NDArray[Any]) -> None:
        kinds = {batch.dtype, self._array.dtype} if self.length else {batch.dtype}
        widest = TEXT if TEXT in kinds else np.result_type(*kinds)
        self._array = self._array.astype(widest, copy=False)
        start, self.length = self.length, self.length + len(batch)
        if self.length > len(self._array):
            self._array.resize(self.length + self.length // 16, refcheck=False)
        self._array[start : self.length] = batch

    def whole(self) -> NDArray[Any]:
        return self._array[: self.length]


def _of_values(cells: Sequence[Any]) -> NDArray[Any]:
    """Typed cells. Numbers and blanks alone take a quarter of the room that objects would."""
    if all(isinstance(cell, float) or not cell for cell in cells):
        return np.array([np.nan if cell == "" else cell for cell in cells])
    return np.array(cells, dtype=object)


def _of_texts(cells: Sequence[Any]) -> NDArray[Any]:
    """Cells of text. Figures take half the room as bytes."""
    short = max(map(len, cells)) <= _LONGEST_PACKED and "".join(cells).isascii()
    return np.array(cells, dtype=bytes if short else TEXT)
