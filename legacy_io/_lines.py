"""Lines as they go into a data file or a printout."""

import re

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(line: str) -> str:
    """The line with a space for each control character, so that its columns stay in place."""
    return _CONTROL.sub(" ", line)
