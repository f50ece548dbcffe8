"""The base schedule: how it is named, and putting it on the same ages as the others."""

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Fertility, ProdemogError, Selection

_NEGLIGIBLE_SHARE = 0.01
_EARLIEST_LAST_AGE = 42

TRANSFORM_HELP = (
    "force is PARCO's ln(1/μ); double-log is ln ln(R(t)/R(x)), the relational Gompertz and "
    "Weibull; logit is ln((R(t)-R(x))/R(x)), the logistic and log-logistic."
)


def chosen_base(rates: Fertility, wanted: Selection | None, file: Fertility | None) -> Fertility:
    """The one base schedule, which has births at three ages or more."""
    base = prodemog.pick_base(rates, wanted, file)
    if np.count_nonzero(base.values) < 3:
        raise ProdemogError(
            f"The base, {base.name(0)}, has births at fewer than three ages. Choose another."
        )
    return base


def on_common_ages(
    base: Fertility, rates: Fertility, beyond: float = 0.0
) -> tuple[Fertility, Fertility]:
    """Both on the ages of either. Added rates are 0, but `beyond` after the last of `rates`."""
    if base.width != rates.width or (base.ages[0] - rates.ages[0]) % base.width:
        raise ProdemogError(
            f"The base has {base.width:g}-year age groups from {base.ages[0]:g}, and "
            f"{rates.source} has {rates.width:g}-year groups from {rates.ages[0]:g}. They must "
            "match; `fit progr` makes annual rates of five-year ones."
        )
    first, last = min(base.ages[0], rates.ages[0]), max(base.ages[-1], rates.ages[-1])
    ages = np.arange(first, last + 1, base.width)

    def widened(data: Fertility, after: float) -> Fertility:
        widths = int((ages < data.ages[0]).sum()), int((ages > data.ages[-1]).sum())
        values = np.pad(data.values, ((0, 0), widths), constant_values=((0, 0), (0, after)))
        return Fertility(ages=ages, values=values, labels=data.labels, title=data.title)

    return widened(base, 0), widened(rates, beyond)


def coverage_warnings(base: Fertility, rates: Fertility, *, truncated: bool = False) -> list[str]:
    """A warning if either lacks ages that matter. `truncated` rates may lack the last ones."""
    warnings = []
    first, last = rates.mid_ages[[0, -1]]
    if _has_births_outside(base, first, np.inf if truncated else last):
        warning = _covering(rates, rates.source)
        if not truncated and last < base.mid_ages[-1]:
            warning += " For a schedule that is cut off, use `link truncated`."
        warnings.append(warning)
    first, last = base.mid_ages[[0, -1]]
    if _has_births_outside(rates, first, last) or last < _EARLIEST_LAST_AGE:
        warnings.append(_covering(base, "the base"))
    return warnings


def _has_births_outside(rates: Fertility, first: float, last: float) -> bool:
    """Whether any one schedule has more than a negligible share of its births at other ages."""
    outside = rates.values[:, (rates.mid_ages < first) | (rates.mid_ages > last)]
    totals = np.nansum(rates.values, axis=1)
    return bool((np.nansum(outside, axis=1) > _NEGLIGIBLE_SHARE * totals).any())


def _covering(rates: Fertility, name: str) -> str:
    first, last = rates.mid_ages[[0, -1]]
    return (
        f"The rates of {name} cover ages {first:g} to {last:g} only, and the link counts no "
        "births at other ages."
    )


def known_rates(rates: Fertility, last_age: float | None, source: str) -> prodemog.Array:
    """The rates, with NaN after the group that holds `last_age`. Some must be unknown."""
    known = np.where(rates.ages <= (last_age or np.inf), rates.values, np.nan)
    if np.isfinite(known).all():
        raise ProdemogError(
            f"Every schedule in {source} is known up to the last age, {rates.mid_ages[-1]:g}, so "
            "there is nothing to complete. To cut them off, give an earlier --last-age, such as "
            "33.5."
        )
    return known


def refuse_gaps(problems: prodemog.Problems, rates: Fertility, gaps: NDArray[np.bool_]) -> None:
    """Fail the schedules that have a rate after one of the `gaps`."""
    gap = "the rate at age {:g} is missing, but a later one is known"
    problems.add(gaps.any(axis=1), lambda row: gap.format(rates.mid_ages[gaps[row].argmax()]))


def computed(rates: Fertility, values: prodemog.Array) -> Fertility:
    """These values as data, for the series that have them all."""
    return attrs.evolve(rates, values=values).take(np.isfinite(values).all(axis=1))
