"""Phrases that the messages share."""

from collections.abc import Iterable


def some(items: Iterable[object], most: int = 6) -> str:
    """The first few of some items, and how many more there are."""
    words = [str(item) for item in items]
    more = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + more


def span(ages: Iterable[object]) -> str:
    """Such as "0, 1, 5 ... 85"."""
    words = [age if isinstance(age, str) else f"{age:g}" for age in ages]
    return f"{', '.join(words[:3])} ... {words[-1]}"


def unread(numbers: list[int]) -> str:
    """The warning of text below the last record."""
    return f"{lines(numbers)} not data, and left unread."


def lines(numbers: list[int]) -> str:
    """Such as "Line 3 is" or "Lines 3, 4 are"."""
    return f"Line {numbers[0]} is" if len(numbers) == 1 else f"Lines {some(numbers)} are"
