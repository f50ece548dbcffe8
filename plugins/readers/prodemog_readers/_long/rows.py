"""The axis down a sheet: each row's age group or year, and the rows that have neither."""

import datetime
import re
from collections.abc import Sequence

import numpy as np

from .._cells.sheet import RAGGED, Column, Mask, Sheet
from .._words.ages import (
    Group,
    group_behind_date,
    group_in_cell,
    group_of,
    is_total,
    looks_like_date,
    ranks_of,
    without_exponent,
)
from .._words.names import date_of
from .._words.numbers import is_number
from .._words.texts import Caution, folded, quoted

# Rows that published tables add below the ages.
_INDICATOR = re.compile(
    r"\b(mean|median[ae]?|average|medi[ao]|moyen|mac|gfr|cbr|grr|nrr|tfr|tft|tgf|tgfg|isf|icf|tbr"
    r"|tnr|amp|tbn|ratio|index|crude|general|durchschnitt\w*)\b"
)


def year_of(text: str) -> Group | None:
    """A point in time, as a group that starts there. A date is a year with a fraction."""
    if is_total(text):
        return Group("total")
    text = without_exponent(text)
    text = date if re.search("[./].*[./]", text) and (date := date_of(text)) else text
    if re.fullmatch(r"[0-9]{1,4}([.,][0-9]{1,2}|\.[0-9]{4,})?|[0-9]{4}\.[0-9]+", text):
        return Group("single", float(text.replace(",", ".")))
    try:
        day = datetime.datetime.fromisoformat(text).timetuple()
    except ValueError:
        return None
    return Group("single", day.tm_year + round((day.tm_mon - 1) / 12 + (day.tm_mday - 1) / 365, 3))


def points_of(column: Column, along: str | None) -> list[Group | None]:
    """The age group, the year, or the place on a plugin's own axis, of each level."""
    if along not in ("age", "year"):
        return ranks_of(column.texts)
    return list(map(group_in_cell if along == "age" else year_of, column.texts))


def note_dates(texts: Sequence[str], notes: list[str]) -> None:
    """Say which age groups were recovered from dates."""
    dated = {t: group for t in texts if not group_of(t) and (group := group_behind_date(t))}
    if dated:
        pairs = ", ".join(f"'{text}' as {group}" for text, group in dated.items())
        notes.append(f"A spreadsheet turned age groups into dates, which are read back: {pairs}.")


def sort_rows(
    sheet: Sheet, axis: int | None, along: str | None, figures: Sequence[int], notes: list[str]
) -> Mask:
    """A mask of the table's rows, without repeated column names and lines of text."""
    kept, totals = np.ones(len(sheet), dtype=bool), np.zeros(len(sheet), dtype=bool)
    if axis is None:
        column = sheet.columns[figures[0]]
        doubtful = column.where(lambda text: not is_number(text) or text == column.name)
    else:
        column = sheet.columns[axis]
        forms = np.array([each.form if each else "" for each in points_of(column, along)])
        doubtful, totals = (forms == "")[column.codes], (forms == "total")[column.codes]
    skipped = [line for line, _ in sheet.skipped]
    if doubtful.any():
        rows = np.flatnonzero(doubtful)
        kept[rows], totals[rows], prose = _judge(sheet.take(rows), axis, along, figures, notes)
        skipped += sheet.lines[rows[prose]].tolist()
    if skipped:
        more = f" and {len(skipped) - 1} more" if len(skipped) > 1 else ""
        first = sheet.place_of(min(skipped))
        notes.append(f"Lines that are not part of the table are skipped: {first}{more}.")
    if totals.any():
        count, first = int(totals.sum()), sheet.place(int(totals.argmax()))
        rows_are = f"The total on {first} is" if count == 1 else f"{count:,} total rows are"
        notes.append(f"{rows_are} skipped.")
    return kept


def _judge(
    doubtful: Sheet, axis: int | None, along: str | None, figures: Sequence[int], notes: list[str]
) -> tuple[Mask, Mask, Mask]:
    """Of rows without an age (or a first figure): which stay, which sum, and which are text."""
    columns = doubtful.columns
    repeats = np.all([c.where({c.name, *c.parts}.__contains__) for c in columns if c.name], axis=0)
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
    # Sums worked out beside or below a table fill few of its columns.
    sparse = 2 * np.sum([columns[n].where(bool) for n in figures], axis=0) < len(figures)
    if (scribbled := counted & sparse & ~columns[axis].where(bool)).any():
        place = doubtful.place(int(scribbled.argmax()))
        note = f"Figures that have no {along} are left out, as on {place}."
        notes.append(Caution(note, f"{note} Check that they are no part of the table."))
        counted &= ~scribbled
    wordy = columns[axis].where(lambda text: re.fullmatch(r"[^\d#]*[^\W\d]{3}[^\d#]*", text))
    if (unread := counted & wordy).any():
        texts = quoted(dict.fromkeys(columns[axis].cell(row) for row in np.flatnonzero(unread)), 4)
        warning = f"The figures for {texts} are left out. To give their {along}, use --recode."
        notes.append(Caution(f"Rows that have no {along} are left out: {texts}.", warning))
    return counted & ~summing & ~wordy, summing, ~counted & ~repeats & (filled > 0)


def _is_figure(text: str) -> bool:
    """Whether a cell is a number, or may be a mistyped one."""
    return text == RAGGED or is_number(text) or bool(re.fullmatch(r"\S*[0-9]\S*", text))


def not_understood(text: str, place: str, what: str | None) -> str:
    """The fault of a row that has figures, but no age or year that can be read."""
    if not text:
        problem = f"there are figures but no {what}. Fill it in, or write Total if they are a sum"
    elif what != "year" and looks_like_date(text):
        problem = (
            f"the {what} {quoted([text])} is a date: a spreadsheet turns groups such as 5-9 into "
            "dates. Format the column as text and type the groups again, or give where each starts"
        )
    else:
        usual = {"year": "1960, 1960.5 or 1960-07-01", "age": "15, 15-19 or 85+"}
        forms = usual.get(what or "", "1, 5-9 or 10+")
        problem = (
            f"the {what} {quoted([text])} is not understood. Write it like {forms}, or --recode it"
        )
    return f"on {place}, {problem}"
