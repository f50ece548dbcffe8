"""Graduating series that have the same age groups."""

import attrs
import numpy as np

from prodemog_core import Array

from ._splitting import (
    PANELS,
    Groups,
    exposures_of_the_dying,
    interpolate,
    smooth,
    spread_exposures,
)


@attrs.frozen(eq=False)
class Graduated:
    """Columns by single age, each series × ages; and figures, with a value a series."""

    by_age: dict[str, Array]
    figures: dict[str, Array]


def graduated(
    groups: Groups,
    counts: Array,
    exposures: Array | None,
    *,
    method: str,
    last_age: int | None,
    smoothing: float | None,
    infants_apart: bool,
    of_deaths: bool,
) -> Graduated:
    """The counts by single age, with their rates if there are exposures, beside the observed."""
    is_open, figures, single, rates = groups.is_open, {}, None, None
    if method == "pclm":
        groups = groups.closed_at(last_age)
        if exposures is not None and is_open and of_deaths:
            single = exposures_of_the_dying(groups, counts, exposures)
        elif exposures is not None:
            single = spread_exposures(groups, exposures)
        curves = smooth(groups, counts, single, smoothing, infants_apart)
        fitted = curves.values if single is None else np.nan_to_num(curves.values) * single
        rates = None if single is None else curves.values
        figures = {
            "smoothing": curves.smoothing,
            "effective_dimension": curves.dimension,
            "deviance": curves.deviance,
            "converged": curves.converged.astype(float),
        }
    else:
        fitted = _interpolated(groups, counts, method, infants_apart)
        if exposures is not None:
            single = _interpolated(groups, exposures, method, infants_apart)
            rates = fitted / np.where(single > 0, single, np.nan)
    ages = groups.ages
    by_age = {
        "count": fitted,
        "open_ended": np.broadcast_to((ages == ages[-1]) & is_open, fitted.shape).astype(float),
        "observed": groups.repeated(counts / groups.widths),
        "graduated": fitted.copy(),
    }
    if exposures is not None and single is not None and rates is not None:
        observed = groups.repeated(counts / np.where(exposures > 0, exposures, np.nan))
        by_age |= {"exposure": single, "rate": rates, "observed_rate": observed}
    if is_open:
        # An open group has no width, so it has no place among figures for single ages.
        for name in by_age.keys() & {"observed", "observed_rate"}:
            by_age[name][:, ages >= groups.starts[-1]] = np.nan
    if groups.is_open:  # It stays whole, except in PCLM.
        by_age["graduated"][:, -1] = np.nan
    total = counts.sum(axis=1)
    moved = np.abs(groups.summed(fitted) - counts).sum(axis=1) / np.where(total > 0, total, 1)
    figures = {"total": fitted.sum(axis=1), "percent_moved": (50 * moved).round(9), **figures}
    return Graduated(by_age, figures)


def is_annual(groups: Groups) -> bool:
    """Whether the groups are single years already."""
    return bool((groups.widths == 1).all())


def _interpolated(groups: Groups, counts: Array, method: str, infants_apart: bool) -> Array:
    """Single years are gathered into five-year groups first. Any left over pass through."""
    if not is_annual(groups):
        return interpolate(groups, counts, method, infants_apart)
    size = (len(groups.starts) - groups.is_open) // 5 * 5
    if not size and method not in PANELS:
        return counts.copy()
    starts = groups.starts[: max(size, 1) : 5]
    if infants_apart and groups.has_infants:
        starts = np.insert(starts, 1, 1)
    fives = Groups(starts, groups.starts[0] + max(size, 2))
    single = interpolate(fives, fives.summed(counts[:, : max(size, 2)]), method, infants_apart)
    return np.column_stack([single, counts[:, size:]])
