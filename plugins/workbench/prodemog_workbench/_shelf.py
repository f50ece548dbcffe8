"""Keeping things in memory, within a bound."""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Shelf(Generic[Item]):
    """Items by key. Past a count or a size, those unused for longest are dropped."""

    def __init__(self, most: int, most_bytes: int, size_of: Callable[[Item], int]) -> None:
        self._most, self._most_bytes, self._size_of = most, most_bytes, size_of
        self._items: dict[str, Item] = {}
        self._lock = threading.Lock()

    def put(self, key: str, item: Item) -> None:
        """Keep an item, or weigh it again. It stays even if it alone is over the size."""
        with self._lock:
            self._items.pop(key, None)
            self._items[key] = item
            while len(self._items) > 1 and self._is_overfull():
                del self._items[next(iter(self._items))]

    def _is_overfull(self) -> bool:
        size = sum(map(self._size_of, self._items.values()))
        return len(self._items) > self._most or size > self._most_bytes

    def get(self, key: str) -> Item | None:
        """The item, which now counts as just used; None if it is gone."""
        with self._lock:
            if key in self._items:
                self._items[key] = self._items.pop(key)
            return self._items.get(key)

    def items(self) -> list[Item]:
        """Everything kept, the last used first."""
        with self._lock:
            return list(reversed(self._items.values()))
