"""Which rows make a series, and the labels that name it."""

import re
import unicodedata
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from .._cells.sheet import Codes, Column, Mask, Sheet
from .._words.ages import without_exponent
from .._words.names import heading, is_kept, sex_words
from .._words.texts import squeezed
from .._words.vocabulary import ASIDE, SEX_CODES
from .layout import AGE_LABEL, Layout

_ALWAYS = ("country", "place", "year", "cohort", "sex", "label", AGE_LABEL)
_OWN_NAMES = ("period", "time", "cohort")
_BY_ROLE = ("country", "year", "cohort", "sex")
Aliases = dict[str, dict[Any, tuple[str, ...]]]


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
    sheet: Sheet, layout: Layout, axis: int | None, points: Codes, ordinary: Mask, notes: list[str]
) -> tuple[Partition, dict[str, NDArray[Any]], Aliases, dict[str, str]]:
    """The series of the rows, their labels, the file's words for those, and the names to restore.

    While a table is read, its labels are called by their roles.
    `points` is each row's place on the axis. Only `ordinary` rows, not totals, show the labels.
    """
    rows = slice(None) if ordinary.all() else ordinary
    labels, asides = _label_columns(sheet, layout, axis, points[rows], rows, notes)
    series = Partition.whole(len(sheet))
    for column in labels.values():
        series = series.split(column.codes)
    if not labels and axis is None and not points[rows].any():
        series = series.split(np.cumsum(ordinary, dtype=np.int32).clip(min=1))
    named: dict[str, NDArray[Any]] = {}
    aliases: Aliases = {"": {}}
    own_names = {}
    for position, column in sorted(labels.items()):
        own = sheet.columns[position]
        name = _label_name(own, layout.roles[position], position in layout.chosen, layout)
        while name in named:
            name += "_"
        used = np.bincount(column.codes[rows], minlength=len(column.levels)) > 0
        texts = column.levels[used].tolist()
        named[name] = typed(texts)[(np.cumsum(used) - 1)[column.codes[series.first]]]
        if own.name and squeezed(own.name) != squeezed(name):
            aliases[""][name] = (own.name,)
        if name in _BY_ROLE and position not in layout.chosen and (kept := _own_name(own, name)):
            own_names[name] = kept
        if position in asides:
            aliases[""][name] = (ASIDE,)
        if name == "sex" or (own.written and layout.roles[position] in ("country", "place")):
            rows_of = np.unique(column.codes[series.first], return_index=True)[1]
            cells = {n: own.cell(series.first[n]) for n in rows_of}
            written = ((named[name][n], own.written.get(cell, cell)) for n, cell in cells.items())
            aliases[name] = {
                label: (text,) for label, text in written if text and text != str(label)
            }
    return series, named, {name: own for name, own in aliases.items() if own}, own_names


def _own_name(column: Column, role: str) -> str | None:
    """The name that a label has in the data, unless that is its role's."""
    if column.stated and column.stated.role == "cohort" and heading(column.name).role == "year":
        return "year"
    if is_kept(column.name) or (role == "sex" and heading(column.name).role != role):
        return column.name or "series"
    return None


def _label_columns(
    sheet: Sheet, layout: Layout, axis: int | None, points: Codes, rows: Any, notes: list[str]
) -> tuple[dict[int, Column], set[int]]:
    """The columns known to be labels, and any others that tell the series of these rows apart.

    With them come the positions of a profile's asides, less any that tell series apart.
    """
    taken = {axis, *(each.position for each in layout.figures)}
    roles = {n: role for n, role in enumerate(layout.roles) if n not in taken}
    down = axis is not None
    labels = {
        n: _tidied(sheet.columns[n], role, down, notes)
        for n, role in roles.items()
        if role in _ALWAYS
    }
    unknown = [] if sheet.pooled else _unknown_labels(sheet, layout, roles, axis)
    series = Partition.whole(len(points))
    for column in labels.values() if unknown else ():
        series = series.split(column.codes[rows])
    cells = series.count(points) if unknown else 0
    asides = set()
    for position, describes in unknown:
        decisions: list[str] = []
        leads = axis is not None and position < axis
        column = _tidied(sheet.columns[position], roles[position], leads, decisions)
        if series.determines(column.codes[rows]):
            is_label = describes
            asides |= {position} if roles[position] == ASIDE else set()
        elif is_label := cells < len(points):
            finer = series.split(column.codes[rows])
            gained = finer.count(points) - cells
            # A label brings whole new series. A flag on a repeated row brings a stray cell.
            typical = cells / len(series)
            flags = roles[position] is not None or "" in column.texts or not leads
            least = max(0.3 * typical * flags, min(2, typical))
            if is_label := gained >= least * (len(finer) - len(series)):
                series, cells = finer, cells + gained
        if is_label:
            labels[position] = column
            notes += decisions
    return labels, asides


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
        if role not in (None, "detail", "indicator", ASIDE) or not column.sample:
            continue
        numeric, repeats = column.is_numeric, 2 * len(column.levels) <= len(sheet)
        leading = position < edge and (axis is not None or layout.by_age or position == 0)
        if not numeric or repeats or (leading and axis is None):
            varies = len(set(column.sample)) > 1
            plain = bool(column.name) and (role in (None, ASIDE) or is_kept(column.name))
            describes = plain and (leading or (varies and not numeric))
            found.append(((role in ("detail", ASIDE), numeric), position, describes))
    return [(position, describes) for _, position, describes in sorted(found)]


def _label_name(column: Column, role: str | None, chosen: bool, layout: Layout) -> str:
    """Known names become country, year and sex. Other columns keep the names that they have."""
    name = column.name
    if role in ("year", "country") and name and not chosen and heading(name).role != role:
        return name
    if role == AGE_LABEL:
        return "age" if chosen or heading(name).role == "age" else name or "series"
    if role == "place":
        # The first is the Human Fertility Database's name, and the second SDMX's.
        is_country = name == "Code" or squeezed(name) == "refarea"
        return "country" if is_country and "country" not in layout.roles else name
    if role in ("year", "cohort") and name.lower() in _OWN_NAMES and not chosen:
        return name
    return role if role in _BY_ROLE else name or "series"


def _tidied(column: Column, role: str | None, leads: bool, notes: list[str]) -> Column:
    """The column with one level for each distinct label, and merged cells filled in.

    A column of unknown meaning is filled only if it `leads`, standing before the ages.
    """
    texts = [" ".join(unicodedata.normalize("NFC", text).split()) for text in column.texts]
    spellings: dict[str, str] = {}
    texts = [spellings.setdefault(text.replace("\u2019", "'"), text) for text in texts]
    if role == "sex":
        texts = _sexes(texts, squeezed(column.name) == "sexo", notes)
    elif role in ("year", "cohort"):
        texts = [
            re.sub(r"^(\d{4})([.,]0+|-01-01)$", r"\1", text.replace("–", "-"))
            for text in map(without_exponent, texts)
        ]
    tidy = Column.of(column.name, texts, column.codes)
    if "" in texts and (filled := tidy.where(bool))[0]:
        spaced = not (filled[1:] & filled[:-1]).any()
        if spaced and not filled.all() and (role in _ALWAYS or (leads and role is None)):
            above = np.maximum.accumulate(np.where(filled, np.arange(len(filled)), 0))
            notes.append(f"Empty cells in column '{column.name}' take the label above them.")
            return attrs.evolve(tidy, codes=tidy.codes[above])
    return tidy


def _sexes(texts: list[str], spanish: bool, notes: list[str]) -> list[str]:
    keys = [squeezed(re.sub(r"[.,]0+$", "", text)) for text in texts]
    words = SEX_CODES | sex_words(keys)
    if spanish and not {"f", "h"} & set(keys):
        del words["m"]  # Mujeres or masculino.
    if {"1", "2"} <= set(keys) and len(rest := set(keys) - {"1", "2", ""}) < 2:
        words |= {"1": "male", "2": "female"} | dict.fromkeys(rest & {"0", "3", "9"}, "both")
        notes.append("Sex 1 is read as male and 2 as female (ISO 5218); --recode overrides.")
    return [words.get(key) or sex_in(text) or text for key, text in zip(keys, texts, strict=True)]


def sex_in(text: str) -> str | None:
    """The sex that a label such as "Male (persons)" or "1 Men" names. All people are of both."""
    says = heading(re.sub(r"^\d+\W+", "", text))
    plain = says.role in ("value", "count") and not (says.age or says.year or says.per)
    return (says.sex or "both") if plain else None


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
