"""Five-year age groups: gathering an input into them, and choosing some with an option."""

from collections.abc import Sequence
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Fertility, Problems, ProdemogError, Tabulation

Mask = NDArray[np.bool_]


def named(start: float) -> str:
    """A group as it is written, such as 15-19."""
    return f"{start:g}-{start + 4:g}"


def fail_at(problems: Problems, wrong: Mask, places: Sequence[object], reason: str) -> None:
    """Fail the series that are `wrong` at one of the `places`. The reason has {} for the first."""
    problems.add(wrong.any(axis=1), lambda row: reason.format(places[wrong[row].argmax()]))


@attrs.frozen(eq=False)
class Grouping:
    """Which of an input's ages fall in each of the `groups`: `members` is ages × groups."""

    groups: NDArray[np.int_]
    members: Mask

    @classmethod
    def of(cls, data: Tabulation | Fertility, groups: NDArray[np.int_]) -> Self:
        """Refuses an input whose ages do not fill every group."""
        if isinstance(data, Fertility):
            starts, ends = data.ages, data.ages + data.width
        else:
            starts, ends = data.starts, data.ends
        members = (starts[:, None] >= groups) & (ends[:, None] <= groups + 5)
        filled = np.where(members, (ends - starts)[:, None], 0).sum(axis=0) == 5
        if not filled.all():
            # A file of first ages that lacks a group reads as if the one before were wider.
            absent = groups[~filled & ~np.isin(groups, starts)]
            group = absent[0] if absent.size else groups[~filled][0]
            raise ProdemogError(
                f"{data.source} has no age group {named(group)}. Give every group from "
                f"{named(groups[0])} to {named(groups[-1])}, or single years of age."
            )
        return cls(groups, members)

    def sums(self, values: Any) -> Array:
        """Each series' sum in each group."""
        return np.asarray(np.nan_to_num(values) @ self.members.astype(float))

    def need(self, problems: Problems, name: str, values: Array) -> None:
        """Fail the series that lack a value in one of the groups."""
        self.fail(problems, self.sums(np.isnan(values)) > 0, f"'{name}' is missing at ages {{}}")

    def fail(self, problems: Problems, wrong: Mask, reason: str) -> None:
        """Fail the series with a group that is `wrong`. The reason has {} for that group."""
        fail_at(problems, wrong, [named(group) for group in self.groups], reason)

    def notes(self) -> list[str]:
        """A note if any of the input's ages are left out."""
        outside = f"Ages outside {self.groups[0]} to {self.groups[-1] + 4} are left out."
        return [] if self.members.any(axis=1).all() else [outside]


def chosen(groups: NDArray[np.int_], ages: tuple[int, int], flag: str) -> Mask:
    """A mask of the groups within an option's range of completed years."""
    first, last = ages
    if first % 5 or last % 5 != 4 or first > last:
        raise ProdemogError(
            f"{flag} takes whole five-year groups, from the first age of one to the last age of "
            f"another, such as 20:34; not {first}:{last}."
        )
    return (groups >= first) & (groups < last)
