"""The one error that users see, and the phrases that its messages share."""

import difflib
from collections.abc import Iterable


class ProdemogError(ValueError):
    """Bad input or usage. The message says what is wrong, where, and the remedy."""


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
