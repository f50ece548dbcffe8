"""Deaths or births from one file, with their exposures from another."""

import itertools

import attrs
import numpy as np

import prodemog_core as prodemog

from .._long.grid import Grid, Places
from .._long.series import Aliases
from .._words.ages import Group
from .._words.texts import Caution


def pooled(values: prodemog.Array, ends: Places) -> prodemog.Array:
    """Each series' counts from a position of its own on, gathered there, with none above."""
    above = np.arange(values.shape[1]) - ends[:, None]
    sums = np.nansum(np.where(above >= 0, values, 0), axis=1, keepdims=True)
    return np.where(above < 0, values, np.where(above == 0, sums + 0 * values, 0))


def with_exposures(events: Grid, people: Grid, aliases: Aliases, notes: list[str]) -> Grid:
    """The events beside the people of the same labels, on the ages that both have.

    The `aliases` are the people's.
    """
    events, people = _of_like_sexes(events, people)
    nothing = np.zeros((len(people), 1))
    partners = prodemog.Data(values=nothing, labels=people.labels, aliases=aliases)
    wanted = prodemog.Table(events.labels, list(events.labels), len(events))
    try:
        found = prodemog.match_series(wanted, partners, "start")
    except prodemog.ProdemogError as error:
        raise prodemog.ProdemogError(error.args[0].replace("the data", "the exposures")) from None
    for warning in found.warnings:
        text = warning.replace("The data", "The exposures")
        notes.append(Caution("The two files differ in their labels.", text))
    lacking = found.problems.astype(bool)
    shared = np.bincount(found.rows[~lacking], minlength=len(people))[found.rows] > 1
    people = people.take(found.rows)
    events = attrs.evolve(events, faults=events.faults.copy())
    events.fail(lacking, "the other file has no exposures with these labels")
    if not {"order", "series"} & events.labels.keys():
        events.fail(shared, "the exposures are not split as finely as the events")
    events.fail(people.faulty, lambda row, _: f"among the exposures, {people.faults[row]}")
    known = {partners.label_name(r) for r in ("country", "year") if prodemog.label_for(wanted, r)}
    gained = {"country", partners.label_name("year")} - known - set(events.labels)
    more = {name: column for name, column in people.labels.items() if name in gained}
    return _on_common_ages(attrs.evolve(events, labels=events.labels | more), people, notes)


def _of_like_sexes(events: Grid, people: Grid) -> tuple[Grid, Grid]:
    """Births are of both sexes, and are divided by women. Deaths of no sex are of both."""

    def only(grid: Grid, sex: str) -> Grid:
        if "sex" not in grid.labels:
            return grid
        if not (rows := grid.labels["sex"] == sex).any():
            whose = "women" if sex == "female" else "both sexes together"
            what = "births" if grid.role == "births" else "exposures"
            raise prodemog.ProdemogError(f"The {what} must be those of {whose}.")
        labels = {name: column[rows] for name, column in grid.labels.items() if name != "sex"}
        return attrs.evolve(grid.take(rows), labels=labels)

    if events.role == "births":
        mothers = set(events.labels.get("sex", ())) == {"female"}
        return only(events, "female" if mothers else "both"), only(people, "female")
    return events, people if "sex" in events.labels else only(people, "both")


def _on_common_ages(events: Grid, people: Grid, notes: list[str]) -> Grid:
    of_mothers = events.role == "births"
    own, theirs = _edges(events.groups, of_mothers), _edges(people.groups, of_mothers)
    edges = np.intersect1d(own, theirs)
    if len(edges) < 3 or (not of_mothers and (own[0] != theirs[0] or own[-1] != theirs[-1])):
        raise prodemog.ProdemogError(
            f"The {events.role} are for ages {events.groups[0]} to {events.groups[-1]}, and their "
            f"exposures for {people.groups[0]} to {people.groups[-1]}, in groups that do not match."
        )
    # Births to the few mothers outside the women's ages count in the nearest group.
    starts = np.searchsorted(own[:-1], edges[:-1]) * (edges[:-1] > edges[0])
    happened, exposed = (np.where(grid.above_open, 0, grid.main) for grid in (events, people))
    happened = np.add.reduceat(happened, starts, axis=1)
    first, *_, last = bounds = np.searchsorted(theirs, edges)
    exposed = np.add.reduceat(exposed[:, first:last], bounds[:-1] - first, axis=1)
    if len(edges) < len(own):
        notes.append(f"The {events.role} are gathered into the age groups of their exposures.")
    groups = [_group(*pair) for pair in itertools.pairwise(edges.tolist())]
    if not of_mothers:
        opens = [np.where(g.open_at < 0, np.inf, g.ages[g.open_at]) for g in (events, people)]
        ends = np.searchsorted(edges[:-1], np.minimum(*opens), side="right") - 1
        happened, exposed = pooled(happened, ends), pooled(exposed, ends)
    return attrs.evolve(
        events,
        groups=groups,
        values={events.role: happened, "exposure": exposed},
        names={events.role: f"the {events.role}", "exposure": "the people at risk"},
        says=events.says | {"exposure": people.says[people.role]},
        given=np.ones(happened.shape, dtype=bool),
        open_at=np.full(len(events), -1),
    )


def _group(start: float, end: float) -> Group:
    if end == np.inf:
        return Group("open", start)
    return Group("range", start, end) if end - start > 1 else Group("single", start)


def _edges(groups: list[Group], of_mothers: bool) -> prodemog.Array:
    """Where the groups start and end. A mother's first and last are as wide as their neighbours."""
    starts = np.array([group.start for group in groups])
    if not of_mothers or len(groups) < 3:
        return np.append(starts, groups[-1].end if groups[-1].form == "range" else np.inf)
    if groups[0].form == "under" and groups[0].end > 5:
        starts[0] = 2 * starts[1] - starts[2]
    return np.append(starts, groups[-1].end or 2 * starts[-1] - starts[-2])
