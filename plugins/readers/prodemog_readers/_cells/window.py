"""Where the user says that the table is."""

import re
from typing import Self

import attrs

import prodemog_core as prodemog

from .._words.texts import squeezed

_DEEPEST = 100_000
_HEAD_ROWS = 120


def column_number(letters: str) -> int:
    """A is 1, and AA is 27."""
    return sum((ord(c) - 64) * 26**n for n, c in enumerate(reversed(letters.upper())))


@attrs.frozen
class Window:
    """Rows from `first` up to `last` counted from 0, `columns`, the `header`, and `known` names."""

    first: int = 0
    last: int = 2**31
    columns: slice = slice(None)
    header: tuple[int, int] | None = None
    known: frozenset[str] = frozenset()

    @classmethod
    def of(cls, options: prodemog.ReadOptions, names: list[str]) -> Self:
        """From `--cells`, `--header-row`, and the names that the user or a plugin expects."""
        known = [*names, *(options.column or {}).values(), *(options.recode or ())]
        window = cls(known=frozenset(map(squeezed, known)))
        if options.cells:
            corner = r"([A-Za-z]{0,3})([0-9]{0,8})"
            found = re.fullmatch(f"{corner}:{corner}", options.cells.replace("$", ""))
            if not found or int(found[2] or 1) > min(int(found[4] or _DEEPEST), _DEEPEST):
                raise prodemog.ProdemogError(
                    f"--cells takes a range such as B4:H90, B:H or 4:90, not '{options.cells}'."
                )
            columns = slice(max(column_number(found[1]) - 1, 0), column_number(found[3]) or None)
            first, last = max(int(found[2] or 1) - 1, 0), int(found[4] or window.last)
            window = attrs.evolve(window, first=first, last=last, columns=columns)
        if options.header_row:
            found = re.fullmatch(r"([1-9][0-9]{0,4})(?:[-:]([0-9]{1,5}))?", options.header_row)
            if not found or not 0 <= int(found[2] or found[1]) - int(found[1]) < 20:
                raise prodemog.ProdemogError(
                    f"--header-row takes a row, or rows such as 5-7, not '{options.header_row}'."
                )
            window = attrs.evolve(window, header=(int(found[1]) - 1, int(found[2] or found[1])))
        return window

    @property
    def head(self) -> int:
        """How many rows are searched for the column names."""
        return min(max(self.first, self.header[0] if self.header else 0) + _HEAD_ROWS, self.last)
