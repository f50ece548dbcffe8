"""Labels say which series is which: finding them by role, and matching them to a selection."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .arrays import Column
from .errors import ProdemogError, listed
from .table import Table

# A file keeps its own column names, and --country, --year and --sex still find them.
ROLES = {
    "country": ("country", "code", "country_code", "location", "geo", "locid", "iso3_code"),
    "year": ("year", "period", "time", "cohort"),
    "sex": ("sex",),
}
_WORDED = {
    "country": r"geo\b.*|ref(erence)?.area|country.*|iso.?[23].*|staat",
    "year": r"year(1|.?id)|(time|reference).?(period|label|year)\b.*|(ref(erence)?.?)?date\b.*"
    r"|(jahre?|zeit|stichtag|jaar|perioden|[aå]r|tid|vuosi|rok|[eé]v|год)\b.*",
}
_DATED = re.compile(r"(?:\d\d?[./]\d\d?[./]|(?:\D*\d\d?\D)?\D{1,18}(?=\d{4}$))??(\d{4})(?!\d)")
SEXES = {
    "f": "female", "females": "female", "women": "female",
    "m": "male", "males": "male", "men": "male",
    "total": "both", "unisex": "both", "t": "both",
}  # fmt: skip
COLLECTIONS = (list, tuple, range, set, np.ndarray)
Aliases = Mapping[Any, Sequence[str]]


def label_for(labels: Table, role: str) -> str | None:
    """The column of `labels` in a `role`: "country", "year", "sex" or a name. None if none is.

    >>> label_for(Table({"Period": ["1950-1955"]}), "year")
    'Period'
    """
    present = {name.lower(): name for name in labels.columns}
    worded = [name for name in present if re.fullmatch(_WORDED.get(role.lower(), "(?!)"), name)]
    names = (*ROLES.get(role.lower(), (role.lower(),)), *worded)
    sexed = (n for n in labels.labels if role == "sex" and _are_sexes(set(labels[n][:999])))
    return next((present[name] for name in names if name in present), None) or next(sexed, None)


def _are_sexes(cells: set[Any]) -> bool:
    return cells >= {"female", "male"} or set() < cells <= {"female", "male", "both"}


def columns_for(labels: Table, role: str, aliases: Mapping[str, Aliases]) -> list[str]:
    """The columns in which a selection looks. Under "", `aliases` has the columns' other names."""
    renamed = [n for n, old in aliases.get("", {}).items() if plain(role) in map(plain, old)]
    found = [label_for(labels, role) or "", *renamed]
    if role == "country":
        named = {*aliases} - {label_for(labels, "sex"), label_for(labels, "year")}
        found += [n for n in labels.columns if n.lower() in ROLES["country"] or n in named]
    elif role == "year" and not any(found):
        starts = {name: map(first_year, set(labels[name].tolist())) for name in labels.columns}
        found = [n for n, years in starts.items() if all(1500 < (y or 0) < 2400 for y in years)][:1]
    return [name for name in dict.fromkeys(found) if name and name in labels]


def first_year(label: Any) -> int | None:
    """The year in which a `label` such as "1959+" or "31.12.1960" starts; None if it is no date.

    >>> first_year("1950-1955")
    1950
    """
    return int(found[1]) if (found := _DATED.match(str(label))) else None


def last_year(label: Any) -> int | None:
    """The year in which a `label` ends; None if it is no date. "2020-03" is a month, not 83 years.

    >>> last_year("1998-03")
    2003
    """
    start, span = first_year(label), re.fullmatch(r"\d{4}\D+(\d{2}|\d{4})", str(label))
    if start is None or span is None:
        return start
    years = (int(span[1]) - start) % 100
    return start if int(span[1]) <= 12 and years > 30 else max(start + years, int(span[1]))


def describe(labels: Mapping[str, Any]) -> str:
    """A series' name in a title or a message, from its `labels`.

    >>> describe({"country": "Italy", "year": 1960})
    'Italy 1960'
    """
    return " ".join(str(value) for value in labels.values() if value not in (None, ""))


def matching(
    labels: Table, role: str, wanted: Any, source: str, aliases: Mapping[str, Aliases]
) -> Column:
    """A mask of the rows whose label is `wanted`, or is among a list or a span of years."""
    names = columns_for(labels, role, aliases)
    sex, year = label_for(labels, "sex"), label_for(labels, "year")
    if role == "country":  # A place may stand in a column of any name.
        texts = (n for n in labels.columns if labels[n].dtype.kind in "OU")
        names += [n for n in texts if n not in (sex, year, *names)]
    if not names:
        has = f"its labels are: {listed(labels.columns)}" if labels.columns else "it has no labels"
        raise ProdemogError(f"There is no '{role}' to select in {source}; {has}.")
    name, columns = names[0], {column: labels[column].tolist() for column in names}
    is_year = role == "year" or name == year or name.lower() in ROLES["year"]
    mask = np.zeros(len(labels), dtype=bool)
    other_names = [each for n in names for own in aliases.get(n, {}).values() for each in own]
    for item in _items(wanted, [*(c for cells in columns.values() for c in cells), *other_names]):
        # The first column that has it decides: another may hold a country of birth.
        for column, cells in columns.items():
            found = np.array(_rows_of(item, cells, name == sex, is_year))
            meant = _by_alias(item, cells, aliases.get(column, {}))
            found = meant if meant.any() and (is_year or not found.any()) else found
            if found.any():
                break
        if not found.any():
            has = listed(dict.fromkeys(columns[name]), most=12 if is_year else 40)
            raise ProdemogError(f"No series in {source} has {name} {item}; it has: {has}.")
        mask |= found
    return mask


def _items(wanted: Any, cells: list[Any]) -> list[str]:
    if isinstance(wanted, COLLECTIONS):
        return [item for each in wanted for item in _items(each, cells)]
    # "Korea, Republic of" is one name, and "ITA,FRA" is two.
    whole = sorted((str(cell) for cell in set(cells) if "," in str(cell)), key=len, reverse=True)
    item = "|".join([*map(re.escape, whole), "[^,]*?"])
    return re.findall(rf"(?:^|,)\s*({item})\s*(?=,|$)", str(wanted), re.IGNORECASE)


def _by_alias(item: str, cells: list[Any], aliases: Aliases) -> Column:
    hits = {label for label, names in aliases.items() if plain(item) in map(plain, names)}
    return np.array([cell in hits for cell in cells] if hits else False)


def plain(label: Any) -> str:
    """A label as it is compared: in lower case, and a code without its leading zeros."""
    return re.sub(r"^0+(?=[0-9]*$)", "", str(label).casefold())


def _rows_of(item: str, cells: list[Any], is_sex: bool, is_year: bool) -> list[bool]:
    def normal(value: Any) -> str:
        text = str(value).casefold() if is_year else plain(value)
        return SEXES.get(text, text) if is_sex else text

    distinct = set(cells)
    hits = {cell for cell in distinct if normal(cell) == normal(item)}
    hits = hits or {cell for cell in distinct if item in str(cell).split(":")}  # As in IT:Italy.
    if not hits and is_year and (span := re.fullmatch(r"(\d{4})(?:[-:](\d{4}|\d{2}))?", item)):
        low, end = int(span[1]), span[2] or span[1]
        high = int(end) if len(end) == 4 else low + (int(end) - low) % 100
        hits = {cell for cell in distinct if low <= (first_year(cell) or -1) <= high}
        if not hits and not span[2]:  # A year takes the periods that it lies within.
            hits = {c for c in distinct if (first_year(c) or 0) <= low <= (last_year(c) or 0)}
    return [cell in hits for cell in cells]
