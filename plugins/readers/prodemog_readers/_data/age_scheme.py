"""One unbroken run of age groups, out of all those that a file gives."""

import itertools

import attrs
import numpy as np

import prodemog_core as prodemog

from .._long.grid import Grid
from .._words.ages import Group
from .._words.texts import Caution


def on_one_scheme(grid: Grid, wish: str | None, notes: list[str], sparse: bool = False) -> Grid:
    """The grid on groups that follow one another without a gap or an overlap.

    Where figures are `sparse`, as migrants are, the ages between have none.
    """
    grid = attrs.evolve(grid, groups=_with_true_ends(grid.groups))
    grid = _with_twins_merged(grid)
    closed = [group for group in grid.groups if group.form not in ("open", "rest")]
    if not closed:
        raise prodemog.ProdemogError("There is no age but an open group. Give figures by age.")
    if any(group.form == "range" for group in closed):
        chain = _chain(grid, closed, wish, notes)
    else:
        first = min((group.start for group in closed if group.form == "single"), default=np.inf)
        under = [group for group in closed if group.form == "under" and group.end <= first]
        chain = under[:1] + [group for group in closed if group.form == "single"]
    result = _with_open_groups(grid, chain)
    if sparse:
        result = _without_migrants_between(result, notes)
    elif _lie_apart(result):
        result = _with_gaps_filled(result, np.nan)
    try:
        _check_gaps(result.groups)
    except prodemog.ProdemogError:
        # Survivors stand at exact ages, so no figure is wrong for want of the ages between.
        if not set(grid.values) <= {"lx", "Tx", "ex"} or any(g.form == "range" for g in chain):
            raise
        notes.append("The survivors' ages are unevenly spaced; each group runs to the next age.")
    left = [n for n, group in enumerate(grid.groups) if group in closed and group not in chain]
    elsewhere = ~np.isnan(grid.main[:, left]).all(axis=1)
    absent = np.asarray(elsewhere & np.isnan(result.main[:, 1:-1]).all(axis=1))
    if absent.any() and not absent.all():
        whose = grid.some(absent)
        notes.append(Caution(f"Series that have only the other ages are left out: {whose}."))
        grid, result = grid.take(~absent), result.take(~absent)
    _note_lost(grid, result, notes)
    return result


def _note_lost(grid: Grid, result: Grid, notes: list[str]) -> None:
    """Warn of a group that is left out, unless each series has its ages in the groups kept."""
    known = ~np.isnan(result.main)
    ends = np.array([group.stop for group in result.groups])
    first = result.ages[known.argmax(axis=1)]
    last = np.where(known.any(axis=1), ends[::-1][known[:, ::-1].argmax(axis=1)], 0)
    last = np.where(result.open_at >= 0, np.inf, last)
    for n, group in enumerate(grid.groups):
        if group in result.groups or group.form == "rest":
            continue
        low = first if group.form == "under" and grid.role == "rate" else group.start
        # Beyond 50 for mothers, and 100 for everyone, an open group holds next to nothing more.
        top = 50 if grid.role in ("rate", "births") else 100
        high = max(group.start + 1, top) if group.form == "open" else group.stop
        if (lost := (grid.main[:, n] > 0) & ((low < first) | (high > last)) & ~grid.faulty).any():
            note = f"The group {group} of {grid.some(lost)} is left out"
            notes.append(Caution(f"{note}.", f"{note}, though the others do not cover its ages."))
            return


def _lie_apart(grid: Grid) -> bool:
    """Whether each gap in the ages lies between series, as between mothers' and fathers' ages."""
    steps = np.diff(grid.ages)
    gaps = np.flatnonzero(steps > min(steps, default=0))
    across = (grid.given[:, : n + 1].any(axis=1) & grid.given[:, n + 1 :].any(axis=1) for n in gaps)
    return bool(gaps.size) and not any(each.any() for each in across)


def _without_migrants_between(grid: Grid, notes: list[str]) -> Grid:
    filled = _with_gaps_filled(grid, 0)
    if filled is not grid or not grid.given.all():
        notes.append("Ages that are not given have no migrants.")
        filled.main[~filled.given & np.isnan(filled.main) & (filled.open_at[:, None] < 0)] = 0
    return filled


def _with_gaps_filled(grid: Grid, value: float) -> Grid:
    widths = {group.stop - group.start for group in grid.groups if group.form == "range"}
    steps = np.diff(grid.ages)
    width = widths.pop() if len(widths) == 1 else min(steps, default=0)
    abridged = steps[:3].tolist() in ([1, 4, 5], [1, 1, 1]) and set(steps[5:]) == {5}
    if widths or width not in (1, 5) or (steps % width).any() or abridged:
        return grid
    absent = np.setdiff1d(np.arange(grid.ages[0], grid.ages[-1], width), grid.ages).tolist()
    for age in absent:
        ranged = grid.groups[0].form == "range"
        group = Group("range", age, age + width) if ranged else Group("single", age)
        grid = grid.with_group(group, value)
    order = np.argsort(grid.ages)
    open_at = np.where(grid.open_at < 0, -1, np.argsort(order)[grid.open_at])
    return attrs.evolve(grid.at(order.tolist()), open_at=open_at) if absent else grid


def _with_true_ends(groups: list[Group]) -> list[Group]:
    """Some tables write 0-1, 1-5, 5-10, where each group ends at the age that starts the next."""
    ranges = [group for group in groups if group.form == "range"]
    starts = {group.start for group in groups if group.form in ("range", "open")}
    touching = [g for g in ranges if g.end - 1 in starts and g.end - 1 > g.start]
    if 2 * len(touching) > len(ranges):
        return [g._replace(end=g.end - 1) if g in ranges else g for g in groups]
    if [g for g in groups if 0 < g.start < 10] == [Group("single", 1), Group("range", 5, 10)]:
        # In an abridged table, 1 stands for 1-4.
        groups = [Group("range", 1, 5) if g == Group("single", 1) else g for g in groups]
    infants = Group("range", 0, 2) if any(group.start == 1 for group in groups) else None
    return [Group("range", 0, 1) if group == infants else group for group in groups]


def _with_twins_merged(grid: Grid) -> Grid:
    """One column for a group that series write differently, such as 0 and "under 1"."""
    spans: dict[tuple[float, float], int] = {}
    kept = []
    for position, group in enumerate(grid.groups):
        is_open = group.form in ("open", "rest")
        twin = position if is_open else spans.setdefault((group.start, group.stop), position)
        if twin == position:
            kept.append(position)
            continue
        differ = np.abs(grid.main[:, twin] - grid.main[:, position]) > 0
        forms = f"as {grid.groups[twin]} and as {group}"
        grid.fail(differ, f"the age {group.start:g} is given twice, {forms}, with other figures")
        grid.given[:, twin] |= grid.given[:, position]
        for values in grid.values.values():
            values[:, twin] = np.fmax(values[:, twin], values[:, position])
    return grid.at(kept)


def _innermost(groups: list[Group]) -> list[Group]:
    """The groups that hold no other."""
    return [
        outer
        for outer in groups
        if not any(g != outer and outer.start <= g.start and g.stop <= outer.stop for g in groups)
    ]


def _is_unbroken(chain: list[Group]) -> bool:
    return all(before.stop == after.start for before, after in itertools.pairwise(chain))


def _chain(grid: Grid, closed: list[Group], wish: str | None, notes: list[str]) -> list[Group]:
    """The finest groups, or the five-year ones where the finest are broken or uneven."""
    if _is_unbroken(closed):
        return closed
    used = [g for g in closed if not np.isnan(grid.main[:, grid.groups.index(g)]).all()]
    finest = _innermost(used)
    fives = [g for g in used if g.stop % 5 == 0 and (g.stop - g.start == 5 or g.form == "under")]
    if any((group.start, group.end) == (1, 5) for group in used):
        fives += [group for group in used if (group.start, group.stop) in ((0, 1), (1, 5))]
    fives = sorted(_innermost(list(dict.fromkeys(fives))), key=lambda group: group.start)
    even = len({group.stop - group.start for group in finest[1:-1]}) <= 1
    grouped = len(fives) > 2 and _is_unbroken(fives)
    if grouped and (wish == "five-year" or not (even and _is_unbroken(finest))):
        # A first or last group of another width, such as 45-54, stays.
        before = [g for g in used if g.stop == fives[0].start][-1:]
        after = [g for g in used if g.start == fives[-1].stop][-1:]
        chain, taken = [*before, *fives, *after], "five-year groups"
    else:
        chain = finest or closed
        taken = "single years" if chain[len(chain) // 2].form == "single" else "narrowest groups"
    if left := [group for group in used if group not in chain]:
        passed_over = grouped and fives[1] not in chain
        other = "; --age-groups five-year takes the groups" if passed_over else ""
        more = f" and {len(left) - 1} more" if len(left) > 1 else ""
        notes.append(f"Ages overlap, so the {taken} are read, without {left[0]}{more}{other}.")
    return chain


def _with_open_groups(grid: Grid, chain: list[Group]) -> Grid:
    """The grid on the chain, and after each series' last closed group its open one, if it has it.

    An open group that merely sums ages which the series also gives is left out.
    """
    closed = [grid.groups.index(group) for group in chain]
    result = grid.at(closed)
    opens = [n for n, group in enumerate(grid.groups) if group.form in ("open", "rest")]
    if not opens:
        return result
    known = ~np.isnan(result.main)
    after = np.where(known.any(axis=1), len(chain) - known[:, ::-1].argmax(axis=1), -1)
    starts = [group.start for group in chain]
    beyond = [grid.groups[n] for n in opens if grid.groups[n].start > starts[-1]]
    last = beyond[0] if beyond else Group("open", chain[-1].stop)
    longer = grid.at([*closed, grid.groups.index(last)]) if beyond else result.with_group(last)
    values = longer.values
    is_open, open_at = np.zeros(len(grid), dtype=bool), np.full(len(grid), -1)
    for position in opens:
        group, rows = grid.groups[position], ~np.isnan(grid.main[:, position]) & ~is_open
        if group.form == "rest":
            rows &= after > 0
            places = after[rows]
        elif group.start in starts or group == last:
            place = [*starts, last.start].index(group.start)
            rows &= (after >= 0) & (after <= place)
            places = np.full(rows.sum(), place)
        else:
            continue
        for role, own in values.items():
            own[rows, places] = grid.values[role][rows, position]
        is_open |= rows
        open_at[rows] = places
    if beyond or (is_open & (after == len(chain))).any():
        for role, own in values.items():
            # A life table may give its open group's ex or mx, and leave its qx empty.
            own[(open_at != len(chain)) & (is_open | (role == grid.role)), -1] = np.nan
        given = np.pad(result.given, ((0, 0), (0, 1)), constant_values=True)
        groups = [*chain, last]
        return attrs.evolve(result, groups=groups, values=values, given=given, open_at=open_at)
    values = {role: own[:, :-1] for role, own in values.items()}
    return attrs.evolve(result, values=values, open_at=open_at)


def _check_gaps(groups: list[Group]) -> None:
    # After first ages alone, the last group may be written in full to say that it is closed.
    if any(group.form == "range" for group in groups[:-1]):
        for before, after in itertools.pairwise(groups):
            if before.stop > after.start:
                raise prodemog.ProdemogError(f"The ages {before} and {after} overlap. Correct one.")
            if before.stop < after.start:
                raise _gap(before, after, "")
        return
    if groups[0].form == "under" and len(groups) > 1 and groups[0].end != groups[1].start:
        raise _gap(groups[0], groups[1], "")
    # First ages alone do not say how wide a group is. Groups may widen with age, as in 0, 1, 5,
    # 10, so a gap shows as a step that is longer than the next, or a last step that stands alone.
    plain = groups[1:] if groups[0].form == "under" and groups[0].end > 5 else groups
    steps = np.diff([group.start for group in plain]).round(6)
    wide = steps[:-1] > steps[1:]
    last_alone = len(steps) > 2 and steps[-1] > steps[-2] == steps[-3]
    for position in np.flatnonzero(np.append(wide, last_alone))[:1]:
        remedy = ", or if the group is that wide, write every group with both its ages"
        raise _gap(plain[position], plain[position + 1], remedy)


def _gap(before: Group, after: Group, remedy: str) -> prodemog.ProdemogError:
    return prodemog.ProdemogError(
        f"There is a gap in the ages: {before} is followed by {after}. Add what is missing{remedy}."
    )
