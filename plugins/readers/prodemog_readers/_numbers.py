"""Numbers as people write them: either decimal mark, thousands, flags and missing values."""

import contextlib
import functools
import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

import prodemog_core as prodemog

from ._sheet import Cell, Column, Sheet, quoted, text_of

_MISSING = {
    *("", ".", "..", "...", "....", "…", ":", "-", "--", "–", "—", "?", "na", "n/a", "n.a."),
    *("nan", "nat", "null", "none", "nd", "n.d.", "n/d", "#n/a", "#n/d", "missing"),
}
# Eurostat's flags follow a space; other offices use stars or a letter in brackets.
_FLAG = re.compile(r"(\s+[bcdefinprsuz]{1,3}|\s*\*+|\s*[(\[][a-z][)\]])$")
_SPELLING = str.maketrans("−–\xa0\u202f\u2009\u2019", "--   '")
_OTHER = {".": ",", ",": "."}
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(([0-9]+|[1-9][0-9]{{0,2}}([{other} '][0-9]{{3}})+)(\{mark}[0-9]*)?|\{mark}[0-9]+)"
        r"([eE][+-]?[0-9]+)?"
    )
    for mark, other in _OTHER.items()
}
_PLAIN = {mark: re.compile(rf"[0-9eE+\- \n{mark}]*") for mark in _OTHER}
_SIGNS = {"%": 100, "‰": 1000}
_NAMES = {".": "point", ",": "comma"}
_AT_ONCE = 50_000


def _bare(text: str) -> str:
    return _FLAG.sub("", text.translate(_SPELLING))


def _figure(text: str) -> str:
    return re.sub(" ?[%‰]$", "", _bare(text))


def has_own_unit(column: Column) -> bool:
    """Whether the cells end in % or ‰, and so are read as fractions whatever their name says."""
    return any(text[-1] in _SIGNS for text in column.sample[:5])


def is_missing(text: str) -> bool:
    """Whether the text is a way of writing that there is no value."""
    return text.lower() in _MISSING or _bare(text).lower() in _MISSING


def is_number(text: str) -> bool:
    """Whether the text is a number under either decimal mark."""
    return bool(_marks(text))


def is_numeric(column: Column) -> bool:
    """Whether most of a column's first cells are numbers."""
    filled = [text for text in column.sample[:30] if not is_missing(text)]
    return 2 * sum(map(is_number, filled)) > len(filled)


@functools.lru_cache(maxsize=4096)
def _marks(text: str) -> str:
    """The decimal marks under which the text is a number."""
    bare = _figure(text)
    return "".join(mark for mark, number in _NUMBER.items() if number.fullmatch(bare))


def _written(columns: Sequence[Column]) -> Iterator[tuple[Column, str]]:
    """The cells that are text, the first of every column before the rest of any."""
    longest = max(len(column.levels) for column in columns)
    for start, stop in itertools.pairwise([0, *range(20, longest + _AT_ONCE, _AT_ONCE)]):
        for column in columns:
            cells = [cell for cell in column.levels[start:stop].tolist() if isinstance(cell, str)]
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
            marks = _marks(text)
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
            self._note(grouped[0], _OTHER[seen])
            return _OTHER[seen]
        self._doubt = doubtful[0]
        return seen

    def of(self, column: Column, may_be_large: bool = True) -> prodemog.Array:
        """Each level's number, or NaN. In a rate, which is never large, 1.234 has decimals."""
        if self._doubt and may_be_large:
            self._settle_doubt(*self._doubt)
        if column.levels.dtype == float:
            return column.levels
        values = np.empty(len(column.levels))
        for start in range(0, len(values), _AT_ONCE):
            part = slice(start, start + _AT_ONCE)
            values[part] = self._of_cells(column.levels[part].tolist(), column)
        if np.isinf(values).any():
            text = column.texts[int(np.isinf(values).argmax())]
            raise prodemog.ProdemogError(f"{self._place(column, text)} is infinite. Correct it.")
        return values

    def _note(self, text: str, mark: str) -> None:
        taken = "decimals" if mark in text else "a thousands separator"
        self._notes.append(f"Figures such as '{text}' are read with {taken}; --decimal overrides.")

    def _settle_doubt(self, column: Column, text: str) -> None:
        self._doubt = None
        if self._sheet.separator == ",":
            self._mark = "."
            self._note(text, ".")
            return
        raise prodemog.ProdemogError(
            f"{self._place(column, text)} could be {text.replace(self._mark, '')} or have three "
            f"decimals. Give --decimal {_NAMES[_OTHER[self._mark]]} for the first, "
            f"or --decimal {_NAMES[self._mark]} for the second."
        )

    def _of_cells(self, cells: list[Cell], column: Column) -> list[float]:
        with contextlib.suppress(TypeError, ValueError):
            joined = "\n".join(cells)  # type: ignore[arg-type]
            if _PLAIN[self._mark].fullmatch(joined) and joined.count("\n") == len(cells) - 1:
                return [float(text or "nan") for text in joined.replace(",", ".").split("\n")]
        return [self._of_text(text_of(c), column) if isinstance(c, str) else c for c in cells]

    def _of_text(self, text: str, column: Column) -> float:
        bare, other = _figure(text), _OTHER[self._mark]
        if _NUMBER[self._mark].fullmatch(bare):
            number = float(re.sub(f"[{other} ']", "", bare).replace(",", "."))
            return number / _SIGNS.get(_bare(text)[-1], 1)
        if is_missing(text):
            return np.nan
        if is_number(text):
            raise prodemog.ProdemogError(
                f"{self._place(column, text)} is not a number with a decimal "
                f"{_NAMES[self._mark]}. Use one decimal mark throughout, or name it with --decimal."
            )
        raise prodemog.ProdemogError(
            f"{self._place(column, text)} is not a number. Correct it, or leave the cell empty."
        )

    def _place(self, column: Column, text: str) -> str:
        row = int(column.where(lambda each: each == text).argmax())
        return f"On {self._sheet.place(row)}, {quoted([text])} in column {quoted([column.name])}"
