"""Plain forms of a text, and the messages that every stage may have for the user."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

import prodemog_core as prodemog

COHORTS = "The series are birth cohorts, not periods."
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ß": "ss", "ł": "l", "đ": "d", "\u2019": "'"})


def folded(text: str) -> str:
    """Text in lower case, without accents, and with plain dashes and spaces."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", re.sub("[\u2010-\u2015−~]", "-", text.lower()))
        text = "".join(c for c in letters if not unicodedata.combining(c)).translate(_LETTERS)
        text = unicodedata.normalize("NFC", text)
    return " ".join(text.lower().split())


def squeezed(text: str) -> str:
    """A name's letters and digits alone, in lower case."""
    return re.sub(r"[\W_]", "", folded(text))


def quoted(names: Iterable[str], most: int = 12) -> str:
    """Some of a file's own words, short enough for a message."""
    short = (name if len(name) <= 40 else name[:37] + "..." for name in names)
    words = [f"'{''.join(c if c.isprintable() else ' ' for c in name)}'" for name in short]
    return ", ".join(words[:most]) + (f" and {len(words) - most} more" if len(words) > most else "")


def sentence(words: str) -> str:
    """A fault's words as a sentence of their own."""
    return f"{words[0].upper()}{words[1:]}."


class Caution(str):
    """A note on particular series, or that something may be lost: then it has a `warning` too.

    The core reads a selection by itself if the whole file gets one of these.
    """

    warning: str

    def __new__(cls, note: str, warning: str = "") -> Self:
        """The note and its warning."""
        caution = super().__new__(cls, note)
        caution.warning = warning
        return caution


class NoTableError(prodemog.ProdemogError):
    """The sheet holds nothing that can be recognised, as against a table with a fault in it.

    `tries` are `--column` wishes that suit the figures, each with what it would take them for.
    The user is told of those that turn out to work.
    """

    def __init__(self, message: str, tries: Sequence[tuple[str, Mapping[str, Any]]] = ()) -> None:
        super().__init__(message)
        self.tries = tries
