"""Files that are not plain text: unpacking those that hold a table, and naming the rest."""

import contextlib
import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator

import prodemog_core as prodemog

_ZIP, _GZIP, _OLE = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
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
    "Workbook": _RESAVE.format("an old Excel workbook (.xls)"),
    "Book": _RESAVE.format("an old Excel workbook (.xls)"),
}
_BY_MEMBER = {
    "word/document.xml": _WORD.format("docx"),
    "xl/workbook.bin": _RESAVE.format("a binary Excel workbook (.xlsb)"),
    "content.xml": _RESAVE.format("an OpenDocument file"),
}


def is_container(content: bytes) -> bool:
    """Whether the content is in a known format other than a plain-text table."""
    return content.startswith((_ZIP, _GZIP, _OLE)) or _refusal_by_start(content) is not None


def _refusal_by_start(content: bytes) -> str | None:
    start = content[:200].removeprefix(b"\xef\xbb\xbf").lstrip().lower()
    return next((text for mark, text in _BY_START.items() if start.startswith(mark.lower())), None)


def is_workbook(content: bytes) -> bool:
    """Whether the content is an xlsx workbook."""
    return content.startswith(_ZIP) and "xl/workbook.xml" in _members(content)


def _members(content: bytes) -> list[str]:
    with _unpacking(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile reads no more of a member than its declared size, so the sum is a true bound.
        _check_size(sum(member.file_size for member in archive.infolist()))
        return [name for name in archive.namelist() if not name.endswith("/")]


def unpacked(content: bytes) -> bytes:
    """The one file in a .gz or a .zip. Any other format is refused with what to do."""
    if content.startswith(_GZIP):
        return _gunzipped(content)
    if content.startswith(_ZIP):
        return _unzipped(content)
    by_stream = (text for name, text in _BY_STREAM.items() if name.encode("utf-16-le") in content)
    unnamed = (
        "This is a Word or old Excel file, not plain text. "
        "Save it from Word as Plain Text, or from Excel as .xlsx or CSV."
    )
    raise prodemog.ProdemogError(_refusal_by_start(content) or next(by_stream, unnamed))


def _gunzipped(content: bytes) -> bytes:
    with _unpacking():
        # Measured before it is kept, since a gzip file does not state its size reliably.
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as file:
            size = 0
            while block := file.read(2**22):
                size += len(block)
                _check_size(size)
        return gzip.decompress(content)


def _unzipped(content: bytes) -> bytes:
    names = [name for name in _members(content) if not name.startswith("__MACOSX/")]
    for member, refusal in _BY_MEMBER.items():
        if member in names:
            raise prodemog.ProdemogError(refusal)
    if len(names) != 1:
        raise prodemog.ProdemogError(
            f"This archive holds {len(names)} files. Unpack it, and give the one you want."
        )
    with _unpacking(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        return archive.read(names[0])


def _check_size(size: int) -> None:
    if size > prodemog.MAX_FILE_BYTES:
        raise prodemog.ProdemogError(
            f"Unpacked, this file is over the limit of {prodemog.MAX_FILE_BYTES // 2**20} MiB. "
            "Split it into parts."
        )


@contextlib.contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except prodemog.ProdemogError:
        raise
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError):
        raise prodemog.ProdemogError(
            "This packed file is damaged, cut short or locked. Download or save it again."
        ) from None
