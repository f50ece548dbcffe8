"""An input's ages gathered into five-year groups, and the faults that a group can have."""

from collections.abc import Callable
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Fertility, Problems, ProdemogError, Tabulation

Mask = NDArray[np.bool_]


def fail_at(
    problems: Problems,
    wrong: Mask,
    places: Any,
    reason: str,
    name: Callable[[float], str] = "{:g}".format,
) -> None:
    """Fail the series that are `wrong` at one of the `places`. The reason has {} for the first."""
    first = wrong.argmax(axis=1)
    problems.add(wrong.any(axis=1), lambda row: reason.replace("{}", name(places[first[row]])))


def _named(start: float) -> str:
    return f"{start:g}-{start + 4:g}"


@attrs.frozen(eq=False)
class Groups:
    """The groups that an input has, from their `starts`. `members` is its ages × those groups."""

    starts: NDArray[np.int_]
    members: Mask
    problems: Problems

    @classmethod
    def of(cls, data: Tabulation | Fertility, first: int, last: int, needed: Any = ()) -> Self:
        """Those that start from `first` to `last`. They must hold the `needed`, and have no gap."""
        if isinstance(data, Fertility):
            ages, ends = data.ages, data.ages + data.width
        else:
            ages, ends = data.starts, data.ends
        starts = np.arange(first, last + 1, 5)
        members = (ages[:, None] >= starts) & (ends[:, None] <= starts + 5)
        filled = np.where(members, (ends - ages)[:, None], 0).sum(axis=0) == 5
        absent = (np.isin(starts, needed) | _between(filled)) & ~filled
        if absent.any() or not filled.any():
            # A file of first ages that lacks a group reads as if the one before were wider.
            unlisted = absent & ~np.isin(starts, ages)
            group = starts[(unlisted if unlisted.any() else absent).argmax()]
            least = f", at least {_named(needed[0])} to {_named(needed[-1])}" if len(needed) else ""
            raise ProdemogError(
                f"{data.source} has no age group {_named(group)}. Give five-year groups without "
                f"a gap{least}, or single years of age."
            )
        return cls(starts[filled], members[:, filled], Problems(data.labels))

    @property
    def notes(self) -> list[str]:
        """A note if any of the input's ages are left out."""
        outside = f"Ages outside {self.starts[0]} to {self.starts[-1] + 4} are left out."
        return [] if self.members.any(axis=1).all() else [outside]

    def sums(self, values: Array) -> Array:
        """Each series' sum in each group; NaN where a value is missing."""
        sums = np.nan_to_num(values) @ self.members.astype(float)
        return np.where(np.isnan(values) @ self.members, np.nan, sums)

    def fail(self, wrong: Mask, reason: str) -> None:
        """Fail the series with a group that is `wrong`. The reason has {} for that group."""
        fail_at(self.problems, wrong, self.starts, reason, _named)

    def need(self, values: Array, name: str, among: Any = None) -> None:
        """Fail the series that lack a group. Those alike in `among` may all start or end early."""
        missing = np.isnan(values)
        for kind in () if among is None else set(among.tolist()):
            had = ~missing[among == kind].all(axis=0)
            missing[among == kind] &= had | _between(had) | ~had.any()
        self.fail(missing, f"{name} is missing at ages {{}}")

    def at(self, values: Array, starts: Any) -> Array:
        """The values of the groups with these starts; NaN for a group that the input lacks."""
        positions = np.searchsorted(self.starts, starts).clip(max=len(self.starts) - 1)
        return np.where(self.starts[positions] == starts, values[:, positions], np.nan)


def _between(mask: Mask) -> Mask:
    """The places that have a true one somewhere on either side."""
    return np.asarray((mask.cumsum() - mask > 0) & (mask[::-1].cumsum()[::-1] - mask > 0))
