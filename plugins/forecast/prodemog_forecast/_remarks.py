"""What to bear in mind about a population: a few words in its row, and a warning for each topic."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from numpy.typing import NDArray

from prodemog_core import Table, describe

_EXPLAINED = {
    "empty": "Such a year is left out.",
    "shared": "A group is fitted on the years that all its members have.",
    "uneven": "No year is made up: each step of k counts by its length.",
    "bridged": "The rates of the missing years are interpolated.",
    "zeros": "Each is replaced by the mean of that age's nearest positive rates before and after, "
    "which overstates mortality. Pool areas, years or ages to have fewer zeros.",
    "unadjusted": "k is left unadjusted in all years. Mortality that moves in opposite directions "
    "at different ages does not suit the model.",
    "rising": "There b is negative, or k drifts upward, so the rise goes on for ever.",
    "poor": "One index does not describe these rates well; try a more recent run of years.",
    "short": "The drift and its limits rest on little: take the limits as too narrow.",
    "diverging": "Its own k does not settle, so it is held where it stands, as a random walk "
    "without drift.",
    "untested": "The forecast stands, without a backtest.",
    "falling": "Mortality is made to rise.",
}


class Remarks:
    """Remarks on the populations with these labels."""

    def __init__(self, labels: Table) -> None:
        self.labels = labels
        self._topics: dict[str, dict[int, str]] = defaultdict(dict)

    def add(self, topic: str, rows: int | Iterable[int], words: str) -> None:
        """Say this of the population in a row, or of several."""
        for row in rows if isinstance(rows, Iterable) else [rows]:
            self._topics[topic][int(row)] = words

    def column(self) -> list[str | None]:
        """All that is said of each population."""
        topics = self._topics.values()
        rows = range(len(self.labels))
        return ["; ".join(said[row] for said in topics if row in said) or None for row in rows]

    def warnings(self, shown: NDArray[Any]) -> list[str]:
        """For each topic, the first of the populations under a mask, and how many others."""
        found = []
        for topic, said in self._topics.items():
            if rows := sorted(row for row in said if shown[row]):
                name = describe(self.labels.take(rows[:1]).rows()[0]) or "In these rates"
                others = f" (and likewise {len(rows) - 1:,} more series)" * (len(rows) > 1)
                found.append(f"{name}: {said[rows[0]]}{others}. {_EXPLAINED[topic]}")
        return found
