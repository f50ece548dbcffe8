"""Dropping the rows of a large text that a selection cannot take, while it is being read."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

import prodemog_core as prodemog

from .._words.countries import aliases_of
from .._words.names import heading
from .._words.texts import quoted, squeezed
from .._words.vocabulary import SEXES
from .sheet import Mask, Picks, text_of

_ROLES = {"country": ("country", "place"), "year": ("year", "cohort"), "sex": ("sex",)}


def _years(text: str) -> list[int]:
    """The years in a label or a selection. That of 1980-05 ends in 2005."""
    short = re.findall(r"(\d{4})\D(\d\d)\b", text)
    ends = [int(start) + (int(end) - int(start)) % 100 for start, end in short]
    return [*map(int, re.findall(r"\d{4}", text)), *ends]


class Sieve:
    """Keeps every row that the selection could take. The selection proper comes later."""

    def __init__(
        self, names: Sequence[str], selection: Mapping[str, Any], told: frozenset[str]
    ) -> None:
        self._names, self._selection, self._told = names, selection, told
        self._columns = {
            role: [
                n
                for n, name in enumerate(names)
                if name.lower() == role.lower() or heading(name).role in _ROLES.get(role, ())
            ]
            for role in selection
        }
        self._verdicts: dict[tuple[str, int, str], bool] = {}

    @property
    def positions(self) -> list[int]:
        """The columns that decide."""
        return sorted({n for found in self._columns.values() for n in found})

    def keeps(self, columns: Mapping[int, tuple[Sequence[str], Picks]]) -> Mask:
        """A mask of the rows to keep, given those columns' cells and which each row has."""
        cells_of_one, picks_of_one = next(iter(columns.values()))
        kept = np.ones(len(cells_of_one), dtype=bool)[picks_of_one]
        for role, found in list(self._columns.items()):
            cells = [([text_of(cell) for cell in columns[n][0]], columns[n][1]) for n in found]
            blank = np.all([np.array([not t for t in texts])[picks] for texts, picks in cells], 0)
            if found and blank.mean() > 0.5 and not any(key[0] == role for key in self._verdicts):
                self._columns[role] = found = []  # A label is given once for many rows.
            if found:
                taken = [
                    np.array([self._takes(role, n, text) for text in texts])[picks]
                    for n, (texts, picks) in zip(found, cells, strict=True)
                ]
                kept &= np.any(taken, axis=0) | blank
        return kept

    def _takes(self, role: str, position: int, text: str) -> bool:
        if (role, position, text) not in self._verdicts:
            self._verdicts[role, position, text] = self._judge(role, self._names[position], text)
        return self._verdicts[role, position, text]

    def _judge(self, role: str, name: str, text: str) -> bool:
        wanted = self._selection[role]
        items = [wanted, *wanted.split(",")] if isinstance(wanted, str) else wanted
        keys = {squeezed(item).lstrip("0") for item in items}
        if not self._told.isdisjoint((squeezed(text), squeezed(name + text))):
            return True  # The user recodes it, perhaps to what is selected.
        if role == "year":
            own, asked = _years(text), _years(str(wanted))
            if not own or not asked:
                return True
            return min(own) <= max(asked) + 9 and max(own) >= min(asked) - 9
        if role == "sex":
            # What M means depends on whether an F or an H stands beside it.
            known = SEXES.keys() >= {*keys, squeezed(text)} and text.upper() not in ("F", "H", "M")
            return not known or SEXES[squeezed(text)] in map(SEXES.get, keys)
        names = [text, *text.split(":")]
        names += [each for own in aliases_of(name, names).values() for each in own]
        return any(squeezed(each).lstrip("0") in keys for each in names)

    def refusal(self) -> prodemog.ProdemogError:
        """The error for a selection that takes no row."""
        for role, found in self._columns.items():
            seen = {key[1:]: taken for key, taken in self._verdicts.items() if key[0] == role}
            if found and not any(seen.values()):
                has = quoted(text for position, text in seen if position == found[-1])
                return prodemog.ProdemogError(
                    f"No series has {role} {self._selection[role]}; it has: {has}."
                )
        return prodemog.ProdemogError("No series has all the labels that are selected.")
