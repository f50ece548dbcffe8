"""The result of orphanhood and widowhood: each estimate of survival as a level and a 45q15."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, Meaning
from prodemog_model_tables import SECOND_HAND, Groups, Standard

from . import _estimates as estimates
from . import _options as shared
from ._adults import Survival
from ._estimates import Mask
from ._shares import Alive

ADULT_AGES = (15, 60)
LEGEND = {"q15_60": "between 15 and 60, 45q15"}
WEIGHT = {"weight": Meaning("Brass and Hill's weight of the younger of the two age groups")}

_SEX_OF = {"mother": "female", "wife": "female", "father": "male", "husband": "male"}
_POSSIBLE_N = np.arange(10, 65, 5)
# Our own thresholds for a remark.
_USUAL_Q15_60, _HIGHEST_RISE = (0.02, 0.8), 0.1


def q15_60(standard: Standard, alpha: Array) -> Array:
    """The probability of dying between ages 15 and 60, at each level."""
    return 1 - standard.survivors(alpha, 60) / standard.survivors(alpha, 15)


def doubts(
    alive: Alive, level: Array, dead: Array, chosen: Mask, used: Mask
) -> list[tuple[Any, str]]:
    """The series whose shares alive or mean 45q15 can hardly be right, or rest on too little."""
    extreme = (level < _USUAL_Q15_60[0]) | (level > _USUAL_Q15_60[1])
    rising = estimates.highest_rise(alive.share) > _HIGHEST_RISE
    return [
        *estimates.gaps(chosen, used),
        (extreme, "mortality is extreme; check the columns 'alive' and 'dead', and their units"),
        (rising, "the share alive rises with age, which it should not"),
        ((alive.people == 0).any(axis=1), "an age group with nobody in it is left out"),
        estimates.few_deaths(dead, chosen, "relatives"),
    ]


def adult_result(
    groups: Groups,
    alive: Alive,
    parts: Mapping[str, tuple[Mask, Survival]],
    base_file: LifeTable | None,
    options: shared.DatedOptions,
    use: tuple[int, int],
    own_doubts: Sequence[tuple[Any, str]] = (),
) -> prodemog.Result:
    """`parts` has, for each relative, the series that report on them and the survival found."""
    problems, standards = groups.problems, options.standards(base_file, ADULT_AGES)
    names = ("age", "alive", "dead", "weight", "survival", "years_ago", "alpha", "q15_60")
    found = {name: np.full((len(alive.share), len(_POSSIBLE_N)), np.nan) for name in names}
    for relative, (rows, part) in parts.items():
        standard = standards.of(options.standard_sex or _SEX_OF[relative])
        alpha = standard.alpha(part.survival, part.start, part.end)
        own = (
            part.group, groups.at(alive.share, part.group), groups.at(alive.dead, part.group),
            part.weight, part.survival, part.years_ago, alpha, q15_60(standard, alpha),
        )  # fmt: skip
        for name, values in zip(names, own, strict=True):
            places = np.ix_(rows, np.isin(_POSSIBLE_N, part.n))
            found[name][places] = np.broadcast_to(values, alpha.shape)[rows]
    dead = found.pop("dead")
    shown = np.isfinite(found["survival"])
    problems.add(~shown.any(axis=1), "its age groups are too few, or too young, for an estimate")
    problems.need_one()

    found["age"] = np.nan_to_num(found["age"]).astype(int)
    if np.isnan(found["weight"]).all():
        del found["weight"]
    levels = {name: found.pop(name) for name in ("alpha", "q15_60")}
    found |= {"date": options.dates(found["years_ago"]), **levels}
    chosen = shown & estimates.within(_POSSIBLE_N, use, range(10, 65, 5))
    used = chosen & np.isfinite(found["alpha"])
    means = {name: estimates.mean_of(found[name], used) for name in ("q15_60", "years_ago", "date")}
    remarks = estimates.remarks_of(*doubts(alive, means["q15_60"], dead, chosen, used), *own_doubts)
    by_age = estimates.estimates_table(
        problems, shown, n=_POSSIBLE_N, **found, used=used,
        remark=estimates.remarks_of(
            (np.isnan(found["alpha"]), "no level of the standard gives this survival"),
            (np.isnan(found["years_ago"]), "too young or too old to be dated"),
            (estimates.out_of_order(found["years_ago"]), estimates.OUT_OF_ORDER),
        ),
    )  # fmt: skip
    dated = bool(np.isfinite(by_age["date"]).any())
    return prodemog.Result(
        tables={"summary": problems.summary(**means, remark=remarks), "estimates": by_age},
        main="estimates",
        notes=[*groups.notes, *standards.notes, SECOND_HAND],
        warnings=[*standards.warnings, *estimates.warnings_of(problems, remarks)],
        charts=[estimates.estimates_chart("Adult mortality, 45q15", LEGEND, dated, "respondents'")],
    )
