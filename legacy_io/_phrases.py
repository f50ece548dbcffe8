"""Phrases that the messages share."""

from collections.abc import Iterable


def some(items: Iterable[object], most: int = 6) -> str:
    """The first few of some items, and how many more there are."""
    words = [str(item) for item in items]
    more = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + more


def lines(numbers: list[int]) -> str:
    """Such as "Line 3 is" or "Lines 3, 4 are"."""
    return f"Line {numbers[0]} is" if len(numbers) == 1 else f"Lines {some(numbers)} are"
