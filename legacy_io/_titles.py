"""Title lines. Where a layout's records have no place for a label, its title carries it."""

import re
from pathlib import PurePath
from typing import Any

import prodemog_core as prodemog

from ._codes import SEXES, code_of, labels_of, sexes_of
from ._countries import Countries
from ._layouts import Layout

YEAR_UNKNOWN = "YEAR UNKNOWN"
_YEARS = re.compile(r"(?<![0-9,.])(?:1[5-9]|2[0-4])[0-9]{2}(?:-[0-9]{2}(?:[0-9]{2})?)?(?![0-9])")


def sex_in(title: str) -> str | None:
    """The sex that a title states: by PROBF or PROBM, or else in a word."""
    title = title.upper()
    if tag := re.search(r"\bPROB([FM])\b", title):
        return SEXES[tag[1]]
    letters = {word[0] for word in re.findall(r"\b(FEMALE|MALE|UNISEX)S?\b", title)}
    return SEXES[letters.pop()] if len(letters) == 1 else None


def sex_in_name(name: str) -> str | None:
    """The sex in a file name such as QPFCON.DOC."""
    found = re.match("(?:QP|ST)([FM])", PurePath(name).name.upper())
    return SEXES[found[1]] if found else None


def year_in(title: str) -> int | str | None:
    """The year or period that a title states, if it states one only."""
    years = set(_YEARS.findall(title))
    if len(years) != 1:
        return None
    year: str = years.pop()
    return int(year) if year.isdigit() else year


def census_year(title: str, year: int) -> int | None:
    """A census's year. Its code has the last two digits; the title may give the century."""
    if YEAR_UNKNOWN in title:
        return None
    before_total = title.partition("GENERAL TOTAL")[0]
    stated = map(int, re.findall(r"(?<![0-9])[12][0-9]{3}(?![0-9])", before_total))
    return next((each for each in stated if each % 100 == year % 100), year)


def labels_in(title: str, layout: Layout, countries: Countries) -> dict[str, Any]:
    """The labels that a layout keeps in its title. A country must stand alone between dashes."""
    plain = " ".join(title.casefold().split())
    pieces = {piece.strip(" .") for piece in re.split(r"–| - |[0-9]+", plain)}
    named = [name for name in countries.names.values() if name.casefold() in pieces]
    found = {
        "country": named[0] if len(named) == 1 else None,
        "year": year_in(title),
        "sex": sex_in(title),
    }
    return {label: found[label] for label in layout.titled}


def title_for(data: prodemog.Data, layout: Layout, countries: Countries) -> str:
    """The title that the data came with, if it still says what it must; or else a new one."""
    if data.title.strip() and data.layout.upper() in layout.names:
        stated = labels_in(data.title, layout, countries)
        own = {"year": labels_of(data, "year")[0], "sex": sexes_of(data)[0]}
        if all(stated[label] == own[label] for label in own if label in stated):
            return data.title
    places = list(dict.fromkeys(filter(None, labels_of(data, "country"))))
    if len(places) != 1:
        return filled(layout.title, data, place="VARIOUS COUNTRIES" if places else "")
    code = code_of(str(places[0]), data, countries)
    return filled(layout.title, data, place=countries.names.get(code or "", str(places[0])).upper())


def filled(template: str, data: prodemog.Data, **more: str) -> str:
    """A title or a heading, with the years and sex of the data put in."""
    years = sorted({str(year) for year in labels_of(data, "year") if year})
    sexes = set(sexes_of(data))
    sex = sexes.pop() if len(sexes) == 1 else None
    words = {
        "years": f"{years[0][:4]}-{years[-1][-4:]}" if len(years) > 1 else str(*years),
        "sex": "UNISEX" if sex == "both" else (sex or "").upper(),
        "tag": {"female": "PROBF", "male": "PROBM"}.get(sex or "", ""),
    }
    pieces = (piece.strip(" .") for piece in template.format(**words | more).split(" - "))
    return " - ".join(filter(None, pieces))
