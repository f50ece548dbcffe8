"""Column names that take several rows, with cells that span the columns to their right."""

import itertools
import re
from collections.abc import Sequence

from .._words.ages import group_of
from .._words.names import Heading, heading, unit_of
from .._words.numbers import is_missing, is_number

Row = Sequence[str]
Parts = tuple[str, ...]
_FARTHEST = 8
_AXES = ("age", "year")


def has_figures(row: Row) -> bool:
    """Whether a row has a number, or the mark of a missing one, and something beside it."""
    filled = [cell for cell in row if cell]
    return len(filled) > 1 and any(is_number(cell) or is_missing(cell) for cell in filled)


def runs_across(cells: Row) -> bool:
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


def is_of_ages(row: Row, following: Row) -> bool:
    """Whether a row has an age group where the next has one: it is data, however mistyped."""
    return any(
        all(re.search("[0-9]", cell) and group_of(cell) and not is_number(cell) for cell in pair)
        for pair in zip(row, following, strict=False)
    )


def layered(rows: Sequence[Row]) -> list[Parts]:
    """Each column's name, from the top row down. A column with no cell of its own has none."""
    width = max(map(len, rows), default=0)
    names: list[list[str]] = [[] for _ in range(width)]
    own = [n for n in range(width) if any(row[n] for row in rows if n < len(row))]
    starts: set[int] = set()
    for depth, row in enumerate(rows):
        spanning = ""
        for n in own:
            cell = row[n] if n < len(row) else ""
            below = [lower[n] for lower in rows[depth + 1 :] if n < len(lower) and lower[n]]
            # A span ends where one above it does, and an axis spans only its own ages or years.
            if n in starts or not below or not _spans(spanning, below[0]) or not any(row[1:]):
                spanning = ""
            if cell and (not n or cell != row[n - 1]):
                starts.add(n)
            spanning = cell or spanning
            if spanning and spanning not in names[n]:
                names[n].append(spanning)
    return [_without_spill(tuple(parts)) for parts in names]


def _spans(upper: str, lower: str) -> bool:
    role = heading(upper).role
    return role not in _AXES or bool(getattr(heading(lower), role))


def _without_spill(parts: Parts) -> Parts:
    """In the corner, an upper row may name what runs across, and the lowest names the column."""
    if len(parts) < 2 or heading(parts[-1]).role not in (*_AXES, "place", "country"):
        return parts
    spills = heading(parts[0]).role in ("sex", *_AXES) and not heading(" ".join(parts)).role
    return parts[-1:] if spills else parts


def with_neighbours(rows: Sequence[Row], best: int) -> tuple[int, int]:
    """The first row of the header, and the row after it, given the row most like column names."""
    start, end = best, best + 1
    for n in range(best + 1, min(best + _FARTHEST, len(rows) - 1)):
        following = next((row for row in rows[n + 1 :] if has_figures(row) and row[0]), rows[n + 1])
        if any(rows[n]):
            if not _completes(rows[best], rows[n], following):
                break
            end = n + 1
    used = {n for row in rows[end : end + 10] if has_figures(row) for n, c in enumerate(row) if c}
    unclear = _unclear(rows[start:end], used)
    for n in reversed(range(max(best - _FARTHEST, 0), best)):
        filled = [cell for cell in rows[n] if cell]
        if len(rows[n]) > len(rows[best]) + 1 or (has_figures(rows[n]) and not _is_years(rows[n])):
            break
        if not any(rows[n][1:]) and filled and heading(filled[0]).role not in _AXES:
            break
        left = _unclear(rows[n:end], used)
        sexes = n == start - 1 and len({heading(cell).sex for cell in filled} - {None}) > 1
        if filled and (left < unclear or sexes):
            start, unclear = n, left
        elif filled and not unclear:
            break
    return start, end


def _is_years(row: Row) -> bool:
    return all(heading(cell).year for cell in row if is_number(cell))


def _unclear(rows: Sequence[Row], used: set[int]) -> int:
    """How many of the columns in use have no name, or another's."""
    return len(used) - len({name for n, name in enumerate(layered(rows)) if name and n in used})


def _completes(names: Row, row: Row, following: Row) -> bool:
    """Whether a row holds sub-headings or units, in columns that go on with numbers."""
    pairs = [(a, b) for a, b in zip(row, following, strict=False) if a]
    if not pairs or row == names or is_of_ages(row, following):
        return False
    filled = [cell for cell in row if cell]
    if has_figures(row):
        unnamed = not all(names[1 : len(row)]) or len(set(names)) < len(names)
        return unnamed and row[0] in ("", names[0]) and runs_across(filled)
    first = heading(filled[0])
    if not any(row[1:]):
        return first.role in (*_AXES, "place", "country") and len(row) > 1
    if len(filled) == 1 and (first.year or first.sex in ("female", "male")):
        return False  # It heads the first of several blocks.
    if row[0] and len(filled) == 2 < len(row) - 1 and first == Heading() and not unit_of(row[0]):
        return False
    return any(is_number(b) and not group_of(a) for a, b in pairs) or not row[0] or all(row)
