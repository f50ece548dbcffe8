"""Grouped counts to single years of age, on arrays: what every method of graduation shares."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import attrs
import numpy as np

from prodemog_core import Array, ProdemogError

from . import _panels, _pclm
from ._monotone import monotone
from ._scoring import group_sums

MethodName = Literal["monotone", "sprague", "beers", "beers-modified", "grabill", "pclm"]

LAST_AGE = 110
# The rates and the exposures of an open group depend on each other, and settle in a few rounds.
_ROUNDS, _FIRM = 6, 1e4
# BIC would let death rates spike at each of a handful of deaths, so λ × deaths must reach this.
_FEW_DEATHS_FIRM = 1e5
PANELS: dict[str, Callable[[Array], Array]] = {
    "sprague": partial(_panels.interpolated, panels=_panels.SPRAGUE),
    "beers": partial(_panels.interpolated, panels=_panels.BEERS),
    "beers-modified": partial(_panels.interpolated, panels=_panels.BEERS_MODIFIED),
    "grabill": _panels.grabill,
}


@attrs.frozen(eq=False)
class Groups:
    """Age groups from their `starts` to the `end` of the last, which is infinite if it is open."""

    starts: Array
    end: float

    def __attrs_post_init__(self) -> None:
        if (self.starts % 1 != 0).any() or not (self.widths > 0).all():
            raise ProdemogError("Age groups must start at whole years of age, in rising order.")

    @property
    def is_open(self) -> bool:
        return bool(np.isinf(self.end))

    @property
    def widths(self) -> Array:
        """Years in each group. An open one takes a single place among the single ages."""
        return np.diff(self.starts, append=self.starts[-1] + 1 if self.is_open else self.end)

    @property
    def ages(self) -> Array:
        """The single ages."""
        return float(self.starts[0]) + np.arange(self.widths.sum(), dtype=float)

    @property
    def has_infants(self) -> bool:
        """Whether age 0 is a group by itself."""
        return np.array_equal(self.starts[:2], [0, 1])

    def closed_at(self, last_age: int | None) -> "Groups":
        """The same groups, with an open one ending after `last_age`."""
        if not self.is_open:
            return self
        if last_age is not None and last_age < self.starts[-1]:
            raise ProdemogError(
                f"--last-age {last_age} is below the open group, which starts at "
                f"{self.starts[-1]:g}. Give that age or a higher one."
            )
        return Groups(self.starts, (last_age or max(LAST_AGE, self.starts[-1])) + 1)

    def summed(self, single: Array) -> Array:
        """Values by single age, summed into these groups."""
        return group_sums(single, self.widths)

    def repeated(self, grouped: Array) -> Array:
        """Each group's value at every one of its ages."""
        return grouped.repeat(self.widths.astype(int), axis=1)


def interpolate(groups: Groups, counts: Array, method: str, infants_apart: bool = False) -> Array:
    """Counts at `groups.ages`, by the monotone spline or a panel. An open group passes through."""
    closed = len(groups.starts) - groups.is_open
    first = int(infants_apart and groups.has_infants and method == "monotone")
    if closed <= first:
        return counts.copy()
    widths, inner = groups.widths[first:closed], counts[:, first:closed]
    if method == "monotone":
        single = monotone(widths, inner)
    else:
        single = PANELS[method](_by_five_years(groups.starts[:closed], widths, inner, method))
    return np.column_stack([counts[:, :first], single, counts[:, closed:]])


def _by_five_years(starts: Array, widths: Array, counts: Array, method: str) -> Array:
    """The closed groups as the panels need them: 0 and 1-4 are joined."""
    years = np.append(starts, starts[-1] + widths[-1]) - starts[0]
    fives = np.arange(0, years[-1] + 5, 5)
    if not np.isin(fives, years).all() or len(fives) <= _panels.FEWEST_GROUPS:
        raise ProdemogError(
            f"{method} needs five closed groups or more, each of five years. --method monotone "
            "and --method pclm take any widths."
        )
    return np.add.reduceat(counts, np.searchsorted(years, fives[:-1]), axis=1)


def smooth(
    groups: Groups,
    counts: Array,
    exposures: Array | None = None,
    smoothing: float | None = None,
    infants_apart: bool = False,
) -> _pclm.Curves:
    """PCLM on closed groups: counts, or rates if there are `exposures` by single age."""
    first = int(infants_apart and groups.has_infants)
    if len(groups.starts) - first < _pclm.FEWEST_GROUPS:
        raise ProdemogError("pclm needs three age groups or more. Use --method monotone.")
    offsets = None if exposures is None else exposures[:, first:]
    firm = _FEW_DEATHS_FIRM if first and exposures is not None else 0
    curves = _pclm.pclm(groups.widths[first:], counts[:, first:], offsets, smoothing, firm)
    infants = counts[:, :first]
    if exposures is not None:
        # Where no infant died, half a death stands in (Jeffreys' prior): a rate of 0 would last.
        exposed = exposures[:, :first]
        infants = np.where(infants > 0, infants, 0.5) / np.where(exposed > 0, exposed, np.nan)
    return attrs.evolve(curves, values=np.column_stack([infants, curves.values]))


def spread_exposures(groups: Groups, exposures: Array) -> Array:
    """Exposures in closed groups by single age: PCLM's shape, and each group's own total."""
    if (groups.widths == 1).all():
        return exposures
    # Single years are known already, so only the last few need shape the group that follows.
    first = max(int((groups.widths > 1).argmax()) - 10, 0)
    rest = Groups(groups.starts[first:], groups.end)
    grouped = exposures[:, first:]
    totals = grouped.sum(axis=1, keepdims=True)
    # On a common size, the shape does not depend on the unit in which people are counted.
    shape = smooth(rest, 1e5 * grouped / np.where(totals > 0, totals, 1), smoothing=100)
    values = np.maximum(shape.values, 1e-200)
    spread = values * rest.repeated(grouped / rest.summed(values))
    return np.column_stack([exposures[:, :first], spread])


def stationary(rates: Array) -> Array:
    """The share at each single age, the last open, of people who die at these rates."""
    lived = np.exp(rates - rates.cumsum(axis=1)) / rates
    lived[:, :-1] *= -np.expm1(-rates[:, :-1])
    return np.asarray(lived / lived.sum(axis=1, keepdims=True))


def exposures_of_the_dying(groups: Groups, deaths: Array, exposures: Array) -> Array:
    """As `spread_exposures`, with the last group thinning out as its own death rates imply."""
    single, width = spread_exposures(groups, exposures).copy(), int(groups.widths[-1])
    for _ in range(_ROUNDS if width > 1 else 0):
        rates = smooth(groups, deaths, single, _FIRM, infants_apart=True).values[:, -width:]
        single[:, -width:] = exposures[:, -1:] * stationary(np.clip(rates, 1e-6, 5))
    return single


def split_counts(
    ages: Any, counts: Any, method: MethodName = "monotone", *, open_ended: bool = True
) -> tuple[Array, Array]:
    """Single ages, and the `counts` at them, from groups that start at `ages`.

    `counts` has a row for each series, and so has the answer. If `open_ended`, the last group
    passes through as the last age; otherwise it is as wide as the one before. `method` is as for
    `fit graduation`: the default keeps every group's total and is never negative.

    >>> split_counts([0, 5, 10], [[50, 50, 7]])[1].round(6).tolist()
    [[10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 7.0]]
    """
    groups, (rows,) = _checked(ages, open_ended, counts)
    if method != "pclm":
        return groups.ages, interpolate(groups, rows, method)
    return groups.ages, _regathered(groups, smooth(groups.closed_at(None), rows).values)


def smooth_rates(
    ages: Any,
    events: Any,
    exposures: Any,
    *,
    open_ended: bool = True,
    smoothing: float | None = None,
) -> tuple[Array, Array]:
    """Single ages, and smooth rates at them, by PCLM from `events` and their `exposures`.

    The arguments are as for `split_counts`; `smoothing` is λ, chosen by BIC if it is not given.
    Ages without an event, or with nobody exposed, get a rate above 0 like the others. Age 0 keeps
    its own rate, and an open group, whose events are taken for deaths, gets its ages' mean rate.

    >>> smooth_rates([20, 21, 22], [[1, 0, 2]], [[100, 0, 200]], open_ended=False)[1].round(4)
    array([[0.01, 0.01, 0.01]])
    """
    groups, (counts, exposed) = _checked(ages, open_ended, events, exposures)
    closed = groups.closed_at(None)
    if open_ended:
        single = exposures_of_the_dying(closed, counts, exposed)
    else:
        single = spread_exposures(closed, exposed)
    rates = smooth(closed, counts, single, smoothing, infants_apart=True).values
    # Where the open group is empty, its first age speaks for it.
    single = single + 1e-100 * (closed.ages <= groups.ages[-1])
    return groups.ages, _regathered(groups, rates * single) / _regathered(groups, single)


def _regathered(groups: Groups, single: Array) -> Array:
    """Single years with those of the open group summed again."""
    return np.add.reduceat(single, np.arange(len(groups.ages)), axis=1)


def _checked(ages: Any, open_ended: bool, *given: Any) -> tuple[Groups, list[Array]]:
    starts = np.asarray(ages, dtype=float)
    rows = [np.atleast_2d(np.asarray(each, dtype=float)) for each in given]
    if starts.size < 2 or any(each.shape != (len(rows[0]), starts.size) for each in rows):
        raise ProdemogError("Give two age groups or more, and a count for each in every series.")
    if not (np.isfinite(rows) & (np.array(rows) >= 0)).all():
        raise ProdemogError("Counts must be numbers, from 0 up.")
    return Groups(starts, np.inf if open_ended else 2 * starts[-1] - starts[-2]), rows
