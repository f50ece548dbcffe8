"""Which series a crowded chart names: those asked for, and the extremes."""

from collections.abc import Sequence

import numpy as np

from prodemog_core import ProdemogError, Result

from .._naming import Names
from .layers import Trace

_MOST_OFFERED = 6
_ON_AVERAGE = "The highest and the lowest series on average"
_OPPOSITES = "The series of the most unusual shape and its opposite"


def highlighted(result: Result, pieces: Sequence[str]) -> list[str]:
    """The names given to --highlight. Each must be one that some chart has."""
    rest = [piece.strip() for piece in pieces if piece.strip()]
    if not rest:
        return []
    known: dict[tuple[str, object], Names] = {}
    for chart in result.charts:
        table, names = result[chart.table], Names(result, chart)
        for column in (*table.labels, *(chart.by or ()), *filter(None, [chart.names])):
            known |= {(column, value): names for value in dict.fromkeys(table[column].tolist())}
    calls = {call for label, names in known.items() for call in names.calls(*label)}
    wanted = []
    while rest:
        # "Korea, Republic of" is one name, and "Italy,France" is two.
        size = next((n for n in (3, 2, 1) if ", ".join(rest[:n]).casefold() in calls), 0)
        if not size:
            words = list(dict.fromkeys(names.plain(*label) for label, names in known.items()))
            alike = [word for word in words if rest[0].casefold()[:3] in word.casefold()]
            offer = ", ".join((alike or words)[:_MOST_OFFERED])
            remedy = f"Name a label, such as: {offer}." if offer else "The series have no labels."
            raise ProdemogError(f"There is no series '{rest[0]}' to highlight. {remedy}")
        wanted.append(", ".join(rest[:size]))
        rest = rest[size:]
    return wanted


def extremes(traces: Sequence[Trace], log: bool) -> tuple[int, int, str]:
    """The traces that lie highest and lowest, and the words for how they were picked."""
    x, y = (np.concatenate(parts) for parts in zip(*((t.x, t.y) for t in traces), strict=True))
    owner = np.repeat(np.arange(len(traces)), [len(trace.x) for trace in traces])
    seen = np.isfinite(x + y) & ((y > 0) | (not log))
    x, y, owner = x[seen], np.log(y[seen]) if log else y[seen], owner[seen]
    _, place, sharing = np.unique(x, return_inverse=True, return_counts=True)
    is_aligned = len(sharing) and np.median(sharing) > 1
    if is_aligned:
        # Against the mean at each x, so that a series is not high for covering other years.
        y = y - (np.bincount(place, y) / sharing)[place]
    counts = np.bincount(owner, minlength=len(traces))
    means = np.bincount(owner, y, len(traces)) / np.maximum(counts, 1)
    if is_aligned and np.ptp(means) < 0.08 * np.ptp(y):
        # Shares that sum to one, and residuals, all have much the same mean.
        oddest = int(np.bincount(owner, y**2).argmax())
        shape = np.bincount(place, y * (owner == oddest))
        return oddest, int(np.bincount(owner, y * shape[place]).argmin()), _OPPOSITES
    return int(means.argmax()), int(means.argmin()), _ON_AVERAGE
