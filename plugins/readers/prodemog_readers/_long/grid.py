"""Grid: the selected figures as arrays of series x ages (or years), one for each measure."""

from collections.abc import Callable, Sequence
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog

from .._cells.sheet import Mask
from .._words.ages import Group
from .._words.names import Heading

Places = NDArray[np.intp]


@attrs.frozen(eq=False)
class Grid:
    """For each measure, its figures by series and group, its columns' names, and what they say.

    `given` marks the cells that the file has, even if as missing. For each series, `faults` says
    what is wrong with it, `reached` whether its ages are those reached during the year, and
    `open_at` where its open group is, or -1. The groups run `along` age, year or a plugin's axis.
    """

    labels: dict[str, NDArray[Any]]
    groups: list[Group]
    values: dict[str, prodemog.Array]
    names: dict[str, str]
    says: dict[str, Heading]
    given: Mask
    faults: NDArray[np.object_]
    reached: Mask
    open_at: Places
    along: str

    def __len__(self) -> int:
        return len(self.main)

    @property
    def role(self) -> str:
        """The first measure, which decides what series there are."""
        return next(iter(self.values))

    @property
    def main(self) -> prodemog.Array:
        """The figures of the first measure."""
        return self.values[self.role]

    @property
    def ages(self) -> prodemog.Array:
        """Where each group starts."""
        return np.array([group.start for group in self.groups])

    @property
    def ordinary(self) -> Mask:
        """A mask of the groups that are neither totals nor unknown."""
        return np.array([group.is_ordinary for group in self.groups], dtype=bool)

    @property
    def at_risk(self) -> str:
        """The measure by which deaths or births are divided."""
        return "exposure" if "exposure" in self.values else "count"

    @property
    def above_open(self) -> Mask:
        """A mask of the cells that lie above their series' open group."""
        ends = self.open_at[:, None]
        return (np.arange(len(self.groups)) > ends) & (ends >= 0)

    @property
    def faulty(self) -> Mask:
        """A mask of the series that have a fault."""
        return self.faults.astype(bool)

    @property
    def mirrored(self) -> Mask:
        """The series of one sex that are negative throughout, if the other's are never so."""
        negative = np.asarray((self.main < 0).any(axis=1))
        if not negative.any() or "sex" not in self.labels:
            return np.zeros_like(negative)
        of_one_sex = self.labels["sex"] == self.labels["sex"][negative.argmax()]
        whole = (negative == of_one_sex).all() and not (self.main[negative] > 0).any()
        return negative & bool(whole and not negative.all())

    def name(self, row: int) -> str:
        """One series' name."""
        labels = {name: column[row] for name, column in self.labels.items()}
        return prodemog.describe(labels) or "the series"

    def some(self, rows: Mask) -> str:
        """The series under a mask, for a note: "Italy 1960 and 3 more"."""
        count = int(rows.sum())
        return self.name(int(rows.argmax())) + (f" and {count - 1:,} more" if count > 1 else "")

    def fail(self, wrong: Mask, reason: str | Callable[[int, int], str]) -> None:
        """Give each series with a wrong cell its fault: a text, or one made by row and group."""
        wrong = wrong.reshape(len(self), -1)
        for row in np.flatnonzero(wrong.any(axis=1) & ~self.faulty):
            at = int(wrong[row].argmax())
            self.faults[row] = reason(int(row), at) if callable(reason) else reason

    def take(self, rows: NDArray[Any]) -> Self:
        """These series alone."""
        return attrs.evolve(
            self,
            labels={name: column[rows] for name, column in self.labels.items()},
            values={role: values[rows] for role, values in self.values.items()},
            given=self.given[rows],
            faults=self.faults[rows],
            reached=self.reached[rows],
            open_at=self.open_at[rows],
        )

    def at(self, positions: Sequence[int]) -> Self:
        """These groups alone, in this order. An unbroken run of them is not copied."""
        is_run = len(positions) and (np.diff(positions) == 1).all()
        taken = slice(positions[0], positions[-1] + 1) if is_run else positions
        values = {role: values[:, taken] for role, values in self.values.items()}
        groups = [self.groups[n] for n in positions]
        return attrs.evolve(self, groups=groups, values=values, given=self.given[:, taken])

    def with_group(self, group: Group, value: float = np.nan) -> Self:
        """The grid with one more group at its end."""
        more = ((0, 0), (0, 1))
        values = {r: np.pad(own, more, constant_values=value) for r, own in self.values.items()}
        given = np.pad(self.given, more)
        return attrs.evolve(self, groups=[*self.groups, group], values=values, given=given)
