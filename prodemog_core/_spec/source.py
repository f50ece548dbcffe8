"""Source: the bytes of an input, and their decoding into text."""

import codecs
import hashlib
import sys
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import attrs

from .._base.errors import ProdemogError
from .._base.limits import MAX_FILE_BYTES
from .._base.options import Selection, option
from .._data.base import Origin

_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}


@attrs.frozen
class SelectOptions:
    """Which series to take. With no selection, all are taken."""

    country: str | None = option(None, help="One country, or several: ITA,FRA.", metavar="NAME")
    year: str | None = option(None, help="A year, or a span: 1930-1939.", metavar="YEAR")
    sex: str | None = option(None, help="female, male or both.", metavar="SEX")
    where: Selection | None = option(None, help="Any other label.", metavar="COLUMN=VALUE")


@attrs.frozen
class ReadOptions:
    """What a user can say about a file when its content leaves a doubt."""

    per: int | None = option(
        None, help="Rates are per this many: 1, 1000 ... Detected if not given.", low=1, high=10**6
    )
    column: dict[str, str] | None = option(
        None, help="The column that plays a role, such as rate=ASFR.", metavar="ROLE=NAME"
    )
    decimal: Literal["point", "comma"] | None = option(
        None, help="The file's decimal mark. Detected if not given."
    )
    age_groups: Literal["single", "five-year"] | None = option(
        None, help="Which ages to take from a file that has both single years and groups."
    )
    age_definition: Literal["completed", "reached"] | None = option(
        None, help="Ages in completed years, or reached during the year. Detected if not given."
    )
    shares_of_tfr: float | None = option(
        None, help="The TFR, for a file that gives each age's share of it.", low=0, high=20
    )
    sheet: str | None = option(None, help="A sheet, several, all, or sexes.", metavar="NAME")
    header_row: str | None = option(None, help="The rows of column names: 5 or 5-7.", metavar="N")
    cells: str | None = option(None, help="The table's place, such as B4:H90.", metavar="RANGE")
    missing: tuple[str, ...] | None = option(None, help="Words for no value.", metavar="WORD")
    recode: dict[str, str] | None = option(
        None, help="Read an age, a label or a column's name as another.", metavar="OLD=NEW"
    )
    encoding: str | None = option(None, help="The text encoding, if not detected.", metavar="NAME")
    country_codes: str | None = option(
        None, help="Your PRODEMOG country codes: a code and a name on each line.", metavar="FILE"
    )


@attrs.frozen(eq=False, repr=False, slots=False)
class Source:
    """An input by name: a file's `content`, or a Python `value` such as a frame.

    A reader may leave out series that the `selection` does not take. `partners` are the sources
    given with this one: a reader that draws on one returns its `origin` among the data's `origins`.
    """

    name: str
    # Set only for a file that was opened on this computer's disk; a name alone proves nothing.
    path: Path | None = attrs.field(default=None, kw_only=True)
    content: bytes = b""
    value: Any = None
    encoding: str | None = None
    selection: Mapping[str, Any] = attrs.field(factory=dict, kw_only=True)
    partners: tuple["Source", ...] = attrs.field(default=(), kw_only=True)

    def __attrs_post_init__(self) -> None:
        _check_size(self.name, len(self.content))

    @cached_property
    def sha256(self) -> str:
        """The content's hash."""
        return hashlib.sha256(self.content).hexdigest()

    @cached_property
    def origin(self) -> Origin:
        """The record of this source."""
        return Origin(self.name, self.sha256)

    @cached_property
    def text(self) -> str:
        """The content decoded, with lines ending in "\\n" and without a final Ctrl-Z."""
        text = self._decoded()
        end = text.find("\x1a")
        # DOS padded the rest of a file's last block.
        if end >= 0 and not text[end:].strip("\x1a\0\r\n "):
            text = text[:end]
        if "\0" in text:
            raise ProdemogError(f"{self.name} is not a text file. Save it as CSV or plain text.")
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        return text.removeprefix("\ufeff")

    def _decoded(self) -> str:
        encoding = self.encoding or _marked_encoding(self.content)
        try:
            return self.content.decode(encoding or "utf-8")
        except LookupError:
            raise ProdemogError(f"--encoding does not know '{encoding}'; try cp1252.") from None
        except UnicodeError:
            if encoding:
                raise ProdemogError(
                    f"{self.name} is not valid {encoding}. Name its encoding with --encoding."
                ) from None
        return self.content.decode("cp1252", errors="replace")


def _marked_encoding(content: bytes) -> str | None:
    for encoding, marks in _MARKS.items():
        if content.startswith(marks):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    head = content[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(head) * 0.4 > head.count(0) - zeros.count(0):
            return encoding
    return None


def _check_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        limit = MAX_FILE_BYTES // 2**20
        raise ProdemogError(f"{name} is over the limit of {limit} MiB. Split it into parts.")


def file_source(name: str) -> Source:
    """The file at a path, or standard input for "-"."""
    if name == "-":
        return Source("-", sys.stdin.buffer.read(MAX_FILE_BYTES + 1))
    try:
        _check_size(name, Path(name).stat().st_size)
        with Path(name).open("rb") as file:
            # A pipe or a device has no size to check beforehand.
            path = Path(name) if Path(name).is_file() else None
            return Source(name, file.read(-1 if path else MAX_FILE_BYTES + 1), path=path)
    except FileNotFoundError:
        raise ProdemogError(
            f"There is no file '{name}'. Check the path, or see the samples: prodemog samples."
        ) from None
    except OSError as error:
        raise ProdemogError(f"Cannot read '{name}': {error.strerror}.") from None
