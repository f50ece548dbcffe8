"""Which rows make a series, and the labels that name it."""

import re
import unicodedata
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from ._ages import without_exponent
from ._column_names import sex_words, squeezed
from ._column_roles import Layout
from ._numbers import is_numeric
from ._sheet import Codes, Column, Sheet

_ALWAYS = ("country", "place", "year", "cohort", "sex", "label")
_OWN_NAMES = ("period", "time", "cohort")


@attrs.frozen(eq=False)
class Partition:
    """Rows in numbered parts, in order of appearance, and the first row of each."""

    codes: Codes
    first: NDArray[np.intp]

    @classmethod
    def whole(cls, rows: int) -> "Partition":
        """All rows in one part."""
        return cls(np.zeros(rows, dtype=np.int32), np.zeros(1, dtype=np.intp))

    def __len__(self) -> int:
        return len(self.first)

    def _keys(self, codes: Codes) -> tuple[NDArray[Any], int]:
        """A number for each row's part and code together, and a bound on those numbers."""
        width = int(codes.max()) + 1
        size = len(self) * width
        keys: NDArray[Any] = self.codes.astype(np.int32 if size < 2**31 else np.int64)
        keys *= width
        keys += codes
        if size <= 2 * len(codes) + 1000:
            return keys, size
        distinct, keys = np.unique(keys, return_inverse=True)
        return keys, len(distinct)

    def count(self, codes: Codes) -> int:
        """How many parts `split` would give."""
        keys, size = self._keys(codes)
        seen = np.zeros(size, dtype=bool)
        seen[keys] = True
        return int(np.count_nonzero(seen))

    def split(self, codes: Codes) -> "Partition":
        """These parts, divided wherever the codes differ."""
        rows, (keys, size) = len(codes), self._keys(codes)
        first = np.full(size, rows, dtype=np.int32)
        np.minimum.at(first, keys, np.arange(rows, dtype=np.int32))
        starts = np.sort(first[first < rows])
        numbers = np.empty(size, dtype=np.int32)
        numbers[keys[starts]] = np.arange(len(starts), dtype=np.int32)
        return Partition(numbers[keys], starts.astype(np.intp))

    def determines(self, codes: Codes) -> bool:
        """Whether the codes are the same throughout each part."""
        return bool((codes[self.first][self.codes] == codes).all())


def find_series(
    sheet: Sheet, layout: Layout, axis: int | None, points: Codes, notes: list[str]
) -> tuple[Partition, dict[str, NDArray[Any]]]:
    """The series of the rows, and each one's labels. `points` is each row's place on the axis."""
    taken = {axis, *(each.position for each in layout.figures)}
    roles = {n: role for n, role in enumerate(layout.roles) if n not in taken}
    down = axis is not None
    labels = {
        n: _tidied(sheet.columns[n], role, down, notes)
        for n, role in roles.items()
        if role in _ALWAYS
    }
    series = Partition.whole(len(sheet))
    for column in labels.values():
        series = series.split(column.codes)
    unknown = _unknown_labels(sheet, layout, roles, axis)
    cells = series.count(points) if unknown else 0
    for position, describes in unknown:
        decisions: list[str] = []
        leads = axis is not None and position < axis
        column = _tidied(sheet.columns[position], roles[position], leads, decisions)
        if series.determines(column.codes):
            is_label = describes
        elif is_label := cells < len(sheet):
            finer = series.split(column.codes)
            gained = finer.count(points) - cells
            # A label brings whole new series. A flag on a repeated row brings a stray cell.
            typical = cells / len(series)
            least = max(0.3 * typical, min(2, typical))
            if is_label := gained >= least * (len(finer) - len(series)):
                series, cells = finer, cells + gained
        if is_label:
            labels[position] = column
            notes += decisions
    if not labels and not down and not points.any():
        series = series.split(np.arange(len(sheet), dtype=np.int32))
    named: dict[str, NDArray[Any]] = {}
    for position, column in sorted(labels.items()):
        name = _label_name(column.name, roles[position], position in layout.chosen, layout)
        while name in named:
            name += "_"
        named[name] = typed(column.levels.tolist())[column.codes[series.first]]
    return series, named


def _unknown_labels(
    sheet: Sheet, layout: Layout, roles: dict[int, str | None], axis: int | None
) -> list[tuple[int, bool]]:
    """The other columns that may tell series apart, likeliest first.

    With each comes whether it is worth keeping even if it tells none apart: a column before the
    ages is, and so is text that changes from series to series.
    """
    edge = min(each.position for each in layout.figures) if axis is None else axis
    found = []
    for position, role in roles.items():
        column = sheet.columns[position]
        if role not in (None, "detail", "indicator") or not column.sample:
            continue
        numeric, repeats = is_numeric(column), 2 * len(column.levels) <= len(sheet)
        leading = position < edge and (axis is not None or layout.by_age or position == 0)
        if not numeric or repeats or (leading and axis is None):
            varies = len(set(column.sample)) > 1
            describes = role is None and bool(column.name) and (leading or (varies and not numeric))
            found.append(((role == "detail", numeric), position, describes))
    return [(position, describes) for _, position, describes in sorted(found)]


def _label_name(name: str, role: str | None, chosen: bool, layout: Layout) -> str:
    if role == "place":
        # The first is the Human Fertility Database's name, and the second SDMX's.
        is_country = name == "Code" or squeezed(name) == "refarea"
        return "country" if is_country and "country" not in layout.roles else name
    if role in ("year", "cohort") and name.lower() in _OWN_NAMES and not chosen:
        return name
    return role if role in ("country", "year", "cohort", "sex") else name or "series"


def _tidied(column: Column, role: str | None, leads: bool, notes: list[str]) -> Column:
    """The column with one level for each distinct label, and merged cells filled in.

    A column of unknown meaning is filled only if it `leads`, standing before the ages.
    """
    texts = [" ".join(unicodedata.normalize("NFC", text).split()) for text in column.texts]
    spellings: dict[str, str] = {}
    texts = [spellings.setdefault(text.replace("\u2019", "'"), text) for text in texts]
    if role == "sex":
        texts = _sexes(texts, spanish=squeezed(column.name) == "sexo")
    elif role in ("year", "cohort"):
        texts = [
            re.sub(r"^(\d{4})([.,]0+|-01-01)$", r"\1", without_exponent(text).replace("–", "-"))
            for text in texts
        ]
    numbers = {text: n for n, text in enumerate(dict.fromkeys(texts))}
    codes = np.array([numbers[text] for text in texts], dtype=np.int32)[column.codes]
    if "" in numbers and codes[0] != numbers[""]:
        filled = codes != numbers[""]
        spaced = not (filled[1:] & filled[:-1]).any()
        if spaced and (role in _ALWAYS or (leads and role is None)):
            codes = codes[np.maximum.accumulate(np.where(filled, np.arange(len(codes)), 0))]
            notes.append(f"Empty cells in column '{column.name}' take the label above them.")
    return Column(column.name, np.array(list(numbers), dtype=object), codes)


def _sexes(texts: list[str], spanish: bool) -> list[str]:
    keys = [squeezed(text) for text in texts]
    words = dict(sex_words(keys))
    if spanish and not {"f", "h"} & set(keys):
        del words["m"]  # Mujeres or masculino.
    return [words.get(key, text) for key, text in zip(keys, texts, strict=True)]


def typed(texts: list[str]) -> NDArray[Any]:
    """Labels as numbers where every one is written as Python would write it; else as text."""
    filled = [text for text in texts if text]
    if filled and all(re.fullmatch(r"0|-?[1-9][0-9]{0,14}", text) for text in filled):
        numbers = [int(text) if text else None for text in texts]
        return np.array(numbers, dtype=int if len(filled) == len(texts) else object)
    if filled and all(re.fullmatch(r"-?(0|[1-9][0-9]*)(\.0|\.[0-9]*[1-9])?", t) for t in filled):
        floats = np.array([float(text or "nan") for text in texts])
        if len(np.unique(floats)) == len(texts):
            return floats
    return np.array([text or None for text in texts], dtype=object)
