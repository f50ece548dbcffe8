"""What figures without a name could be, going by their ages and their shape."""

import numpy as np

import prodemog_core as prodemog

from .._data.units import is_radix, usual_mortality
from .._long.grid import Grid
from .._long.recipes import Kinds, recipes_for


def lone_roles(kinds: Kinds) -> list[str]:
    """The roles that are enough by themselves for one of these kinds."""
    return [recipe.needs[0] for recipe in recipes_for(kinds) if len(recipe.needs) == 1]


def _top(grid: Grid) -> float:
    return float(np.fmax.reduce(grid.main, axis=None))


def _is_cumulative(grid: Grid) -> bool:
    """Whether the figures could be children ever born, which seldom fall with age."""
    steps = np.diff(grid.main)
    return bool(_top(grid) < 15 and np.sum(steps < 0) < 0.2 * steps.size)


def _is_fertile(grid: Grid) -> bool:
    ends = np.array([group.end or group.start for group in grid.groups])
    return not (grid.main[:, (ends < 10) | (grid.ages > 60)] > 0).any()


def _is_humped(grid: Grid) -> bool:
    """Whether the figures die away towards 50, as fertility does and women do not."""
    late = np.fmax.reduce(grid.main[:, grid.ages >= 44], axis=1, initial=0)
    low = late < 0.35 * np.fmax.reduce(grid.main, axis=1)
    return bool(grid.ages[-1] >= 44 and np.mean(low) > 0.5)


def _is_rising(grid: Grid) -> bool:
    """Death rates climb steeply with age, as counts do not before their open group."""
    if len(grid.ages) < 4:
        return False
    oldest = min(len(grid.ages) - 2, int(np.searchsorted(grid.ages, 85)))
    old, middle = grid.main[:, oldest], grid.main[:, (oldest + 2) // 2]
    return bool(np.sum(old > 5 * middle) > 0.8 * np.sum(old + middle > 0))


def guessed_role(grid: Grid, kinds: Kinds) -> str | None:
    """What unnamed figures by age are; None if that is in doubt."""
    wanted, values, ages = lone_roles(kinds), grid.main, grid.ages
    top, steps, fertile = _top(grid), np.diff(values), _is_fertile(grid)
    radix = ages[0] == 0 and all(map(is_radix, values[:, 0].tolist()))
    falling, lone = np.sum(steps > 0) <= 0.1 * steps.size, len(kinds) == 1
    if "count" in wanted and grid.mirrored.any():
        return "count"
    if (values < 0).any() and "migrants" in wanted:
        return "migrants"
    # A classroom population may well start at 1000 and fall.
    either = "count" in wanted and bool(kinds)
    surely_lx = values[0, 0] in (1, 100_000) or ("lx" in wanted and not either)
    if radix and surely_lx and (falling or "count" not in wanted):
        return "lx"
    cumulative = top > 1 and _is_cumulative(grid)
    if fertile and "parity" in wanted and (lone or cumulative):
        return "parity"
    rates = "rate" in wanted or top <= 1 or _is_humped(grid)
    if fertile and (top <= 1000 or "count" not in wanted) and rates:
        return "rate"
    if wanted == ["migrants"]:
        return "migrants"
    if not fertile and top == 1 and (values[:, -1] == 1).all():
        return "qx"
    if _is_rising(grid):
        return _mx_or_qx(grid) if np.nanmax(values[:, ages < 90], initial=0) <= 1 else None
    return "count" if "count" in wanted and (top > 1 or lone) else None


def _mx_or_qx(grid: Grid) -> str | None:
    """By single years the two are near; in five-year groups qx is about five times mx."""
    if np.median(np.diff(grid.ages)) <= 1:
        return "mx"
    times = {role: usual_mortality(grid, role) for role in ("mx", "qx")}
    near = [role for role, found in times.items() if found and found[1] and 0.4 < found[0] < 1.7]
    return near[0] if len(near) == 1 else None


def suited_roles(grid: Grid, kinds: Kinds) -> list[str]:
    """The wanted roles that the figures could have without being absurd."""
    values, fertile = grid.main, _is_fertile(grid)
    top, falling = _top(grid), not (np.diff(values) > 0).any()
    rising, whole = _is_rising(grid), not (values % 1 > 0).any()
    falls_in_adults = falling and grid.ages[-1] > 20
    risks = not fertile and not falls_in_adults and (top <= 1 or (rising and not whole))
    starts_late = grid.ages[0] > 0 and top < 1 and not fertile
    suits = {
        "rate": fertile and top <= 500 and not (whole and _are_births(values)),
        "parity": fertile and _is_cumulative(grid),
        "lx": falling and (is_radix(values[0, 0]) or starts_late),
        "qx": risks,
        "mx": risks,
        "count": top > 1 and not rising and not (fertile and _is_humped(grid)),
        "migrants": kinds == (prodemog.Migration,),
    }
    return [role for role in dict.fromkeys(lone_roles(kinds)) if suits.get(role)]


def _are_births(values: prodemog.Array) -> bool:
    """Whole numbers that give a TFR over 10, per 1000, are births."""
    return bool(np.nansum(values[0]) * 35 / values.shape[1] > 10_000)


def are_alike(grid: Grid, role: str) -> bool:
    """Whether columns of unknown name can be trusted to be series of one measure."""
    peaks = np.fmax.reduce(grid.main, axis=1)
    of_one_size = bool(np.fmax.reduce(peaks) <= 5 * np.fmin.reduce(peaks))
    return of_one_size and role in ("rate", "lx", "mx", "qx")
