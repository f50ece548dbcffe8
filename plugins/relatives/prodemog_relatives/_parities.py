"""Children born and dead by five-year group, from totals, means or proportions."""

from typing import Any

import attrs
import numpy as np

from prodemog_core import Array, ProdemogError
from prodemog_model_tables import Groups

from ._estimates import Mask
from ._reports import ChildSurvival
from ._shares import has_fractions, peak

_HIGHEST_MEAN_PARITY = 15


@attrs.frozen(eq=False)
class Parities:
    """Each group's mean `parity` and `share_dead`; and the number `dead`, where it is known."""

    parity: Array
    share_dead: Array
    dead: Array
    notes: list[str]
    doubts: list[tuple[Any, str]]


def _holds_totals(data: ChildSurvival) -> Mask:
    """A column that says in which series the children are totals, and not means per woman."""
    # Totals in thousands can be as small as means, but then they outnumber the women.
    in_thousands = has_fractions(data.count) & (peak(data.parity) >= peak(data.count))
    whole = ("count" in data.columns) & ~has_fractions(data.parity)
    return np.asarray((peak(data.parity) > _HIGHEST_MEAN_PARITY) | in_thousands | whole)


def _outcomes(data: ChildSurvival, groups: Groups) -> dict[str, Array]:
    """The children dead or surviving, or both, in the unit of `parity`."""
    if given := {n: data.columns[n] for n in ("dead", "surviving") if n in data.columns}:
        return given
    if "share_dead" not in data.columns:
        raise ProdemogError(
            f"{data.source} needs a column 'dead', 'surviving' or 'share_dead'. Name yours, as in "
            "--column surviving=NAME."
        )
    groups.fail(
        (data.share_dead > 1) @ groups.members,
        "'share_dead' is over 1 at ages {}; give proportions, or write each with a % sign",
    )
    return {"dead": np.where(data.parity == 0, 0, data.share_dead * data.parity)}


def parities_of(data: ChildSurvival, groups: Groups) -> Parities:
    """The series that cannot be right get a problem in `groups`."""
    given, totals = _outcomes(data, groups), _holds_totals(data)
    counted, problems = "count" in data.columns, groups.problems
    problems.add(
        totals[:, 0] & (not counted),
        "'parity' holds totals; add a column 'count' with all the women of each age group, or "
        "name it with --column count=NAME",
    )
    count = data.count if counted else np.ones(data.parity.shape)
    weights = np.where(totals, 1, count)
    women, born = groups.sums(count), groups.sums(data.parity * weights)
    sums = {name: groups.sums(column * weights) for name, column in given.items()}
    for name, values in {"count": women, "parity": born, **sums}.items():
        groups.need(values, f"'{name}'")
    # The multipliers need the first three groups. Another that is empty loses only its estimate.
    groups.fail((women == 0) & (groups.starts < 30), "there are no women aged {}")
    for name, column in given.items():
        groups.fail(sums[name] > born, f"more children are {name} than were born, at ages {{}}")
        means = (peak(column) <= _HIGHEST_MEAN_PARITY) & has_fractions(column)
        small = peak(sums[name] / born) < 0.005
        problems.add(
            (totals & means & (small | ~has_fractions(data.parity)))[:, 0] & (name in data.columns),
            f"'parity' holds totals, but '{name}' means or proportions; give both alike, or call "
            "proportions dead 'share_dead'",
        )
    dead = sums["dead"] if "dead" in given else born - sums["surviving"]
    if len(given) == 2:
        # The margin is for means that were rounded to two decimals.
        apart = np.abs(dead + sums["surviving"] - born) > 0.001 * born + 0.0151 * women * ~totals
        groups.fail(apart, "'dead' and 'surviving' do not add up to 'parity' at ages {}")
    parity, share = born / women, dead / born
    groups.fail((parity == 0) & np.isin(groups.starts, (20, 25)), "women aged {} have no children")
    too_many = f"women aged {{}} have over {_HIGHEST_MEAN_PARITY} children each; check 'count'"
    groups.fail(parity > _HIGHEST_MEAN_PARITY, too_many)

    forms = np.unique(np.where(totals[problems.ok], "totals", "means per woman"))
    notes = [f"The children are read as {' or '.join(forms)}."] * counted
    could_be_means = (peak(data.parity) <= _HIGHEST_MEAN_PARITY) & has_fractions(data.parity)
    # Proportions that are taken for means get divided by the parity, which rises fast at first.
    falling = (share[:, 0] > 2 * share[:, 1]) & (share[:, 1] > 1.1 * share[:, 2])
    doubts = [
        (
            (totals & could_be_means)[:, 0],
            "the children are read as totals, in the unit of 'count'; if they are means per "
            "woman, leave 'count' out",
        ),
        (
            falling & (~totals & (peak(data.dead) < 1))[:, 0],
            "the share dead falls fast with age; if 'dead' holds proportions of the children, "
            "and not means per woman, call it 'share_dead'",
        ),
    ]
    # Fractions of women are thousands or weights, and do not tell how many were asked.
    numbers = np.where(counted & ~has_fractions(women), dead, np.nan)
    return Parities(parity, share, numbers, notes, doubts)
