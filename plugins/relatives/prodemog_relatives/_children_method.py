"""`fit child-mortality`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Input, LifeTable, Meaning, ProdemogError, option
from prodemog_model_tables import SECOND_HAND, Groups

from . import _estimates as estimates
from . import _options as shared
from ._children import CHILD_AGES, multipliers, needs_mean_age
from ._columns import COLUMNS
from ._reports import ChildSurvival
from ._shares import has_fractions, peak

_HIGHEST_MEAN_PARITY = 15
_MEAN_AGES = (18, 40)
# Our own thresholds for a remark.
_HIGHEST_RATIOS, _HIGHEST_SHARE_DEAD = (0.5, 0.8), 0.6
_FEW_DEATHS = 25


@attrs.frozen
class Options(shared.DatedOptions):
    mean_age: float | None = option(
        None,
        help="The mean age of mothers at the births. The five UN families need it.",
        low=_MEAN_AGES[0], high=_MEAN_AGES[1],
    )  # fmt: skip
    use: tuple[int, int] = shared.use_option(20, 34, "ages of the mothers")


def _parities(data: ChildSurvival, groups: Groups) -> tuple[Array, Array, Array, list[str]]:
    """Each group's mean parity, share of children dead and any number dead; and a note."""
    given = [name for name in ("dead", "surviving") if name in data.columns]
    if not given:
        raise ProdemogError(
            f"{data.source} needs a column 'dead' or 'surviving'. Name it with --column dead=NAME."
        )
    counted, problems = "count" in data.columns, groups.problems
    women = data.count if counted else np.ones(data.parity.shape)
    # Totals in thousands can be as small as means, but then they outnumber the women.
    totals = (peak(data.parity) > _HIGHEST_MEAN_PARITY) | counted & (
        (peak(data.parity) >= peak(women)) | ~has_fractions(data.parity)
    )
    problems.add(
        totals[:, 0] & (not counted),
        "'parity' holds totals; add a column 'count' with all the women of each age group, or "
        "give means per woman",
    )
    sums = {
        n: groups.sums(data.columns[n] * np.where(totals, 1, women)) for n in ("parity", *given)
    }
    women, born = groups.sums(women), sums["parity"]
    groups.need(women, "'count'")
    for name, values in sums.items():
        groups.need(values, f"'{name}'")
    groups.fail(women == 0, "there are no women aged {}")
    for name in given:
        groups.fail(sums[name] > born, f"more children are {name} than were born, at ages {{}}")
        column = data.columns[name]
        means = (peak(column) <= _HIGHEST_MEAN_PARITY) & has_fractions(column)
        small = peak(sums[name] / born) < 0.005
        problems.add(
            (totals & means & (small | ~has_fractions(data.parity)))[:, 0],
            f"'parity' holds totals, but '{name}' means or proportions; give both alike",
        )
    dead = sums["dead"] if "dead" in given else born - sums["surviving"]
    if len(given) == 2:
        # The margin is for means that were rounded to two decimals.
        apart = np.abs(dead + sums["surviving"] - born) > 0.001 * born + 0.0151 * women * ~totals
        groups.fail(apart, "'dead' and 'surviving' do not add up to 'parity' at ages {}")
    parity = born / women
    groups.fail((parity == 0) & np.isin(groups.starts, (20, 25)), "women aged {} have no children")
    too_many = f"women aged {{}} have over {_HIGHEST_MEAN_PARITY} children each; check 'count'"
    groups.fail(parity > _HIGHEST_MEAN_PARITY, too_many)
    forms = np.unique(np.where(totals[problems.ok], "totals", "means per woman"))
    notes = [f"The children are read as {' or '.join(forms)}."] * counted
    # Fractions of women are thousands or weights, and do not tell how many were asked.
    numbers = np.where(counted & ~has_fractions(women), dead, np.nan)
    return parity, dead / born, numbers, notes


def _run(children: ChildSurvival, base_file: LifeTable | None, options: Options) -> prodemog.Result:
    groups = Groups.of(children, 15, 45, needed=range(15, 30, 5))
    problems, ages, x = groups.problems, groups.starts, CHILD_AGES[: len(groups.starts)]
    parity, share_dead, dead, notes = _parities(children, groups)
    sexes = None if options.standard_sex else children.label("sex")
    if sexes is None:
        sexes = np.full(len(children), options.standard_sex or "both", dtype=object)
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
        (
            (u > _HIGHEST_RATIOS[0]) | (v > _HIGHEST_RATIOS[1]),
            "the parities rise too slowly for the multipliers; check that single women are counted",
        ),
        (
            estimates.mean_of(share_dead, ages > 15) > _HIGHEST_SHARE_DEAD,
            "most children are dead; check that 'dead' and 'surviving' are not swapped",
        ),
        (
            dead[:, chosen].sum(axis=1) < _FEW_DEATHS * chosen.any(),
            f"the means rest on under {_FEW_DEATHS} dead children, so chance moves them by a "
            "fifth or more; pool areas",
        ),
    )
    figures = {"years_ago": years_ago, "date": dates, "alpha": alpha, "q0": q0, "q5": q5}
    means = {n: estimates.mean_of(figures[n], used) for n in ("q0", "q5", "years_ago", "date")}
    by_age = estimates.estimates_table(
        problems, True, age=ages, x=x, parity=parity, share_dead=share_dead,
        multiplier=multiplier, qx=qx, **figures, used=used,
        remark=estimates.remarks_of(
            (ages == 15, "children of young mothers die more than others"),
            (parity == 0, "no children were born"),
            (np.isnan(qx) & (parity > 0), "the multiplier gives no probability"),
            (qx == 0, "no children have died"),
            (estimates.out_of_order(years_ago), estimates.OUT_OF_ORDER),
        ),
    )  # fmt: skip
    if options.mean_age is not None and not needs_mean_age(options.family):
        notes.append("The Coale-Demeny families make no use of --mean-age.")
    legend = {"q5": "under five, 5q0", "q0": "infant, 1q0"}
    return prodemog.Result(
        tables={
            "summary": problems.summary(**means, p1_p2=u, p2_p3=v, remark=remarks),
            "estimates": by_age,
        },
        main="estimates",
        notes=[*groups.notes, *notes, *standards.notes, SECOND_HAND],
        warnings=[*standards.warnings, *estimates.warnings_of(problems, remarks)],
        charts=[
            estimates.estimates_chart("Child mortality", legend, bool(options.date), "mothers'")
        ],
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
            "By the mother's age, 15-19 ... 45-49: `parity`, and `dead` or `surviving`. Totals "
            "need `count`, all the women. `sex` is the children's.",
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
