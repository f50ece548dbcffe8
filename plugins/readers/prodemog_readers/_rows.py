"""The axis down a sheet: each row's age group or year, and the rows that have neither."""

import datetime
import re
from collections.abc import Sequence

import attrs
import numpy as np

import prodemog_core as prodemog

from ._ages import (
    Group,
    folded,
    group_behind_date,
    group_in_cell,
    group_of,
    is_total,
    looks_like_date,
    without_exponent,
)
from ._column_names import heading
from ._numbers import is_number
from ._sheet import Column, Mask, Sheet, quoted

# Rows that published tables add below the ages.
_INDICATOR = re.compile(
    r"\b(mean|median[ae]?|average|medi[ao]|moyen|mac|gfr|cbr|grr|nrr|tfr|tft|tgf|isf|icf)\b"
)


def year_of(text: str) -> Group | None:
    """A point in time, as a group that starts there. A date is a year with a fraction."""
    if is_total(text):
        return Group("total")
    text = without_exponent(text)
    if re.fullmatch(r"[0-9]{1,4}([.,][0-9]{1,2}|\.[0-9]{4,})?|[0-9]{4}\.[0-9]+", text):
        return Group("single", float(text.replace(",", ".")))
    try:
        day = datetime.datetime.fromisoformat(text).timetuple()
    except ValueError:
        return None
    return Group("single", day.tm_year + round((day.tm_mon - 1) / 12 + (day.tm_mday - 1) / 365, 3))


def points_of(column: Column, by_age: bool) -> list[Group | None]:
    """The age group, or year, of each level."""
    return list(map(group_in_cell if by_age else year_of, column.texts))


def note_dates(texts: Sequence[str], notes: list[str]) -> None:
    """Say which age groups were recovered from dates."""
    dated = {t: group for t in texts if not group_of(t) and (group := group_behind_date(t))}
    if dated:
        pairs = ", ".join(f"'{text}' as {group}" for text, group in dated.items())
        notes.append(f"A spreadsheet turned age groups into dates, which are read back: {pairs}.")


def with_sections(sheet: Sheet) -> Sheet:
    """Where lines such as "Males" and "Females" head runs of ages or years, make them labels."""
    first, *others = sheet.columns
    role = heading(first.name).role
    if role not in ("age", "year") or any(column.cell(0) for column in others):
        return sheet
    point = group_of if role == "age" else year_of
    alone = ~np.any([column.where(bool) for column in others], axis=0)
    heads = alone & first.where(lambda text: text and (is_total(text) or not point(text)))
    above = np.maximum.accumulate(np.where(heads, np.arange(len(sheet)), 0))
    used = np.unique(above[~alone])
    if not heads[0] or len(used) < 2:
        return sheet
    says = [heading(first.cell(row)) for row in used]
    name = "sex" if all(e.sex for e in says) else "year" if all(e.year for e in says) else "series"
    if name in (heading(column.name).role for column in sheet.columns):
        name = "series"
    kept = np.ones(len(sheet), dtype=bool)
    kept[used] = False
    labels = Column(name, first.levels, first.codes[above])
    return attrs.evolve(sheet, columns=[labels, *sheet.columns]).take(kept)


def sort_rows(
    sheet: Sheet, axis: int | None, by_age: bool, figures: Sequence[int], notes: list[str]
) -> tuple[Mask, Mask]:
    """Masks of the rows of the table proper, and of its total rows.

    Repeated column names and lines of text are in neither. A row with figures and no age is
    refused.
    """
    kept, totals = np.ones(len(sheet), dtype=bool), np.zeros(len(sheet), dtype=bool)
    if axis is None:
        doubtful = sheet.columns[figures[0]].where(lambda text: not is_number(text))
        if any(column.name for column in sheet.columns):
            doubtful |= sheet.columns[figures[0]].where(sheet.columns[figures[0]].name.__eq__)
    else:
        column = sheet.columns[axis]
        forms = np.array([each.form if each else "" for each in points_of(column, by_age)])
        doubtful, totals = (forms == "")[column.codes], (forms == "total")[column.codes]
        if (unknown := (forms == "unknown")[column.codes]).any():
            notes.append(
                f"Rows of unknown age are left out ({sheet.place(int(unknown.argmax()))})."
            )
            kept &= ~unknown
    skipped = list(sheet.skipped)
    if doubtful.any():
        rows = np.flatnonzero(doubtful)
        kept[rows], totals[rows], prose = _judge(sheet.take(rows), axis, by_age, figures)
        skipped += sheet.lines[rows[prose]].tolist()
    if skipped:
        more = f" and {len(skipped) - 1} more" if len(skipped) > 1 else ""
        first = sheet.place_of(min(skipped))
        notes.append(f"Lines that are not part of the table are skipped: {first}{more}.")
    if totals.any():
        count, first = int(totals.sum()), sheet.place(int(totals.argmax()))
        rows_are = f"The total on {first} is" if count == 1 else f"{count:,} total rows are"
        notes.append(f"{rows_are} skipped.")
    return kept & ~totals, totals


def _judge(
    doubtful: Sheet, axis: int | None, by_age: bool, figures: Sequence[int]
) -> tuple[Mask, Mask, Mask]:
    """Of rows without an age (or a first figure): which stay, which sum, and which are text."""
    columns = doubtful.columns
    repeats = np.all([c.where(c.name.__eq__) for c in columns if c.name], axis=0)
    repeats &= any(column.name for column in columns)
    counted = np.any([columns[n].where(_is_figure) for n in figures], axis=0) & ~repeats
    filled = np.sum([column.where(bool) for column in columns], axis=0)
    if axis is None:
        prose = columns[0].where(lambda text: len(text.split()) > 3) & (filled == 1)
        stays = ~repeats & ~prose & (filled > 0) & (counted | (filled > 1))
        return stays, np.zeros_like(stays), ~stays & ~repeats & (filled > 0)
    counted &= ~columns[axis].where(lambda text: _INDICATOR.search(folded(text)))
    named_total = np.any([c.where(is_total) for c in columns[: axis + 1]], axis=0)
    # A spreadsheet's total row may have summed the ages too.
    summing = counted & named_total & columns[axis].where(lambda text: not text or is_number(text))
    if (faulty := counted & ~summing).any():
        row = int(faulty.argmax())
        raise _refusal(columns[axis].cell(row), doubtful.place(row), by_age)
    return np.zeros_like(summing), summing, ~counted & ~repeats & (filled > 0)


def _is_figure(text: str) -> bool:
    """Whether a cell is a number, or may be a mistyped one."""
    return is_number(text) or bool(re.fullmatch(r"\S*[0-9]\S*", text))


def _refusal(text: str, place: str, by_age: bool) -> prodemog.ProdemogError:
    what = "age" if by_age else "year"
    if not text:
        problem = f"there are figures but no {what}. Fill it in, or write Total if they are a sum."
    elif by_age and looks_like_date(text):
        problem = (
            f"the age {quoted([text])} is a date: a spreadsheet turns groups such as 5-9 into "
            "dates. Format the column as text and type the groups again, or give their first ages."
        )
    else:
        forms = "15, 15-19 or 85+" if by_age else "1960, 1960.5 or 1960-07-01"
        problem = f"the {what} {quoted([text])} is not understood. Write it like {forms}."
    return prodemog.ProdemogError(f"On {place}, {problem}")
