"""Long work reports how far it has come, and whoever runs it decides how to show that."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from typing import TypeVar

Step = TypeVar("Step")
Listener = Callable[[str, float], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_span: ContextVar[tuple[str, float, float]] = ContextVar("span", default=("", 0.0, 1.0))


def progress(steps: Sequence[Step], activity: str) -> Iterator[Step]:
    """Yield the `steps` of an `activity`, reporting each. An inner loop fills its step's share.

    >>> [2 * step for step in progress([1, 2], "Doubling")]
    [2, 4]
    """
    listener, outer = _listener.get(), _span.get()
    if listener is None:
        yield from steps
        return
    name, start, size = outer[0] or activity, outer[1], outer[2] / max(len(steps), 1)
    try:
        for done, step in enumerate(steps):
            _span.set((name, start + done * size, size))
            listener(name, start + done * size)
            yield step
    finally:
        _span.set(outer)


@contextlib.contextmanager
def watching(listener: Listener) -> Iterator[None]:
    """Within this block, call the `listener` with the activity and its share done.

    >>> with watching(print):
    ...     steps = list(progress([1], "Counting"))
    Counting 0.0
    """
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
