"""Finding the column names among a table's first rows, below any titles."""

import re
from collections import Counter
from collections.abc import Sequence

import attrs

import prodemog_core as prodemog

from .._words.names import heading
from .._words.numbers import is_missing, is_number
from .._words.texts import squeezed
from .layers import Parts, Row, has_figures, is_of_ages, layered, runs_across, with_neighbours
from .sheet import MAX_COLUMNS
from .window import Window

_TELLING_CELLS = 200
_RULE = re.compile(r"\s*:?[-=_]{3,}:?\s*")


@attrs.frozen
class Header:
    """The column names, the row at which the figures begin, and the titles above.

    Of the first `rows` of figures below, `fitting` are as wide as the names, and none has more
    than `words` words. `passed` has the lines of figures above, which belong to no table.
    """

    names: Sequence[Parts]
    end: int
    titles: Sequence[str]
    recognised: bool
    rows: int
    fitting: int
    words: int
    passed: Sequence[tuple[int, str]] = ()
    pairs: Sequence[tuple[str, str]] = ()


def find_header(
    rows: Sequence[Row],
    window: Window,
    separator: str | None = None,
    lines: Sequence[str] = (),
) -> Header | None:
    """The header of these rows, or None if they are not a table. `lines` is their unsplit text."""
    if max(map(len, rows), default=0) > MAX_COLUMNS:
        raise prodemog.ProdemogError(
            f"The table is over the limit of {MAX_COLUMNS:,} columns. Put the series in rows."
        )
    rows = [
        ["" if _RULE.fullmatch(cell) else " ".join(cell.split()) for cell in row[window.columns]]
        for row in rows
    ]
    figures = [n for n, row in enumerate(rows) if has_figures(row)]
    if not figures:
        return _lone_column(rows)
    widths = Counter(len(rows[n]) for n in reversed(figures))
    width = widths.most_common(1)[0][0]
    # Split at spaces, any title that mentions age would pass for column names.
    spaced = separator is not None and not separator.strip(" ")
    scores = {
        n: _score(row[:_TELLING_CELLS], window.known)
        for n, row in enumerate(rows[: figures[-1]])
        if (not spaced or width - 1 <= len(row) <= width) and not _goes_on(rows, n, figures)
    }
    best = max(scores, key=lambda n: (scores[n], n + 1 in figures), default=None)
    recognised = best is not None and scores[best] > 0
    if window.header:
        start, end = window.header
        names, recognised = layered(rows[start:end]), True
    elif best is not None and recognised:
        start = rows.index(rows[best])
        start, end = (start, start + 1) if spaced else with_neighbours(rows, start)
        names = layered(rows[start:end])
    else:
        alike = [n for n in figures if len(rows[n]) == width]
        end = next(n for n in alike if _is_full(rows[n], rows[alike[-1]]))
        start, end = _unrecognised(rows, end, width)
        names = layered(rows[start:end]) or [()] * width
    below = [rows[n] for n in figures if n >= end]
    if len(names) == width - 1 and all(row[-1] for row in below) and separator is not None:
        # R writes row names without a name of their own.
        numbered = [row[0] for row in below[:3]] == ["1", "2", "3"][: len(below)]
        names = [(), *names] if numbered and len(widths) == 1 else names
    if separator is None:
        names = [*names, *[()] * (width - len(names))]
    while separator is not None and len(names) > width and not names[-1]:
        names = names[:-1]
    fitting = sum(len(row) == len(names) for row in below)
    if len(names) < 2 or not below or (not recognised and fitting < 0.8 * len(below)):
        return None
    above = [n for n in figures if n < start]
    return Header(
        names,
        end,
        _titles(rows[:start], lines, separator),
        recognised,
        len(below),
        fitting,
        max(sum(len(c.split()) for c in row if not is_number(c)) for row in below[:5]),
        [(n + 1, "") for n in above if all(map(is_number, filter(None, rows[n][1:])))],
        [pair for row in rows[:start] if (pair := _pair(row))],
    )


def _lone_column(rows: Sequence[Row]) -> Header | None:
    """Sex ratios at birth need no other column beside them."""
    if rows and len(rows[0]) == 1 and heading(rows[0][0]).role == "sex_ratio":
        return Header(layered(rows[:1]), 1, (), True, len(rows), len(rows), 0)
    return None


def _titles(rows: Sequence[Row], lines: Sequence[str], separator: str | None) -> list[str]:
    titles = lines[: len(rows)] or [" ".join(filter(None, row)) for row in rows]
    trimmed = (" ".join(title.strip(f'#" {separator or ""}').split()) for title in titles)
    return [title for title in trimmed if title and not title.startswith("sep=")]


def _pair(row: Row) -> tuple[str, str] | None:
    """A title that names a label and gives it, in two cells or round a colon."""
    filled = [cell for cell in row if cell]
    filled = filled[0].split(": ", 1) if len(filled) == 1 else filled
    return (filled[0].strip(": "), filled[1]) if len(filled) == 2 else None


def _is_full(row: Row, like: Row) -> bool:
    return 2 * sum(map(bool, row)) > sum(map(bool, like))


def _goes_on(rows: Sequence[Row], n: int, figures: list[int]) -> bool:
    """Whether a row is figures next to figures like them, and so cannot be names."""
    if n in figures and n + 1 in figures and is_of_ages(rows[n][:3], rows[n + 1][:3]):
        return True
    if n not in figures or n - 1 not in figures:
        return False
    this, before = (list(map(is_number, rows[m][:30])) for m in (n, n - 1))
    return this == before


def _score(row: Row, given: frozenset[str]) -> int:
    """How much a row looks like column names: 0 for not at all."""
    filled = [cell for cell in row if cell]
    if len(filled) < 2:
        return 0
    across = runs_across(filled)
    words = [cell for cell in filled if not is_number(cell)]
    roles = {heading(cell).role for cell in words} - {None}
    if "\\" in filled[0]:  # The corner names both axes, as in Eurostat's "age,geo\TIME_PERIOD".
        roles.add("age")
    if any(squeezed(cell) in given for cell in words):
        roles.add("given")
    if len(words) < len(filled) and not across:
        # A number among the names must be an age or a year.
        numbers = [heading(cell) for cell in filled if is_number(cell)][:20]
        dated = roles & {"country", "place", "indicator"} and all(each.year for each in numbers)
        if not dated and not ("age" in roles and all(each.age or each.year for each in numbers)):
            return 0
    if any(map(is_missing, filled)) and not roles & {"age", "year"}:
        return 0
    return 3 * across + 2 * bool(roles & {"age", "year", "given"}) + min(len(roles), 4)


def _unrecognised(rows: Sequence[Row], end: int, width: int) -> tuple[int, int]:
    """The row above the figures, if it can be their names; else the columns have none."""
    above = next((n for n in reversed(range(end)) if any(rows[n])), None)
    if above is None or len(rows[above]) != width or not _is_full(rows[above], rows[end]):
        return end, end
    return (above, above) if is_of_ages(rows[above], rows[end]) else (above, end)
