"""Each age's part in the difference between two life tables, and each cause's part in that."""

from collections.abc import Callable

import numpy as np

from prodemog_core import Array, LifeTable, progress

# Rates in the tables that are built at once.
_BATCH_CELLS = 100_000
# Causes cancel where their net change is less than this share of their changes without sign.
_CANCELLING = 0.1


def arriaga(base: LifeTable, other: LifeTable, symmetric: bool) -> Array:
    """The parts of the difference in life expectancy. `symmetric` averages both directions."""
    alive = (base.lx + other.lx) / 2 if symmetric else base.lx
    return np.asarray(-np.diff(alive / base.radix * (other.ex - base.ex), append=0))


def continuous(
    base: LifeTable, other: LifeTable, index: Callable[[LifeTable], Array], steps: int
) -> Array:
    """Horiuchi's parts of the difference in any index. Each age's ax moves with its rate."""
    ages, width = base.ages, len(base.ages)
    start = np.stack([base.mx, base.ax])
    step = (np.stack([other.mx, other.ax]) - start) / steps
    widths = np.diff(ages, append=np.inf)
    nudges = np.vstack([np.eye(width), -np.eye(width)]) / 2
    parts, size = np.zeros(base.mx.shape), max(_BATCH_CELLS // nudges.size, 1)
    for first in progress(range(0, len(base), size), "Decomposing"):
        rows = slice(first, first + size)
        for done in range(steps):
            moved = start[:, rows, None] + step[:, rows, None] * (done + 0.5 + nudges)
            mx, ax = moved.reshape(2, -1, width).clip(min=0)
            tables = LifeTable.from_mx(ages, mx, given_ax=ax.clip(max=widths), rule="mid-interval")
            up, down = index(tables).reshape(-1, 2, width).transpose(1, 0, 2)
            parts[rows] += up - down
    return parts


def sensitivity(base: LifeTable, other: LifeTable) -> Array:
    """Pollard's weights: about how much life expectancy changes with each group's rate."""

    def left(tables: LifeTable) -> Array:
        middle = (tables.ex[:, :-1] + tables.ex[:, 1:]) / 2
        return np.column_stack([middle, tables.ex[:, -1]])

    return np.asarray(-(base.Lx * left(other) + other.Lx * left(base)) / (2 * base.radix))


def by_cause(parts: Array, changes: Array, weights: Array) -> Array:
    """Parts by series and age, shared in proportion to the `changes` by series, age and cause.

    Where causes cancel, that ratio has no bound. Each cause then gets its change times the age's
    `weights`, and the little that is left over goes by the size of the changes.
    """
    net, gross = changes.sum(axis=2), np.abs(changes).sum(axis=2)
    slope = np.where(np.abs(net) > _CANCELLING * gross, parts / net, weights)
    sizes = np.where(gross[..., None] > 0, np.abs(changes) / gross[..., None], 1 / changes.shape[2])
    return np.asarray(slope[..., None] * changes + (parts - slope * net)[..., None] * sizes)
