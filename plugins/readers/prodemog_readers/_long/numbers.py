"""A sheet's columns of figures, under the one decimal mark that the sheet uses."""

import contextlib
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

import prodemog_core as prodemog

from .._cells.sheet import RAGGED, Cell, Column, Sheet, text_of
from .._words.numbers import OTHER_MARK, is_missing, is_number, marks_of, number_of
from .._words.texts import quoted
from .._words.vocabulary import RATES

_PLAIN = {mark: re.compile(rf"[0-9eE+\- \n{mark}]*") for mark in OTHER_MARK}
_SIMPLE = {m: re.compile(rf" *(-?[0-9]+(?:\{m}[0-9]+)?)(?: [bep]?)? *") for m in OTHER_MARK}
_NAMES = {".": "point", ",": "comma"}
_TRUE = {"true", "1", "1.0", "yes", "y", "t", "vero", "si", "vrai", "oui", "verdadero"}
_AT_ONCE = 50_000


def _written(columns: Sequence[Column]) -> Iterator[tuple[Column, str]]:
    """The cells that are text, the first of every column before the rest of any."""
    columns = [column for column in columns if column.levels.dtype != float]
    longest = max((len(column.levels) for column in columns), default=0)
    for start, stop in itertools.pairwise([0, *range(20, longest + _AT_ONCE, _AT_ONCE)]):
        for column in columns:
            cells = [cell for cell in column.cells(slice(start, stop)) if isinstance(cell, str)]
            # Whole numbers all say the same, so a few of them will do.
            telling = re.search("[.,]", "".join(cells))
            yield from ((column, text_of(cell)) for cell in (cells if telling else cells[:20]))


class Numbers:
    """Reads a sheet's columns of figures, under the one decimal mark that the sheet uses."""

    def __init__(
        self, sheet: Sheet, columns: Sequence[Column], decimal: str | None, notes: list[str]
    ) -> None:
        self._sheet, self._notes = sheet, notes
        self._doubt: tuple[Column, str] | None = None
        self._mark = {"point": ".", "comma": ","}[decimal] if decimal else self._detect(columns)

    def _detect(self, columns: Sequence[Column]) -> str:
        doubtful = []
        # A column that starts at 100.000 holds survivors, which are whole numbers.
        whole = {column for column in columns if {"100.000", "100,000"} & set(column.sample[:1])}
        for column, text in _written(columns):
            marks = marks_of(text)
            if len(marks) == 1:
                return marks
            if marks and ("." in text or "," in text):
                doubtful.append((column, text))
            elif marks and text.strip("0"):
                whole.add(column)
        if not doubtful:
            return "."
        seen = "." if "." in doubtful[0][1] else ","
        # Decimals are either padded, which would make 58 into 58.000, or trimmed of last zeros.
        grouped = [text for column, text in doubtful if column in whole]
        if any(text.endswith("0") for text in grouped):
            self._note(grouped[0], OTHER_MARK[seen])
            return OTHER_MARK[seen]
        self._doubt = doubtful[0]
        return seen

    def settle(self, roles: Iterable[str]) -> None:
        """Decide what 1,234 is, if it matters to any of these roles, before one is read."""
        if self._doubt and not set(roles) <= {*RATES, "open_ended"}:
            self._settle_doubt(*self._doubt)

    def of(self, column: Column, role: str, rows: Any = slice(None)) -> prodemog.Array:
        """Each row's number: NaN if it is missing, and infinite if it is no number.

        In a rate, which is never large, 1.234 has decimals.
        """
        if role == "open_ended":
            return np.asarray(column.where(lambda text: text.lower() in _TRUE)[rows], dtype=float)
        self.settle([role])
        if column.levels.dtype == float:
            return np.asarray(column.levels[column.codes[rows]])
        used, which = np.unique(column.codes[rows], return_inverse=True)
        values = np.empty(len(used))
        for start in range(0, len(values), _AT_ONCE):
            part = slice(start, start + _AT_ONCE)
            values[part] = self._of_cells(column.cells(used[part]))
        return values[which]

    def complaint(self, column: Column, row: int) -> str:
        """Why a cell is no figure, and the remedy."""
        text = column.cell(row)
        if text == RAGGED:
            return (
                f"{self._sheet.place(row)} has more or fewer cells than there are columns. "
                "Give it one for each, and put quotes round any that holds the separator"
            )
        place = f"on {self._place(column, row)}"
        if number_of(text, self._mark) or text.lstrip("-") == "inf":
            return f"{place} is infinite. Correct it"
        if is_number(text):
            mark = _NAMES[self._mark]
            return f"{place} is not a number with a decimal {mark}. Use one decimal mark throughout"
        remedy = f"If it stands for no value, give --missing {quoted([text])}"
        wordy = len(text) < 30 and "," not in text and not re.search(r"\d", text)
        return f"{place} is not a number. {remedy if wordy else 'Correct it'}"

    def _note(self, text: str, mark: str) -> None:
        taken = "decimals" if mark in text else "a thousands separator"
        self._notes.append(f"Figures such as '{text}' are read with {taken}; --decimal overrides.")

    def _settle_doubt(self, column: Column, text: str) -> None:
        if self._sheet.separator == ",":
            self._doubt = None
            self._mark = "."
            self._note(text, ".")
            return
        row = int(column.where(lambda each: each == text).argmax())
        raise prodemog.ProdemogError(
            f"On {self._place(column, row)} could be {text.replace(self._mark, '')} or have three "
            f"decimals. Give --decimal {_NAMES[OTHER_MARK[self._mark]]} for the first, "
            f"or --decimal {_NAMES[self._mark]} for the second."
        )

    def _of_cells(self, cells: list[Cell]) -> list[float]:
        with contextlib.suppress(TypeError, ValueError):
            joined = "\n".join(cells)  # type: ignore[arg-type]
            if _PLAIN[self._mark].fullmatch(joined) and joined.count("\n") == len(cells) - 1:
                return [float(text or "nan") for text in joined.replace(",", ".").split("\n")]
        return [self._of_text(cell) if isinstance(cell, str) else cell for cell in cells]

    def _of_text(self, cell: str) -> float:
        if found := _SIMPLE[self._mark].fullmatch(cell):
            return float(found[1].replace(",", "."))
        number = number_of(text := text_of(cell), self._mark)
        return (np.nan if is_missing(text) else np.inf) if number is None else number

    def _place(self, column: Column, row: int) -> str:
        cell = quoted([column.cell(row)])
        return f"{self._sheet.place(row)}, {cell} in column {quoted([column.name])}"
