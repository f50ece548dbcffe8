"""Finding the column names among a table's first rows, below any titles."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

import attrs

import prodemog_core as prodemog

from ._ages import group_of
from ._column_names import heading, squeezed
from ._numbers import is_missing, is_number
from ._sheet import MAX_COLUMNS

HEAD_ROWS = 120
_TELLING_CELLS = 200
Row = Sequence[str]
_RULE = re.compile(r"\s*:?[-=_]{3,}:?\s*")


@attrs.frozen
class Header:
    """The column names, the row at which the figures begin, and the titles above.

    Of the first `rows` of figures below, `fitting` are as wide as the names, and none has more
    than `words` words. `passed` numbers the lines of figures above, which belong to no table.
    """

    names: Sequence[str]
    end: int
    titles: Sequence[str]
    recognised: bool
    rows: int
    fitting: int
    words: int
    passed: Sequence[int] = ()


def find_header(
    rows: Sequence[Row],
    options: prodemog.ReadOptions,
    separator: str | None = None,
    lines: Sequence[str] = (),
) -> Header | None:
    """The header of these rows, or None if they are not a table. `lines` is their unsplit text."""
    if max(map(len, rows), default=0) > MAX_COLUMNS:
        raise prodemog.ProdemogError(
            f"The table is over the limit of {MAX_COLUMNS:,} columns. Put the series in rows."
        )
    rows = [
        ["" if _RULE.fullmatch(cell) else " ".join(cell.split()) for cell in row] for row in rows
    ]
    figures = [n for n, row in enumerate(rows) if _has_figures(row)]
    if not figures:
        return _lone_column(rows)
    widths = Counter(len(rows[n]) for n in reversed(figures))
    width = widths.most_common(1)[0][0]
    given = {squeezed(name) for name in (options.column or {}).values()}
    # Split at spaces, any title that mentions age would pass for column names.
    spaced = separator is not None and not separator.strip(" ")
    scores = {
        n: _score(row[:_TELLING_CELLS], given)
        for n, row in enumerate(rows[: figures[-1]])
        if (not spaced or width - 1 <= len(row) <= width) and not _goes_on(rows, n, figures)
    }
    best = max(scores, key=lambda n: (scores[n], n + 1 in figures), default=None)
    recognised = best is not None and scores[best] > 0
    if best is not None and recognised:
        start, end, names = _with_neighbours(rows, rows.index(rows[best]), figures, spaced)
    else:
        alike = [n for n in figures if len(rows[n]) == width]
        end = next(n for n in alike if _is_full(rows[n], rows[alike[-1]]))
        start, end, names = _unrecognised(rows, end, width)
    below = [rows[n] for n in figures if n >= end]
    if len(names) == width - 1 and all(row[-1] for row in below) and separator is not None:
        # R writes row names without a name of their own.
        numbered = [row[0] for row in below[:3]] == ["1", "2", "3"][: len(below)]
        names = ["", *names] if numbered and len(widths) == 1 else names
    if separator is None:
        names = [*names, *[""] * (width - len(names))]
    while separator is not None and len(names) > width and not names[-1]:
        names = names[:-1]
    fitting = sum(len(row) == len(names) for row in below)
    if len(names) < 2 or not below or (not recognised and fitting < 0.8 * len(below)):
        return None
    return Header(
        names,
        end,
        _titles(rows[:start], lines, separator),
        recognised,
        len(below),
        fitting,
        max(sum(len(c.split()) for c in row if not is_number(c)) for row in below[:5]),
        [n + 1 for n in figures if n < start and all(map(is_number, filter(None, rows[n][1:])))],
    )


def _lone_column(rows: Sequence[Row]) -> Header | None:
    """Sex ratios at birth need no other column beside them."""
    if rows and len(rows[0]) == 1 and heading(rows[0][0]).role == "sex_ratio":
        return Header(rows[0], 1, (), True, len(rows), len(rows), 0)
    return None


def _titles(rows: Sequence[Row], lines: Sequence[str], separator: str | None) -> list[str]:
    titles = lines[: len(rows)] or [" ".join(filter(None, row)) for row in rows]
    trimmed = (" ".join(title.strip(f'#" {separator or ""}').split()) for title in titles)
    return [title for title in trimmed if title and not title.startswith("sep=")]


def _has_figures(row: Row) -> bool:
    filled = [cell for cell in row if cell]
    return len(filled) > 1 and any(is_number(cell) or is_missing(cell) for cell in filled)


def _is_full(row: Row, like: Row) -> bool:
    return 2 * sum(map(bool, row)) > sum(map(bool, like))


def _goes_on(rows: Sequence[Row], n: int, figures: list[int]) -> bool:
    """Whether a row is figures that follow figures like them, and so cannot be names."""
    if n not in figures or n - 1 not in figures:
        return False
    this, before = (list(map(is_number, rows[m][:_TELLING_CELLS])) for m in (n, n - 1))
    return this == before


def _score(row: Row, given: set[str]) -> int:
    """How much a row looks like column names: 0 for not at all."""
    filled = [cell for cell in row if cell]
    if len(filled) < 2:
        return 0
    across = _runs_across(filled)
    words = [cell for cell in filled if not is_number(cell)]
    roles = {heading(cell).role for cell in words} - {None}
    if "\\" in filled[0]:  # The corner names both axes, as in Eurostat's "age,geo\TIME_PERIOD".
        roles.add("age")
    if any(squeezed(cell) in given for cell in words):
        roles.add("given")
    if len(words) < len(filled) and not across and "age" not in roles:
        return 0
    if any(map(is_missing, filled)) and not roles & {"age", "year"}:
        return 0
    return 3 * across + 2 * bool(roles & {"age", "year"}) + min(len(roles), 4)


def _runs_across(cells: Row) -> bool:
    """Whether most of the cells are years, or ages in regular steps."""
    if sum(not cell[-1].isalpha() or not cell[0].isalpha() for cell in cells) < 2:
        return False
    headings = [heading(cell) for cell in cells]
    if sum(each.year is not None for each in headings) >= 2:
        return not any(is_number(c) and not h.year for c, h in zip(cells, headings, strict=True))
    ages = sorted({each.age.start for each in headings if each.age})
    steps = {after - before for before, after in itertools.pairwise(ages)}
    stray = any(is_number(c) and not h.age for c, h in zip(cells, headings, strict=True))
    return len(ages) > 2 and len(steps) < 5 and steps <= set(range(1, 11)) and not stray


def _with_neighbours(
    rows: Sequence[Row], best: int, figures: list[int], spaced: bool
) -> tuple[int, int, Row]:
    """The first row of the header, the row after it, and its names. It may take two rows."""
    names, start, end = rows[best], best, best + 1
    if spaced:
        return start, end, names
    following = next((rows[n] for n in figures if n > end), None)
    if following and _completes(names, rows[end], following):
        return start, end + 1, _joined(names, rows[end])
    filled = [name for name in names if name]
    if best and (len(set(filled)) < len(filled) or not names[0]):
        above = rows[best - 1]
        if any(above[1:]) and len(above) <= len(names):
            return start - 1, end, _joined(above, names)
    return start, end, names


def _completes(names: Row, row: Row, following: Row) -> bool:
    """Whether a row holds sub-headings or units, in columns that go on with numbers."""
    pairs = [(a, b) for a, b in zip(row, following, strict=False) if a]
    if not pairs or len(row) < 2 or not any(row[1:]) or row == names or _is_of_ages(row, following):
        return False
    if _has_figures(row):
        return not row[0] and not all(names[1 : len(row)]) and _runs_across([a for a, _ in pairs])
    return any(is_number(b) and not group_of(a) for a, b in pairs) or not row[0]


def _is_of_ages(row: Row, following: Row) -> bool:
    """Whether a row has an age group where the next has one: it is data, however mistyped."""
    return any(
        all(re.search("[0-9]", cell) and group_of(cell) and not is_number(cell) for cell in pair)
        for pair in zip(row, following, strict=False)
    )


def _joined(above: Row, below: Row) -> Row:
    """Two rows of names as one. A merged cell above spans the blank cells to its right."""
    names, spanning = [], ""
    for upper, lower in itertools.zip_longest(above, below, fillvalue=""):
        spanning = upper or spanning
        if heading(lower).role in ("age", "year") and not heading(upper).role:
            names.append(lower)
        else:
            names.append(f"{spanning} {lower}".strip() if lower else upper)
        if heading(spanning).role in ("age", "year") and not heading(lower).age:
            spanning = ""
    return names


def _unrecognised(rows: Sequence[Row], end: int, width: int) -> tuple[int, int, Row]:
    """The row above the figures, if it can be their names; else the columns have none."""
    above = next((n for n in reversed(range(end)) if any(rows[n])), None)
    if above is None or len(rows[above]) != width or not _is_full(rows[above], rows[end]):
        return end, end, [""] * width
    if _is_of_ages(rows[above], rows[end]):
        return above, above, [""] * width
    return above, end, rows[above]
