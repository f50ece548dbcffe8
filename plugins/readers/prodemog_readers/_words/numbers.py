"""Numbers as people write them: either decimal mark, thousands, flags and missing values."""

import functools
import re

_MISSING = {
    *("", ".", "..", "...", "....", "…", ":", "-", "--", "---", "- - -", "–", "—", "?", "na"),
    *("n/a", "n.a.", "nan", "nat", "null", "none", "nd", "n.d.", "n/d", "#n/a", "#n/d", "missing"),
    *("not applicable", "not available", "suppressed", "unreliable", "(x)", "[x]", "(na)"),
}
# Eurostat's flags follow a space; other offices use stars or a letter in brackets.
_FLAG = re.compile(r"(\s+[bcdefimnprsuz]{1,3}|\s+@[A-Z]|\s*\*+|\s*[(\[]([a-z]|Unreliable)[)\]])$")
_SPELLING = str.maketrans("−–\xa0\u202f\u2009\u2019", "--   '")
_SPELLING |= {0xFF00 + code - 32: code for code in b"0123456789.,"}  # Full-width forms.
OTHER_MARK = {".": ",", ",": "."}
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(([0-9]+|[1-9][0-9]{{0,2}}([{other} '][0-9]{{3}})+)(\{mark}[0-9]*)?|\{mark}[0-9]+)"
        r"([eE][+-]?[0-9]+)?"
    )
    for mark, other in OTHER_MARK.items()
}
SIGNS = {"%": 100, "‰": 1000}


def _bare(text: str) -> str:
    return _FLAG.sub("", text.translate(_SPELLING))


def _figure(text: str) -> str:
    return re.sub(" ?[%‰]$", "", _bare(text))


def is_missing(text: str) -> bool:
    """Whether the text is a way of writing that there is no value."""
    return text.lower() in _MISSING or _bare(text).lower() in _MISSING


def is_number(text: str) -> bool:
    """Whether the text is a number under either decimal mark."""
    return (text.isdigit() and text.isascii()) or bool(marks_of(text))


@functools.lru_cache(maxsize=4096)
def marks_of(text: str) -> str:
    """The decimal marks under which the text is a number."""
    bare = _figure(text) if len(text) < 400 else ""
    return "".join(mark for mark, number in _NUMBER.items() if number.fullmatch(bare))


def number_of(text: str, mark: str) -> float | None:
    """The number that a text is under a decimal mark, or None."""
    if mark not in marks_of(text):
        return None
    digits = re.sub(f"[{OTHER_MARK[mark]} ']", "", _figure(text))
    return float(digits.replace(",", ".")) / SIGNS.get(_bare(text)[-1], 1)
