"""`fit child-mortality`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Input, LifeTable, Meaning, option
from prodemog_model_tables import SECOND_HAND, Groups

from . import _estimates as estimates
from . import _options as shared
from ._children import CHILD_AGES, multipliers, needs_mean_age
from ._columns import COLUMNS
from ._parities import parities_of
from ._reports import ChildSurvival

_MEAN_AGES = (18, 40)
# Our own thresholds for a remark.
_HIGHEST_RATIOS, _HIGHEST_SHARE_DEAD = (0.5, 0.8), 0.6


@attrs.frozen
class Options(shared.DatedOptions):
    mean_age: float | None = option(
        None,
        help="The mean age of mothers at the births. The five UN families need it.",
        low=_MEAN_AGES[0], high=_MEAN_AGES[1],
    )  # fmt: skip
    use: tuple[int, int] = shared.use_option(20, 34, "ages of the mothers")


def _run(children: ChildSurvival, base_file: LifeTable | None, options: Options) -> prodemog.Result:
    groups = Groups.of(children, 15, 45, needed=range(15, 30, 5))
    problems, ages, x = groups.problems, groups.starts, CHILD_AGES[: len(groups.starts)]
    reported = parities_of(children, groups)
    parity, share_dead, notes = reported.parity, reported.share_dead, list(reported.notes)
    sexes = None if options.standard_sex else children.label("sex")
    if sexes is None:
        sexes = np.full(len(children), options.standard_sex or "both", dtype=object)
    elif set(sexes.tolist()) == {"female"}:
        notes.append("The children are taken to be girls. If not, give --standard-sex both.")
    shared.need_known(problems, sexes, ("female", "male", "both"), "children's sex")
    u, v = parity[:, 0] / parity[:, 1], parity[:, 1] / parity[:, 2]
    mean_age = np.full(len(children), options.mean_age or 0.0)
    if options.mean_age is None and needs_mean_age(options.family):
        mean_age = shared.own_mean_ages(children, problems, "mothers", _MEAN_AGES)
    regressed = multipliers(options.family, u, v, mean_age)
    multiplier, years_ago = (each[:, : len(ages)] for each in regressed)
    problems.need_one()

    qx = multiplier * share_dead
    qx[(multiplier <= 0) | (qx >= 1)] = np.nan
    alpha, q0, q5 = (np.full(qx.shape, np.nan) for _ in range(3))
    standards = options.standards(base_file, (1, 20))
    for sex in dict.fromkeys(sexes[problems.ok].tolist()):
        standard, rows = standards.of(sex), sexes == sex
        alpha[rows] = standard.alpha(1 - qx[rows], 0, x)
        q0[rows], q5[rows] = (1 - standard.survivors(alpha[rows], age) for age in (1, 5))
    # To leave out the groups without deaths would raise a small district's mean.
    q0[qx == 0] = q5[qx == 0] = 0

    chosen, dates = estimates.within(ages, options.use, range(15, 50, 5)), options.dates(years_ago)
    used = chosen & np.isfinite(q5)
    remarks = estimates.remarks_of(
        *estimates.gaps(np.broadcast_to(chosen, used.shape), used),
        *reported.doubts,
        (
            (u > _HIGHEST_RATIOS[0]) | (v > _HIGHEST_RATIOS[1]),
            "the parities rise too slowly for the multipliers; check that single women are counted",
        ),
        (
            estimates.mean_of(share_dead, ages > 15) > _HIGHEST_SHARE_DEAD,
            "most children are dead; check that 'dead' and 'surviving' are not swapped",
        ),
        estimates.few_deaths(reported.dead, chosen, "children"),
    )
    figures = {"years_ago": years_ago, "date": dates, "alpha": alpha, "q0": q0, "q5": q5}
    means = {n: estimates.mean_of(figures[n], used) for n in ("q0", "q5", "years_ago", "date")}
    by_age = estimates.estimates_table(
        problems, True, age=ages, x=x, parity=parity, share_dead=share_dead,
        multiplier=multiplier, qx=qx, **figures, used=used,
        remark=estimates.remarks_of(
            (ages == 15, "children of young mothers die more than others"),
            (np.isnan(parity), "there are no women"),
            (parity == 0, "no children were born"),
            (np.isnan(qx) & (parity > 0), "the multiplier gives no probability"),
            (qx == 0, "no children have died"),
            (estimates.out_of_order(years_ago), estimates.OUT_OF_ORDER),
        ),
    )  # fmt: skip
    if options.mean_age is not None and not needs_mean_age(options.family):
        notes.append("The Coale-Demeny families make no use of --mean-age.")
    legend = {"q5": "under five, 5q0", "q0": "infant, 1q0"}
    chart = estimates.estimates_chart("Child mortality", legend, bool(options.date), "mothers'")
    return prodemog.Result(
        tables={
            "summary": problems.summary(**means, p1_p2=u, p2_p3=v, remark=remarks),
            "estimates": by_age,
        },
        main="estimates",
        notes=[*groups.notes, *notes, *standards.notes, SECOND_HAND],
        warnings=[*standards.warnings, *estimates.warnings_of(problems, remarks)],
        charts=[chart],
    )


CHILD_MORTALITY = prodemog.Method(
    name="child-mortality",
    title="Child mortality from children ever born and surviving",
    summary="Infant and under-five mortality from children ever born and surviving.",
    description="Brass's method. The share dead among the children of each age group of mothers "
    "becomes a probability of dying, with a date, and a standard turns it into 1q0 and 5q0. It "
    "assumes steady fertility, a smooth trend in mortality, and that a child's death is "
    "independent of its mother's.",
    source="Trussell, in United Nations (1983), Manual X, chapter III; Palloni and Heligman.",
    columns=COLUMNS
    | {
        "age": Meaning("Mothers' age at the start of the group", "years", "axis"),
        "x": Meaning("Exact age of the children to which qx refers", "years"),
        "parity": Meaning("Mean parity: children ever born", "children per woman"),
        "share_dead": Meaning("Share of the children ever born who have died", "proportion"),
        "multiplier": Meaning("Factor from the share dead to qx"),
        "qx": Meaning("Probability of dying before age x, q(x)", "probability"),
        "q5": Meaning(
            "Under-five mortality: probability of dying before age 5, 5q0", "probability"
        ),
        "p1_p2": Meaning("P1/P2: mean parity at 15-19 over that at 20-24", "ratio", "diagnostic"),
        "p2_p3": Meaning("P2/P3: mean parity at 20-24 over that at 25-29", "ratio", "diagnostic"),
    },
    inputs=[
        Input(
            "children",
            ChildSurvival,
            "By the mother's age, 15-19 ... 45-49: `parity`, and `dead`, `surviving` or "
            "`share_dead`. Totals need `count`, all the women. `sex` is the children's.",
            takes_missing=True,
        ),
        shared.BASE_FILE,
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:children-malawi-2008", family="north", date=2008.46),
    menu="Mortality",
    subject="Indirect estimation",
)
