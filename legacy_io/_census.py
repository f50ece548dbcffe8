"""CENSA files, where a series is a title, a code, and several lines of counts ending in a total.

The data's `title` keeps every title line after its code, so that a census is written back with
its own name and general total.
"""

import math
import re
from typing import Any

import attrs

import prodemog_core as prodemog
from prodemog_core import ProdemogError

from . import _phrases, _titles
from ._codes import labels_of, sexes_of
from ._countries import Countries
from ._layouts import CENSA
from ._numbers import figures
from ._records import Cell, Line, cut, cut_touching

_ACROSS = len(CENSA.fields)
_WIDTH = CENSA.fields[0].width
_STARTS = range(0, len(CENSA.ages), _ACROSS)
_SEXES = {"female": "FEMALES", "male": "MALES"}


@attrs.define
class _Census:
    """One census as it is written. `doubt` is the error to raise unless its total bears it out."""

    title: str
    code: str
    cells: list[Cell] = attrs.field(factory=list)
    total: float | None = None
    doubt: ProdemogError | None = None


def read(
    lines: list[Line], countries: Countries, decimal: str | None, doubts: list[str]
) -> tuple[list[dict[str, Any]], dict[str, Any], str]:
    """The labels, the ages and counts, and the titles."""
    censuses = _censuses(lines, doubts)
    counts = figures([each.cells for each in censuses], CENSA.fields[:1] * len(CENSA.ages), decimal)
    labels = []
    for census, total in zip(censuses, counts.sum(axis=1), strict=True):
        agrees = census.total is not None and math.isclose(total, census.total, abs_tol=0.51)
        if census.doubt and not agrees:
            raise census.doubt
        if census.total is not None and not agrees:
            doubts.append(
                f"The counts of {census.code} add up to {total:.0f}, but line "
                f"{census.cells[-1].line.number} gives their total as {census.total:.0f}."
            )
        coded = CENSA.code.read(census.code, countries)
        labels.append(coded | {"year": _titles.census_year(census.title, coded["year"])})
    title = "\n".join(f"{census.code} {census.title}" for census in censuses)
    return labels, {"ages": CENSA.ages, "values": counts}, title


def _censuses(lines: list[Line], doubts: list[str]) -> list[_Census]:
    censuses = []
    titles: list[Line] = []
    remaining = iter(lines)
    for line in remaining:
        code = line.text.strip().upper()
        if CENSA.code.match(code):
            census = _Census(titles[-1].text.strip() if titles else "", code)
            for start in _STARTS:
                end_of_file = Line(line.number + 1, "")
                line = next(remaining, end_of_file)
                _add_counts(census, line, min(_ACROSS, len(CENSA.ages) - start))
            censuses.append(census)
            titles = []
        elif re.search(r"[^\W\d]{3}", code) and "PARTIAL TOTAL" not in code:
            titles.append(line)
        else:
            raise Cell(code[: CENSA.code.width].strip(), line, 0, CENSA.code.width).fault(
                f"stands where a census should begin, with a title and a code such as "
                f"{CENSA.code.example}. Correct it."
            )
    if not censuses:
        raise ProdemogError(f"There is no census with a code such as {CENSA.code.example}.")
    if titles:
        doubts.append(_phrases.unread([line.number for line in titles]))
    return censuses


def _add_counts(census: _Census, line: Line, count: int) -> None:
    if count < _ACROSS and (words := re.search(r"\(|PARTIAL|TOTAL", line.text, re.IGNORECASE)):
        total = re.sub("[^0-9.,]", "", line.text[words.start() :]).strip(".,")
        total = re.sub(r"[.,](?=[0-9]{3}\b)", "", total).replace(",", ".")
        census.total = float(total) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", total) else None
        line = Line(line.number, line.text[: words.start()].rstrip())
    try:
        census.cells += cut(line, [_WIDTH] * count).cells
    except ProdemogError as error:
        record = cut_touching(line, _WIDTH, count)
        if record is None:
            raise
        census.cells += record.cells
        census.doubt = census.doubt or error


def write(data: prodemog.Data, codes: list[str], rows: list[list[str]]) -> list[str]:
    """The lines of a file, from each series' code and its counts in their columns."""
    kept: dict[tuple[str, int | None], list[str]] = {}
    for line in data.title.split("\n") if data.layout == CENSA.name else ():
        code, _, title = line.partition(" ")
        if CENSA.code.match(code) and title:
            year = _titles.census_year(title, 1900 + int(code[-2:]))
            kept.setdefault((code, year), []).append(title)
    lines = []
    years, turns = labels_of(data, "year"), labels_of(data, "record")
    for position, (code, row) in enumerate(zip(codes, rows, strict=True)):
        total = f"{sum(map(float, row)):.0f}"
        titles = dict(enumerate(kept.get((code, years[position]), ()), 1))
        title = titles.get(turns[position] or 1) or _new_title(data, position, total)
        lines += [title, code, *("".join(row[start : start + _ACROSS]) for start in _STARTS)]
        lines[-1] += f"  (PARTIAL TOTAL = {total})."
    return lines


def _new_title(data: prodemog.Data, position: int, total: str) -> str:
    series = data.take([position])
    year = labels_of(series, "year")[0]
    labels = series.labels.without("year", series.label_name("sex") or "sex").rows()[0]
    title = _titles.filled(
        CENSA.title,
        series,
        place=prodemog.describe({name: label for name, label in labels.items() if label != year}),
        years=str(year or _titles.YEAR_UNKNOWN),
        sex=_SEXES.get(sexes_of(series)[0] or "", "BOTH SEXES"),
        total=total,
    )
    return f"{title:<66} {position + 1:>5}"
