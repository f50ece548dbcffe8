"""Lines as they go into a data file or a printout."""

import re
from collections.abc import Iterable

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(line: str) -> str:
    """The line with a space for each control character, so that its columns stay in place."""
    return _CONTROL.sub(" ", line)


def file_of(lines: Iterable[str]) -> bytes:
    """The lines as Windows 98 kept them."""
    return "".join(printable(line) + "\r\n" for line in lines).encode("cp1252", errors="replace")
