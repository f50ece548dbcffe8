"""The five methods, put together from the line and from extinct generations."""

from functools import partial

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Data
from prodemog_model_tables import Standard

from ._counts import Grouped, Mask, within
from ._distribution import (
    Line,
    Records,
    generation_ratios,
    late_survival,
    mean_of,
    own_open_e,
    settled_open_e,
)
from ._options import BY_LINE, STABLE, Options

_OLDEST = 120
# Beyond this level, the standard's adult survival no longer changes.
_HIGHEST_ALPHA = 8.0


@attrs.define(eq=False)
class Estimate:
    """What a method finds. `ratios` is completeness by age, of which those `used` are summed up.

    Where a standard gave the open group's e, `rival` has that of its own rate, and the completeness
    that follows from it.
    """

    completeness: Array
    ratios: Array
    used: Mask
    mx: Array
    figures: dict[str, Array]
    line: Line | None
    in_line: Mask
    rival: tuple[Array, Array] | None = None


def sexes_of(data: Data, options: Options) -> NDArray[np.str_]:
    """The sex of each series' standard."""
    labels = None if options.standard_sex else data.label("sex")
    if labels is None:
        return np.full(len(data), options.standard_sex or "both")
    return np.where(np.isin(labels.astype(str), ["female", "male"]), labels.astype(str), "both")


def _expectancy(groups: Grouped, standards: list[tuple[Mask, Standard]], mx: Array) -> Array:
    """e at the open age, at the level that gives the survival over the 30 years before it."""
    survival = late_survival(groups, mx)
    years, ages = np.full(len(survival), np.nan), np.arange(30, _OLDEST) + 0.5
    for rows, standard in standards:
        start = groups.open_ages[rows, None]
        alpha = standard.alpha(survival[rows, None], start - 30, start)
        alpha[np.isnan(alpha) & (survival[rows, None] < 1)] = _HIGHEST_ALPHA
        alive = standard.survivors(alpha, ages) / standard.survivors(alpha, start)
        years[rows] = (alive * (ages > start)).sum(axis=1)
    return years


def estimate(
    method: str, records: Records, standards: list[tuple[Mask, Standard]], options: Options
) -> Estimate:
    """Run a method. A series for which it fails gets a problem in `records.groups`."""
    groups, problems = records.groups, records.groups.problems
    nothing = np.full(len(records.first), np.nan)
    names = ("slope", "intercept", "growth_rate", "census_ratio", "open_e")
    figures = dict.fromkeys(names, nothing)
    line, in_line = None, within(groups.ages, options.line_ages, "--line-ages") & groups.closed
    if method != "seg" and options.growth is None:
        line = Line.of(records, in_line, stable=method in STABLE)
        problems.add(in_line.sum(axis=1) < 3, "fewer than three points lie within --line-ages")
        no_line = np.isnan(line.slope)
        problems.add(no_line, "the points do not rise along a line; try other --line-ages")
        figures |= {"slope": line.slope, "intercept": line.intercept}
        if method in STABLE:
            figures["growth_rate"] = line.intercept
        else:
            figures["census_ratio"] = np.exp(line.intercept * records.years)
    if line is not None and method in BY_LINE:
        # The line gives completeness against the censuses' mean; it is stated against the better.
        scale = 1 if method in STABLE else np.exp(-np.abs(line.intercept) * records.years / 2)
        mx = line.slope[:, None] * records.deaths / records.exposure
        ratios = line.ratios * np.reshape(scale, (-1, 1))
        return Estimate(scale / line.slope, ratios, in_line, mx, figures, line, in_line)

    if method == "ggb-seg":
        records = records.balanced(figures["census_ratio"])
    if options.growth is not None:
        figures["growth_rate"] = np.full(len(nothing), options.growth)
    growth = figures["growth_rate"][:, None] if method in STABLE else records.growth
    used = within(groups.ages, options.mean_ages, "--mean-ages") & groups.closed
    problems.add(~used.any(axis=1), "no age below the open group lies within --mean-ages")
    open_e, rival = np.full(len(nothing), options.open_e or np.nan), None
    if not options.open_e:
        open_e = settled_open_e(records, growth, used, partial(_expectancy, groups, standards))
        own = settled_open_e(records, growth, used, partial(own_open_e, groups, growth))
        rival = own, mean_of(generation_ratios(records, growth, own), used)
    figures["open_e"] = open_e
    problems.add(np.isnan(open_e), "no level of the standard suits the old ages; give --open-e")
    ratios = generation_ratios(records, growth, open_e)
    completeness = mean_of(ratios, used)
    mx = records.deaths / (completeness[:, None] * records.exposure)
    return Estimate(completeness, ratios, used, mx, figures, line, in_line, rival)
