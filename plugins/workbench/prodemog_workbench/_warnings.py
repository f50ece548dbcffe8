"""Readers and formats warn through Python's warnings. This brings each to the page it concerns."""

import contextlib
import warnings
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

from prodemog_core import ProdemogWarning

# `warnings.catch_warnings` would also catch those of other requests' threads.
_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


def divert_warnings() -> None:
    """From now on, hand each warning to whoever collects them in its thread."""
    show_otherwise = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
        if issubclass(category, ProdemogWarning) and (found := _collected.get()) is not None:
            found.append(str(message))
        else:
            show_otherwise(message, category, *where, **more)

    warnings.simplefilter("always", ProdemogWarning)
    warnings.showwarning = show


@contextlib.contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """A list that gains the warnings given within this block."""
    found: list[str] = []
    token = _collected.set(found)
    try:
        yield found
    finally:
        _collected.reset(token)
