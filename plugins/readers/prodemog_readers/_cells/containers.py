"""Files that are not plain text: unpacking those that hold a table, and naming the rest."""

import contextlib
import functools
import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import IO

import attrs

import prodemog_core as prodemog

_ZIP, _GZIP, _OLE = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
WORKBOOK_STARTS = (_ZIP, _OLE)
_WORD = (
    "This is a Word document ({}), whereas PRODEMOG's .DOC files are plain text. "
    "Open it in Word and save it as Plain Text, or copy its table into a spreadsheet."
)
_RESAVE = "This is {}. Open it in a spreadsheet program and save it as .xlsx or CSV."
_BY_START = {
    b"{\\rtf": _WORD.format("RTF"),
    b"%PDF-": "This is a PDF. Copy its table into a spreadsheet and save that as .xlsx or CSV.",
    b"<!doctype html": _RESAVE.format("a web page"),
    b"<html": _RESAVE.format("a web page"),
    b"<table": _RESAVE.format("a web page"),
    b"<?xml": _RESAVE.format("an XML file"),
}
_BY_STREAM = {
    "WordDocument": _WORD.format("Word 97-2003"),
    "EncryptedPackage": "This file is locked by a password. Save a copy without one.",
}
_BY_MEMBER = {
    "word/document.xml": _WORD.format("docx"),
    "xl/workbook.bin": _RESAVE.format("a binary Excel workbook (.xlsb)"),
}
_OTHER_PACKINGS = (b"BZh", b"\xfd7zXZ")


@attrs.frozen
class Packed:
    """A file's bytes, unpacked as they are read. `size` is about how many there will be."""

    open: Callable[[], IO[bytes] | io.BufferedIOBase]
    size: int

    def blocks(self, size: int) -> Iterator[bytes]:
        """The bytes, a block at a time."""
        done = 0
        with _unpacking(), self.open() as file:
            for _ in prodemog.progress(range(self.size // size + 1), "Reading"):
                if block := file.read(size):
                    done += len(block)
                    yield block
            while block := file.read(size):  # A gzip file does not state its size reliably.
                check_size(done := done + len(block))
                yield block

    def start(self) -> bytes:
        """The first bytes, which show the format."""
        with _unpacking(), self.open() as file:
            return file.read(4096)

    def whole(self) -> bytes:
        """All the bytes."""
        return b"".join(self.blocks(2**22))


def is_container(content: bytes) -> bool:
    """Whether the content is in a known format other than a plain-text table."""
    marks = (_ZIP, _GZIP, _OLE, *_OTHER_PACKINGS)
    return content.startswith(marks) or _refusal_by_start(content) is not None


def _refusal_by_start(content: bytes) -> str | None:
    start = content[:200].removeprefix(b"\xef\xbb\xbf").lstrip().lower()
    return next((text for mark, text in _BY_START.items() if start.startswith(mark.lower())), None)


def is_workbook(content: bytes) -> bool:
    """Whether the content is an xlsx, xls or ods workbook."""
    if content.startswith(_OLE):
        return bool(_streams(content, ("Workbook", "Book"))) and not _streams(content, _BY_STREAM)
    parts = members(content) if content.startswith(_ZIP) else {}
    return "xl/workbook.xml" in parts or "content.xml" in parts


def _streams(content: bytes, names: Iterable[str]) -> list[str]:
    """Those of the names that an old Office file has among its parts."""
    return [name for name in names if name.encode("utf-16-le") in content]


def members(content: bytes) -> dict[str, Packed]:
    """The files in a zip archive."""
    with _unpacking():
        archive = zipfile.ZipFile(io.BytesIO(content))
        # zipfile reads no more of a member than its declared size, so the sum is a true bound.
        check_size(sum(member.file_size for member in archive.infolist()))
    return {
        each.filename: Packed(functools.partial(archive.open, each), each.file_size)
        for each in archive.infolist()
        if not each.is_dir() and not each.filename.startswith("__MACOSX/")
    }


def unpacked(content: bytes) -> dict[str, Packed]:
    """The files that the content is or holds. Any other format is refused with what to do."""
    if content.startswith(_GZIP):
        stated = int.from_bytes(content[-4:], "little")
        size = stated if stated <= 1100 * len(content) else 0
        check_size(size)
        return {"": Packed(lambda: gzip.GzipFile(fileobj=io.BytesIO(content)), size)}
    if content.startswith(_OTHER_PACKINGS):
        import bz2
        import lzma

        opener = bz2.BZ2File if content.startswith(b"BZh") else lzma.LZMAFile
        return {"": Packed(lambda: opener(io.BytesIO(content)), len(content))}
    if content.startswith(_ZIP):
        files = members(content)
        for member in _BY_MEMBER.keys() & files:
            raise prodemog.ProdemogError(_BY_MEMBER[member])
        return files
    if not is_container(content):
        return {"": Packed(lambda: io.BytesIO(content), len(content))}
    by_stream = (_BY_STREAM[name] for name in _streams(content, _BY_STREAM))
    unnamed = (
        "This is a Word or old Excel file, not plain text. "
        "Save it from Word as Plain Text, or from Excel as .xlsx or CSV."
    )
    raise prodemog.ProdemogError(_refusal_by_start(content) or next(by_stream, unnamed))


def check_size(size: int, limit: int = 0, remedy: str = "Split it into parts") -> None:
    """Refuse what unpacks to more than a limit, which is the core's unless another is given."""
    if size > (limit := limit or prodemog.MAX_FILE_BYTES):
        raise prodemog.ProdemogError(
            f"Unpacked, this file is over the limit of {limit // 2**20} MiB. {remedy}."
        )


@contextlib.contextmanager
def _unpacking() -> Iterator[None]:
    import lzma

    damage = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, RuntimeError)
    try:
        yield
    except prodemog.ProdemogError:
        raise
    except (*damage, ValueError):
        raise prodemog.ProdemogError(
            "This packed file is damaged, cut short or locked. Download or save it again."
        ) from None
