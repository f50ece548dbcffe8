"""A plugin's own type has one set of groups, so a series that ends otherwise is set aside."""

import numpy as np

from .._long.grid import Grid
from .._words.ages import Group
from .screening import refuse_if_all_faulty
from .tabulations import Declared

_ALONE = "Select it alone, with --where, or give every series the same groups"
# Censuses, deaths and births cover all ages, so their methods take any last group this old as open.
_YOUNGEST_OPEN_AGES = {"people": 60, "deaths": 60, "births": 45}


def fail_short_columns(grid: Grid) -> None:
    """Fail a series in which one column has its open age group before the others have theirs."""
    for n, group in enumerate(grid.groups):
        if group.form != "open":
            continue
        later = (grid.ages >= group.start) & (np.arange(len(grid.groups)) != n)
        goes_on = ~np.isnan(grid.main[:, later]).all(axis=1)
        for role, values in grid.values.items():
            known = ~np.isnan(values)
            ends = known[:, n] & known[:, :n].any(axis=1) & ~known[:, later].any(axis=1)
            reason = f"ends at {group}, before the rest. Sum those to {group} too"
            grid.fail(ends & goes_on, f"{grid.names[role]} {reason}")


def fail_early_open_ages(grid: Grid, kind: Declared) -> None:
    """Fail a series whose open age group stands where the others have a closed one."""
    units = {field.unit for field in kind.fields.values() if field.required}
    youngest = max((_YOUNGEST_OPEN_AGES.get(unit, np.inf) for unit in units), default=np.inf)
    for n in np.unique(grid.open_at[grid.open_at >= 0]):
        group = grid.groups[n]
        if group.form != "open" and group.start < youngest:
            grid.fail(grid.open_at == n, _unlike(Group("open", group.start), group))


def without_wide_groups(grid: Grid) -> Grid:
    """The grid less the groups that hold others, as 4+ holds 4. Their series fail."""
    kept = []
    for n, group in enumerate(grid.groups):
        within = [] if group.form == "single" else [g for g in grid.groups if _holds(group, g)]
        if not within:
            kept.append(n)
            continue
        has = ~np.isnan(grid.main[:, n])
        for other in within:
            has_both = has & ~np.isnan(grid.main[:, grid.groups.index(other)])
            grid.fail(has_both, f"the groups {other} and {group} overlap. Correct one")
        grid.fail(has, _unlike(group, within[0]))
    refuse_if_all_faulty(grid)
    return grid.at(kept)


def _holds(outer: Group, inner: Group) -> bool:
    outer_end, inner_end = (np.inf if g.form == "open" else g.stop for g in (outer, inner))
    return outer != inner and outer.start <= inner.start and inner_end <= outer_end


def _unlike(own: Group, others: Group) -> str:
    return f"it has the group {own} where other series have {others}. {_ALONE}"
