"""The years or periods of a run of rates."""

from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, first_year, last_year

Whole = NDArray[np.int_]


def span_of(label: Any) -> tuple[int, int] | None:
    """The first and last year that a label such as 1960 or "1960-64" names; None if no date."""
    start = first_year(label)
    return None if start is None else (start, last_year(label) or start)


def _commonest(values: Whole) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])


@attrs.frozen(eq=False)
class Dates:
    """Rising years or periods. A single year starts and ends with itself."""

    starts: Whole
    ends: Whole

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def times(self) -> Array:
        """The middle of each, on a scale where a year's number stands for its 1 July."""
        return np.asarray((self.starts + self.ends) / 2)

    @property
    def step(self) -> int:
        """The usual number of years from one to the next."""
        return _commonest(np.diff(self.starts))

    @property
    def are_periods(self) -> bool:
        """Whether any is longer than a year."""
        return bool((self.ends > self.starts).any())

    @property
    def names(self) -> list[Any]:
        """Each as a label: 1960, or "1960-1964"."""
        pairs = zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        return [start if start == end else f"{start}-{end}" for start, end in pairs]

    def unevenness(self) -> str:
        """The first step that is not the usual one, in words; a short period makes none."""
        adjoining = (self.starts[1:] - self.ends[:-1] <= 1) & self.are_periods
        for at in np.flatnonzero((np.diff(self.starts) != self.step) & ~adjoining)[:1]:
            return f"{self.names[at]} is followed by {self.names[at + 1]}"
        return ""

    def take(self, which: Any) -> Self:
        """Those in a slice, or under a mask."""
        return type(self)(self.starts[which], self.ends[which])

    def then(self, later: "Dates") -> Self:
        """These, and the later ones."""
        return type(self)(np.append(self.starts, later.starts), np.append(self.ends, later.ends))

    def ahead(self, years: int) -> Self:
        """Those that follow at the usual step, until so many years after the last are reached."""
        starts = self.starts[-1] + np.arange(self.step, years + self.step, self.step)
        return type(self)(starts, starts + _commonest(self.ends - self.starts))
