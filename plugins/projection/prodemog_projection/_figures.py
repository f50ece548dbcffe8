"""The indicators of a finished projection, and what to say of impossible numbers of migrants."""

import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, describe

from ._components import Assumptions, Course
from ._schedule import Schedule
from ._start import Start

# Net arrivals in one year, per person at the start. More are taken for a slip in the unit.
_MOST_ARRIVALS = 0.5


def aged(start: Start, people: Array, low: int, high: float = np.inf) -> Array:
    """The `people` (population × year × sex × age) from age `low` to below `high`.

    It is NaN for a population of the `start` whose open group begins too early to tell.
    """
    inside = people[..., (start.ages >= low) & (start.ages < high)].sum(axis=(2, 3))
    return np.where(start.open_ages[:, None] < (low if high == np.inf else high), np.nan, inside)


def structure(start: Start, people: Array) -> dict[str, Array]:
    """The size and age structure of `people` (population × year × sex × age) of a `start`."""
    young, working, old = (aged(start, people, *ages) for ages in ((0, 15), (15, 65), (65,)))
    return {
        "total": people.sum(axis=(2, 3)),
        **{sex: people[:, :, k].sum(axis=2) for k, sex in enumerate(start.sexes)},
        "young_dependency_ratio": young / working,
        "old_dependency_ratio": old / working,
        "dependency_ratio": (young + old) / working,
        "median_age": _median_age(start, people.sum(axis=2)),
    }


def _median_age(start: Start, people: Array) -> Array:
    below = people.cumsum(axis=2)
    half = below[..., -1:] / 2
    group: NDArray[np.int_] = (below < half).sum(axis=2, keepdims=True)
    beyond = np.take_along_axis(below - half, group, 2) / np.take_along_axis(people, group, 2)
    median = (start.step * (group + 1 - beyond))[..., 0]
    return np.where(median <= start.open_ages[:, None], median, np.nan)


def events(course: Course, step: int) -> dict[str, Array]:
    """The events of a `course` in each period of `step` years, and yearly rates per person."""
    totals = course.people.sum(axis=(2, 3))
    lived = step * (totals[:, :-1] + totals[:, 1:]) / 2
    return {
        "births": course.births,
        "deaths": course.deaths,
        "migrants": course.migrants,
        **({"unable_to_leave": course.stranded} if (course.stranded > 0).any() else {}),
        "birth_rate": course.births / lived,
        "death_rate": course.deaths / lived,
        "growth_rate": np.log(totals[:, 1:] / totals[:, :-1]) / step,
    }


def first_overdrawn(schedule: Schedule, course: Course, row: int) -> str:
    """Where a population first has fewer people than emigrants."""
    period, sex, age = np.argwhere(course.overdrawn[row])[0]
    start, year = schedule.start, schedule.years[row, period]
    group = "of the age group from" if start.step > 1 else "of age"
    when = "in the period from" if start.step > 1 else "in"
    return (
        f"more {start.sexes[sex]}s {group} {start.ages[age]} emigrate {when} {year} than there are"
    )


def is_grave(assumed: Assumptions, course: Course) -> NDArray[np.bool_]:
    """The populations where over 1% of some period's emigrants are of overdrawn groups."""
    leaving = np.maximum(-assumed.migrants, 0)
    share = (leaving * course.overdrawn).sum(axis=(2, 3)) / leaving.sum(axis=(2, 3))
    return np.asarray((share > 0.01).any(axis=1))


def check_course(schedule: Schedule, course: Course, advice: str = "") -> list[str]:
    """Fail the populations of a `schedule` whose `course` has no bounds, and return warnings.

    `advice` ends the warning of emigrants who could not leave.
    """
    finite = np.isfinite(course.people).all(axis=(1, 2, 3))
    schedule.problems.add(~finite, "the numbers grow beyond all bounds")
    return [*_too_many_arrive(schedule, course), *_too_many_leave(schedule, course, advice)]


def _in_population(schedule: Schedule, row: int) -> str:
    name = describe(schedule.start.labels.take([row]).rows()[0])
    return f" in {name}" * bool(name)


def _too_many_arrive(schedule: Schedule, course: Course) -> list[str]:
    people, arrivals = course.people[:, :-1].sum(axis=(2, 3)), course.migrants / schedule.step
    swamped = schedule.problems.ok[:, None] & (arrivals > _MOST_ARRIVALS * people)
    return [
        f"{arrivals[row, period]:,.0f} net migrants a year join a population of "
        f"{people[row, period]:,.0f}{_in_population(schedule, row)} in "
        f"{schedule.years[row, period]}. Check that both are in the same unit."
        for row, period in np.argwhere(swamped)[:1]
    ]


def _too_many_leave(schedule: Schedule, course: Course, advice: str) -> list[str]:
    short = schedule.problems.ok & (course.stranded > 0).any(axis=1)
    if not short.any():
        return []
    row, count = int(short.argmax()), course.stranded[short].sum()
    return [
        f"{count:,.{0 if count >= 10 else 2}f} emigrants could not leave, as no count may fall "
        f"below 0. At first, {first_overdrawn(schedule, course, row)}"
        f"{_in_population(schedule, row)}{advice}."
    ]
