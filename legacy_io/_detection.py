"""Which layout a file has, if any, judged from its first lines."""

import itertools
import re
from typing import NamedTuple

import prodemog_core as prodemog

from ._layouts import READABLE, Layout
from ._records import NUMBER, Line, Record, cut, is_prose, lines_of

_HEAD_BYTES = 16_384
_HEAD_LINES = 24
_NOT_PLAIN_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf", b"<?xml", b"%PDF")


class _Evidence(NamedTuple):
    """What speaks for a layout, the weightiest first."""

    readable: int
    in_step: int
    aligned: int
    marked: bool
    nearness: int


def layout_of(source: prodemog.Source) -> Layout | None:
    """The layout that a file's head fits best; None if it is not a PRODEMOG file.

    Figures that merely could be a layout's are not enough, since a table with tabs may look the
    same and mean something else. They must stand in its columns, or under its mark, or in a
    file named .DOC.
    """
    head = _head(source)
    lines = lines_of(head)[:_HEAD_LINES]
    figures = [line for line in lines if not is_prose(line)]
    text = "".join(" ".join(line.text.split()) + "\n" for line in lines)
    named = source.name.upper().endswith(".DOC")
    # Commas and tabs can put figures in a layout's columns by chance.
    spaced = any(" " in line.text for line in figures)
    found = []
    for layout in READABLE:
        evidence = _weigh(layout, figures, bool(re.search(layout.mark, text, re.MULTILINE)))
        telling = evidence.readable if named else evidence.aligned * ("\t" not in head)
        if evidence.marked or (spaced and telling and 2 * telling >= len(figures) - 1):
            found.append((evidence, layout))
    return max(found, key=lambda pair: pair[0])[1] if found else None


def _head(source: prodemog.Source) -> str:
    if source.value is not None or source.content.startswith(_NOT_PLAIN_TEXT):
        return ""
    # The cut may fall inside a character.
    for size in range(_HEAD_BYTES, _HEAD_BYTES - 4, -1):
        try:
            head = prodemog.Source(source.name, source.content[:size], encoding=source.encoding)
            return head.text
        except prodemog.ProdemogError:
            continue
    return ""


def _weigh(layout: Layout, lines: list[Line], marked: bool) -> _Evidence:
    if layout.record == "census":
        return _Evidence(len(lines) if marked else 0, 0, 0, marked, 0)
    if layout.header_gives and not marked:
        return _Evidence(0, 0, 0, marked, 0)
    records = [record for line in lines if (record := readable(line, layout))]
    ages = {age_in(record.cells[0].text, layout) for record in records if layout.record == "age"}
    surplus = (len(line.text.split()) - len(layout.widths) for line in lines)
    return _Evidence(
        readable=len(records),
        in_step=sum(set(pair) <= ages for pair in itertools.pairwise(layout.ages[1:])),
        aligned=sum(record.aligned for record in records),
        marked=marked,
        nearness=0 if layout.header_gives else -sum(map(abs, surplus)),
    )


def readable(line: Line, layout: Layout) -> Record | None:
    """The line as a record of the layout, if it has its code and a number in every field."""
    opening = (line.text[: layout.code.width].strip(), line.text.split()[0])
    if not any(map(layout.code.match, opening)):
        return None
    if layout.header_gives:
        words = line.text.split()
        by_position = -((layout.code.width - len(line.text)) // layout.fields[0].width)
        touching = max(map(len, words)) > max(layout.widths)
        layout = layout.over(range(by_position if touching else len(words) - 1))
    try:
        record = cut(line, layout.widths)
    except prodemog.ProdemogError:
        return None
    code, *texts = (cell.text for cell in record.cells)
    if not texts or not layout.code.match(code) or not all(map(NUMBER.fullmatch, texts)):
        return None
    # One figure out of range is damage; many are another layout's.
    wholes = (float(re.split("[.,eE]", text)[0].lstrip("+") or 0) for text in texts)
    over = sum(whole > field.most for whole, field in zip(wholes, layout.fields, strict=True))
    return record if over <= 2 else None


def age_in(code: str, layout: Layout) -> int | None:
    """The age at which a record's group starts, if the layout has it."""
    text = code.replace(",", ".").replace("–", "-").replace("94-99", "95-99").lstrip("0")
    for age, own in zip(layout.ages, layout.age_texts, strict=True):
        if text in (own.lstrip("0"), f"{age}+"):
            return age
    return None
