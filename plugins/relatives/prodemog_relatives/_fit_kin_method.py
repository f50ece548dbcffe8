"""`fit kin`."""

from collections.abc import Mapping
from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, Input, LifeTable, ProdemogError, option
from prodemog_model_tables import SECOND_HAND, Groups, Standard

from . import _estimates as estimates
from . import _kin as kin
from . import _options as shared
from ._adult_results import ADULT_AGES, LEGEND, doubts, q15_60
from ._columns import COLUMNS
from ._estimates import Mask
from ._kin_births import BIRTHS_FILE, Parents, growth_option, mean_age_option
from ._reports import RelativeSurvival
from ._shares import shares_alive

_ALPHAS = (-3.0, 3.0)
_LAST_GROUP = 75
Relative = Literal[
    "mother", "father", "maternal_grandmother", "maternal_grandfather",
    "paternal_grandmother", "paternal_grandfather",
]  # fmt: skip


@attrs.frozen
class Options(shared.StandardOptions):
    relative: Relative | None = option(
        None, help="Whose survival is reported. By default, as a column relative says."
    )
    mean_age: tuple[float, ...] | None = mean_age_option()
    growth: float = growth_option()
    use: tuple[int, int] = shared.use_option(0, _LAST_GROUP + 4, "ages of the respondents")


def _levels(
    relative: str,
    start: int,
    alive: Array,
    standards: Mapping[str, Standard],
    parents: Parents,
    rows: Mask,
) -> Array:
    """The α at which the group's five mid-year ages have, on average, these shares alive."""

    def miss(alpha: Array) -> Array:
        def survivors(sex: str, ages: Array) -> Array:
            return standards[sex].survivors(alpha[:, None], ages)

        ages, births = start + np.arange(0.5, 5), parents.births(survivors, rows)
        return np.asarray(kin.share_alive(relative, ages, survivors, births).mean(axis=1) - alive)

    return prodemog.find_root(miss, np.full(len(alive), _ALPHAS[0]), _ALPHAS[1])


def _run(
    reports: RelativeSurvival,
    births_file: Fertility | None,
    base_file: LifeTable | None,
    options: Options,
) -> prodemog.Result:
    reports = reports.by_parent()
    reports, relatives = shared.roles_of(reports, ("relative", "parent"), options.relative)
    if not relatives.astype(bool).any():
        raise ProdemogError(
            "Say whose survival is reported, as in --relative mother, or add a column 'relative'."
        )
    groups = Groups.of(reports, 0, _LAST_GROUP)
    problems, ages = groups.problems, groups.starts
    shared.need_known(problems, relatives, list(kin.LINES), "relative")
    reported = shares_alive(reports, groups, relatives)
    alive = reported.share
    problems.need_one()
    present = list(dict.fromkeys(relatives[problems.ok].tolist()))
    sexes = sorted({sex for relative in present for sex in kin.LINES[relative]})
    parents = Parents.of(sexes, options.mean_age, births_file, options.growth, problems)
    source = options.standards(base_file, ADULT_AGES)
    standards = {sex: source.of(sex) for sex in sexes}

    alpha, dying = np.full(alive.shape, np.nan), np.full(alive.shape, np.nan)
    for relative in prodemog.progress(present, "Solving for each relative"):
        rows = problems.ok & (relatives == relative)
        for at, start in enumerate(ages.tolist()):
            alpha[rows, at] = _levels(relative, start, alive[rows, at], standards, parents, rows)
        dying[rows] = q15_60(standards[kin.LINES[relative][-1]], alpha[rows])
    shown = np.isfinite(alive)
    chosen = shown & estimates.within(ages, options.use, range(0, _LAST_GROUP + 1, 5))
    used = chosen & np.isfinite(alpha)
    level = estimates.mean_of(dying, used)
    remarks = estimates.remarks_of(*doubts(reported, level, reported.dead, chosen, used))
    unsolved = np.isnan(alpha), "no α from {:g} to {:g} gives this share".format(*_ALPHAS)
    by_age = estimates.estimates_table(
        problems, shown, age=ages, alive=alive, alpha=alpha, q15_60=dying, used=used,
        remark=estimates.remarks_of(unsolved),
    )  # fmt: skip
    summary = problems.summary(alpha=estimates.mean_of(alpha, used), q15_60=level, remark=remarks)
    return prodemog.Result(
        tables={"summary": summary, "estimates": by_age},
        main="estimates",
        notes=[*groups.notes, *source.notes, "45q15 is that of the relative's sex.", SECOND_HAND],
        warnings=[*source.warnings, *parents.warnings, *estimates.warnings_of(problems, remarks)],
        charts=[estimates.estimates_chart("Adult mortality, 45q15", LEGEND, False, "respondents'")],
    )


FIT_KIN = prodemog.Method(
    name="kin",
    title="Adult mortality from living parents and grandparents",
    summary="Adult mortality from the shares of people with a living parent or grandparent.",
    description="For each age group, the level of the standard is solved for at which `project "
    "kin` gives the share reported. It needs no table of regressions, but assumes constant "
    "rates, and so gives no date.",
    source="Goodman, Keyfitz and Pullum (1974).",
    columns=COLUMNS,
    inputs=[
        Input(
            "reports",
            RelativeSurvival,
            "By the respondent's age: `alive` as a proportion, or as a number beside `dead` or "
            "`count`; and perhaps `relative`.",
            takes_missing=True,
        ),
        BIRTHS_FILE,
        shared.BASE_FILE,
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:mothers-iraq-1997", relative="mother", mean_age=28.28),
    menu="Mortality",
    subject="Marriage, conception and kin",
)
