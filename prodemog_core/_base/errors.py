"""The one error that users see, and the phrases that its messages share."""

import contextlib
import difflib
import os
import re
import signal
import sys
from collections.abc import Iterable, Iterator
from contextvars import ContextVar

# The words that are a flag's value, and not the next word of the sentence. Options add theirs.
CHOICES: dict[str, set[str]] = {"sex": {"female", "male", "both"}, "format": {"csv", "json"}}
_FLAG = re.compile(r"""`[^`]*`|(?<![\w/-])--([a-z][\w-]*)(?: ('[^']*'|[^\s`]*[^\s`.,;:)]))?""")
_VALUE = re.compile(r"-?\d.*|[A-Z]{2}.*|.+=.+|'.*")
_with_flags = ContextVar("with_flags", default=False)


# Until the command has loaded, Ctrl-C ends it at once and so without a traceback.
_program = sys.orig_argv[-len(sys.argv)] if sys.argv[:1] == ["-m"] else "".join(sys.argv[:1])
_is_command = os.path.basename(_program) in ("prodemog", "prodemog.exe", "prodemog_core")
ENDS_AT_ONCE = _is_command and signal.getsignal(signal.SIGINT) is signal.default_int_handler
if ENDS_AT_ONCE:
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class ProdemogError(ValueError):
    """Bad input or usage. The message says what is wrong, where, and the remedy.

    Write it with flags, such as --open-age 85. In Python it reads `open_age=85`.
    """

    def __str__(self) -> str:
        return super().__str__() if _with_flags.get() else _FLAG.sub(_keyword, super().__str__())


def _keyword(found: re.Match[str]) -> str:
    if not found[1]:
        return found[0]
    name, word = found[1].replace("-", "_"), found[2] or ""
    if not (_VALUE.fullmatch(word) or word in CHOICES.get(name, ())):
        return f"`{name}` {word}".strip()
    value = word if re.fullmatch(r"-?[\d.]+", word) else '"' + word.strip("'") + '"'
    return f"`{name}={value}`"


@contextlib.contextmanager
def naming_flags() -> Iterator[None]:
    """Within this block, errors name command-line flags in place of Python keywords.

    >>> with naming_flags():
    ...     print(ProdemogError("Give --open-age 85."))
    Give --open-age 85.
    """
    token = _with_flags.set(True)
    try:
        yield
    finally:
        _with_flags.reset(token)


class ProdemogWarning(UserWarning):
    """Something to know that has no Result to stand in, such as a plugin that did not load."""


def listed(items: Iterable[object], most: int = 12) -> str:
    """Join items for a message, leaving out the middle of a long list."""
    words = [str(item) for item in items]
    if len(words) > most:
        return f"{', '.join(words[: most - 2])} ... {words[-1]} ({len(words)} in all)"
    return ", ".join(words)


def unknown(what: str, name: str, known: Iterable[str]) -> ProdemogError:
    """The error for a name that does not exist, with the nearest name that does."""
    choices = {choice.lower(): choice for choice in known}
    near = difflib.get_close_matches(name.lower(), choices, n=1)
    hint = f" Did you mean '{choices[near[0]]}'?" if near else ""
    offer = f" Choose from: {listed(choices.values(), most=60)}." if choices else ""
    return ProdemogError(f"There is no {what} '{name}'.{hint}{offer}")
