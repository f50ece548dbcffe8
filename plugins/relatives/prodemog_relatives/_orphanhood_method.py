"""`fit orphanhood`."""

import functools
from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Input, LifeTable, Meaning, ProdemogError, option
from prodemog_model_tables import Groups

from . import _adults as adults
from . import _options as shared
from ._adult_results import WEIGHT, adult_result
from ._columns import COLUMNS
from ._reports import RelativeSurvival
from ._shares import shares_alive

_MEAN_AGES = (18, 55)
# Our own thresholds for a remark.
_USUAL_MEAN_AGES = {"mother": (22, 33), "father": (27, 44)}


@attrs.frozen
class Options(shared.DatedOptions):
    mean_age: tuple[float, ...] | None = option(
        None,
        help="The mean age of the parents at the births; MOTHERS,FATHERS for a file with both. "
        "It is required, unless the file has a column mean_age.",
        low=_MEAN_AGES[0], high=_MEAN_AGES[1], metavar="AGE",
    )  # fmt: skip
    parent: Literal["mother", "father"] | None = option(
        None,
        help="Whose survival is reported. By default the mother's, or as a column parent says.",
    )
    method: Literal["timaeus", "brass-hill"] = option(
        "timaeus", help="Timæus's regressions, or Brass and Hill's older weights, for mothers."
    )
    use: tuple[int, int] = shared.use_option(20, 40, "values of n")


def _given_mean_ages(parents: shared.Names, ages: tuple[float, ...]) -> Array:
    both = {"mother", "father"} <= set(parents.tolist())
    if len(ages) not in ((2,) if both else (1, 2)):
        raise ProdemogError(
            "--mean-age takes one age, or for a file with both parents two, as in --mean-age 27,33."
        )
    return np.where(parents == "father", ages[-1], ages[0])


def _run(
    reports: RelativeSurvival, base_file: LifeTable | None, options: Options
) -> prodemog.Result:
    reports, parents = shared.roles_of(reports.by_parent(), ("parent", "relative"), options.parent)
    unstated = not parents.astype(bool).any()
    if unstated:
        parents[:] = "mother"
    groups = Groups.of(reports, 5, 50)
    problems = groups.problems
    shared.need_known(problems, parents, ("mother", "father"), "parent")
    alive = shares_alive(reports, groups, parents)
    if options.mean_age:
        mean_age = _given_mean_ages(parents, options.mean_age)
    else:
        mean_age = shared.own_mean_ages(reports, problems, "the parents", _MEAN_AGES)
    if options.method == "brass-hill":
        low, high = adults.BRASS_HILL_MEAN_AGES
        problems.add(
            (parents == "father") | (mean_age < low) | (mean_age > high),
            f"Brass and Hill's weights are for mothers with a mean age of {low} to {high}; use "
            "--method timaeus",
        )
    shares, sizes = (functools.partial(groups.at, values) for values in (alive.share, alive.people))
    parts, unusual = {}, np.zeros(len(reports), dtype=bool)
    for parent in dict.fromkeys(parents[problems.ok].tolist()):
        rows, (low, high) = parents == parent, _USUAL_MEAN_AGES[parent]
        unusual |= rows & ((mean_age < low) | (mean_age > high))
        if options.method == "timaeus":
            parts[parent] = rows, adults.timaeus(parent, shares, mean_age)
        else:
            parts[parent] = rows, adults.brass_hill(shares, sizes, mean_age)
    doubt = unusual, "the mean age is unusual for this parent; check --mean-age and --parent"
    result = adult_result(groups, alive, parts, base_file, options, options.use, [doubt])
    assumed = "The reports are taken to be on mothers. For fathers, give --parent father."
    title = f"Adult mortality from the survival of {' and '.join(f'{p}s' for p in parts)}"
    return attrs.evolve(result, title=title, notes=[*[assumed] * unstated, *result.notes])


ORPHANHOOD = prodemog.Method(
    name="orphanhood",
    title="Adult mortality from orphanhood",
    summary="Adult mortality from the shares of people whose mother or father is alive.",
    description="Each age group of respondents gives the parents' survival over n years of adult "
    "life, with a date, and a standard turns it into 45q15. Adopted children report a living "
    "parent, so the youngest groups understate mortality. There is no correction for HIV.",
    source="Timæus (1992); Brass and Hill, in United Nations (1983), Manual X, chapter IV.",
    columns=COLUMNS
    | WEIGHT
    | {
        "n": Meaning("Years of adult life that the estimate spans", "years", "axis"),
        "survival": Meaning("l(25+n)/l(25) for mothers, l(35+n)/l(35) for fathers", "probability"),
    },
    inputs=[
        Input(
            "reports",
            RelativeSurvival,
            "By the respondent's age: `alive` as a proportion, or as a number beside `dead` or "
            "`count`. Leave out those who do not know.",
            takes_missing=True,
        ),
        shared.BASE_FILE,
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:mothers-iraq-1997", mean_age=28.28, date=1997.79),
    menu="Mortality",
    subject="Indirect estimation",
)
