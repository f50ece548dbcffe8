"""What is said about a law's fit."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from prodemog_core import SurvivalLaw

from ._estimation import Estimate, level_of
from ._law_tables import LawTables, is_for_the_young
from ._observations import Observations, has_counts
from ._shared import NO_ERRORS

SCALES = {"survivors": "the survivors", "log-hazards": "the log of each group's mean hazard"}


def remarks(fit: Estimate, own: LawTables) -> NDArray[Any]:
    """Why each search did not converge, and what it had to do without."""
    seen, said = own.seen, fit.remarks.copy()

    def add(row: int, words: str) -> None:
        said[row] = f"{said[row]}; {words}" if said[row] else words

    if seen.scale != "survivors":
        lacking = "no exposure" if seen.scale == "poisson" else "no deaths or no survivors"
        left_out, groups = (seen.closed & ~seen.used).sum(axis=1), seen.closed.sum(axis=1)
        for row in np.flatnonzero(left_out).tolist():
            add(row, f"age groups with {lacking} are left out ({left_out[row]} of {groups[row]})")
    for row in np.flatnonzero(~own.can_be_completed).tolist():
        add(row, "figures are missing at ages not fitted, so there is no e0 and no completed table")
    return said


def on_method(seen: Observations, method: str | None) -> list[str]:
    """Why counts, where there are some, have not been used."""
    counted = has_counts(seen.tables)
    if seen.scale == "poisson" or not counted.any():
        return []
    if method is None:
        return [f"Only {counted.sum()} of {len(counted)} series have counts, so none are used."]
    return [
        "Least squares ignores the counts: with few deaths it is biased, and so are its errors."
    ]


def notes(law: SurvivalLaw, seen: Observations, method: str | None, classical: bool) -> list[str]:
    """The formula, what the figures refer to, and what the tables hold."""
    first, last = seen.ages[[0, -1]]
    said = [law.equation] if law.equation else []
    if seen.scale == "poisson":
        said.append(
            f"The fit is to the deaths from age {first:g} to {last:g}. Standard errors are widened "
            "by the root of a dispersion above 1, and are empty for a parameter that the data do "
            "not determine. sse and rr are on the log rates of groups with deaths."
        )
        said += ["A year's death rate is the hazard at its middle."] * law.mid_year
        if (level := level_of(law)) is not None:
            said.append(
                f"Deaths say nothing of {law.names[level]}, so it has no error: it is set to give "
                f"the observed survivors at age {first:g}."
            )
    else:
        scale = SCALES[seen.scale]
        said.append(f"The fit, sse, rr and aicc are on {scale}, from age {first:g} to {last:g}.")
    said += [NO_ERRORS] * (seen.scale == "survivors" and not classical) + on_method(seen, method)
    if law.shift:
        said.append(f"The parameters are for age less TV = {law.shift:g}; --shift sets TV.")
    if seen.life_tables is not seen.tables:
        said.append("The observed table is open from the first old age group with nobody in it.")
    younger = f", with the observed survivors below age {first:g}" * bool(first)
    end = "to the end of life"
    if is_for_the_young(law, seen):
        end = f"to age {last:g}, and the observed mortality after it"
    return [
        *said,
        "life_table is the law by single year. completed, which gives e0, is the law on the "
        f"observed age groups {end}{younger}.",
    ]
