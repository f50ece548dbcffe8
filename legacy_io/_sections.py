"""The sections of a file: titles, header and records."""

import re

import attrs
import numpy as np

from prodemog_core import Array, ProdemogError

from . import _phrases
from ._detection import readable
from ._layouts import LAYOUTS, Field, Layout
from ._numbers import figures
from ._records import NUMBER, Cell, Line, is_prose

_LAST_HEADINGS = {layout.fields[-1].heading for layout in LAYOUTS}


@attrs.frozen
class File:
    """A file's parts. What the reader decided goes into `notes`, and what it doubts, `doubts`."""

    titles: list[Line]
    header: Line | None
    records: list[Line]
    notes: list[str] = attrs.field(factory=list)
    doubts: list[str] = attrs.field(factory=list)


def split(lines: list[Line], layout: Layout) -> File:
    """Tell titles, header and records apart by what they hold, since any may be missing."""
    first = next((n for n, line in enumerate(lines) if readable(line, layout)), len(lines))
    headers = [n for n in range(first) if _is_header(lines[n], layout)]
    if headers:
        start = headers[-1] + 1
        file = File(lines[: start - 1], lines[start - 1], lines[start:])
    else:
        start = next((n for n in range(first) if not _is_remark(lines[n], layout)), first)
        file = File(lines[:start], None, lines[start:])
    below: list[int] = []
    while file.records and _is_remark(file.records[-1], layout):
        below.insert(0, file.records.pop().number)
    if below:
        file.doubts.append(_phrases.unread(below))
    if not file.records:
        raise ProdemogError(f"There is no {layout.name} record after line {lines[-1].number}.")
    return file


def _is_header(line: Line, layout: Layout) -> bool:
    words = line.text.upper().replace(",", ".").split()
    if layout.record == "age":
        return bool(re.match(r"(AGES?|ET[AÀ]'?)$", words[0])) and len(words) <= 5
    if layout.header_gives:
        years = [word for word in words if re.fullmatch(r"[12][0-9]{3}(\.[0-9]+)?", word)]
        is_record = re.match(r"PO.[0-9]|.{3}[0-9]{3}", words[0])
        lists_years = len(years) >= max(len(words) - 1, 3) and not is_record
        return words[0].startswith("COD") or lists_years
    listed = {field.heading for field in layout.fields} & set(words)
    cornered = re.match("(COD|YEAR|ANN[OI])[A-Z/]*$", words[0]) and not is_prose(line)
    return bool(cornered) or 2 * len(listed) >= len(layout.fields)


def _is_remark(line: Line, layout: Layout) -> bool:
    """Whether a line is a title, a footnote or a total, rather than a damaged record."""
    opening = line.text.split()[0]
    if re.match("tot", opening, re.IGNORECASE):
        return True
    words = re.findall(r"[^\W\d]{2,}", line.text)
    return is_prose(line) and len(words) > (2 if layout.code.match(opening) else 0)


def header_axis(file: File, layout: Layout) -> Array:
    """The years or ages that the header lists, for a layout that has none of its own."""
    if file.header is None:
        line = file.records[0]
        complaint = "the years must stand above this, such as: CODTIM    1861    1871"
        raise line.fault(0, len(line.text), complaint)
    words = re.finditer(r"\S+", file.header.text)
    cells = [Cell(word[0], file.header, *word.span()) for word in words]
    cells = cells if NUMBER.fullmatch(cells[0].text) else cells[1:]
    if not cells:
        raise file.header.fault(layout.code.width, sum(layout.widths), "the years are missing.")
    years: Array = figures([cells], [Field(8, most=9999)] * len(cells), None)[0]
    if (back := np.flatnonzero(np.diff(years) <= 0)).size:
        raise cells[back[0] + 1].fault(f"breaks the rising order of the {layout.header_gives}.")
    return years


def check_header(file: File, layout: Layout) -> None:
    """Positions govern, but a header that says otherwise is worth a word."""
    if file.header is None or layout.header_gives:
        return
    words = file.header.text.upper().replace(",", ".").split()
    too_long = layout.record == "series" and len(words) >= 2 * len(layout.fields)
    if too_long and words[-1] not in _LAST_HEADINGS:
        complaint = "a record seems to have run into the header. Give it a line of its own."
        raise file.header.fault(sum(layout.widths), len(file.header.text), complaint)
    first, last = layout.fields[0], layout.fields[-1]
    if first.sex:
        initials = [word[0] for word in words if word[0] in "FM"]
        if len(initials) == 2 and initials[0] != first.sex[0].upper():
            file.doubts.append(
                f"The header has the sexes the other way round, but in {layout.name} "
                f"{first.sex}s come first, and so they were read."
            )
    elif layout.record == "series" and layout.fields[-2].heading not in words[-2:-1]:
        file.notes.append(
            f"The header differs from that of {layout.name}, whose columns were taken: "
            f"{first.heading} ... {last.heading}."
        )
