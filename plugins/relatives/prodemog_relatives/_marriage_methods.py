"""`fit widowhood`, and `assess smam`, which gives the ages at marriage that it needs."""

import functools
from typing import Literal

import attrs

import prodemog_core as prodemog
from prodemog_core import Chart, Input, LifeTable, Meaning, ProdemogError, option
from prodemog_model_tables import Groups

from . import _adults as adults
from . import _estimates as estimates
from . import _options as shared
from ._adult_results import adult_result
from ._columns import COLUMNS
from ._reports import NeverMarried, RelativeSurvival
from ._shares import shares_alive, shares_of

_SPOUSE_OF = {"female": "husband", "male": "wife"}
_WIVES_NOTE = "No published example checks the coefficients for wives."
_GUESS = (
    "One coefficient for wives is a guess: c at n = 45 is the mean of its neighbours, since the "
    "one copy found repeats the row above. The original is Manual X, table 98."
)
# Our own thresholds for a remark.
_HIGHEST_RISE, _USUAL_GAP = 0.05, (0, 12)


@attrs.frozen
class Options(shared.DatedOptions):
    smam: tuple[float, ...] = option(
        help="The singulate mean ages at marriage of women and of men, which `assess smam` gives.",
        low=12, high=40, metavar="WOMEN,MEN",
    )  # fmt: skip
    spouse: Literal["husband", "wife"] | None = option(
        None, help="Whose survival is reported. By default, as a column spouse or sex says."
    )
    use: tuple[int, int] = shared.use_option(30, 45, "values of n")


def _spouses(
    reports: RelativeSurvival, chosen: str | None
) -> tuple[RelativeSurvival, shared.Names]:
    """A file's `sex` is the respondents', so it says whom they report on."""
    named, sexes = ("spouse", "relative"), reports.label("sex")
    respondents = [] if sexes is None else sexes.tolist()
    if _SPOUSE_OF.keys() & respondents and all(reports.label(name) is None for name in named):
        implied = [_SPOUSE_OF.get(sex, "unknown") for sex in respondents]
        reports = attrs.evolve(reports, labels=reports.labels.beside(spouse=implied))
    reports, spouses = shared.roles_of(reports, named, chosen)
    if not spouses.astype(bool).any():
        raise ProdemogError("Say whose survival is reported: --spouse husband or --spouse wife.")
    return reports, spouses


def _widowhood(
    reports: RelativeSurvival, base_file: LifeTable | None, options: Options
) -> prodemog.Result:
    if len(options.smam) != 2:
        raise ProdemogError("--smam takes the women's age and the men's, as in --smam 21,25.")
    (women, men), (reports, spouses) = options.smam, _spouses(reports, options.spouse)
    groups = Groups.of(reports, 20, 55)
    shared.need_known(groups.problems, spouses, ("husband", "wife"), "spouse")
    alive = shares_alive(reports, groups, spouses)
    shares = functools.partial(groups.at, alive.share)
    parts = {
        spouse: (spouses == spouse, adults.hill_trussell(spouse, shares, women, men))
        for spouse in dict.fromkeys(spouses[groups.problems.ok].tolist())
    }
    result = adult_result(groups, alive, parts, base_file, options, options.use)
    unusual = not _USUAL_GAP[0] <= men - women <= _USUAL_GAP[1]
    gap = f"With --smam {women:g},{men:g} the sexes' ages are unusual. The women's comes first."
    return attrs.evolve(
        result,
        notes=[*result.notes, *[_WIVES_NOTE, _GUESS] * ("wife" in parts)],
        warnings=[*result.warnings, *[gap] * unusual],
    )


def _smam(people: NeverMarried, options: object) -> prodemog.Result:
    groups = Groups.of(people, 15, 50, needed=range(15, 55, 5))
    problems, (single, sizes) = groups.problems, shares_of(people, "single", groups)
    groups.fail(sizes == 0, "there is nobody aged {}")
    smam, never = adults.singulate_mean_age(single)
    problems.add(
        ~((smam >= 15) & (smam <= 50)) | (never >= single[:, 0]),
        "the share single does not fall with age; check that 'single' counts the never married",
    )
    rise = estimates.highest_rise(single)
    remarks = estimates.remarks_of(
        (rise > _HIGHEST_RISE, "the share single rises with age, so marriage has been changing"),
        (single[:, 0] < 0.5, "many marry young, and those under 15 are counted as marrying at 15"),
    )
    by_age = estimates.estimates_table(problems, True, age=groups.starts, single=single)
    return prodemog.Result(
        tables={
            "summary": problems.summary(smam=smam, never_married=never, remark=remarks),
            "ages": by_age,
        },
        notes=groups.notes,
        warnings=estimates.warnings_of(problems, remarks),
        charts=[_SINGLE_CHART],
    )


_SINGLE_CHART = Chart.of_lines(
    "ages",
    "Never married",
    "Share never married",
    "single",
    level=0,
    x_label="First age of the group",
)

WIDOWHOOD = prodemog.Method(
    name="widowhood",
    title="Adult mortality from widowhood",
    summary="Adult mortality from the shares of people whose first spouse is alive.",
    description="Each age group of ever-married respondents gives the spouses' survival from age "
    "20 to n, with a date, and a standard turns it into 45q15. The question must be about the "
    "first spouse: current marital status hides the widowed who have married again.",
    source="Hill and Trussell, in United Nations (1983), Manual X, chapter IV.",
    columns=COLUMNS
    | {
        "n": Meaning("Exact age to which the spouses' survival runs", "years", "axis"),
        "survival": Meaning("The spouses' survival from age 20, l(n)/l(20)", "probability"),
    },
    inputs=[
        Input(
            "reports",
            RelativeSurvival,
            "By the age of the ever married, 20-24 ... 55-59: `alive` for the first spouse, as a "
            "proportion, or as a number beside `dead` or `count`. `sex` is the respondents'.",
            takes_missing=True,
        ),
        shared.BASE_FILE,
    ],
    options=Options,
    run=_widowhood,
    example=prodemog.Example(
        "sample:husbands-bolivia-1975", spouse="husband", smam="23.2,25.3", date=1975.6
    ),
    menu="Mortality",
    subject="Indirect estimation",
)

SMAM = prodemog.Method(
    name="smam",
    title="Singulate mean age at marriage",
    summary="The mean age at first marriage, from the shares never married by age.",
    description="Hajnal's SMAM: the years lived single by those who marry before 50. It takes the "
    "age groups of one census for a cohort, so it assumes that marriage has not been changing.",
    source="Hajnal's method, as in Preston, Heuveline and Guillot (2001), box 4.4.",
    columns={
        "smam": Meaning("Singulate mean age at marriage", "years"),
        "never_married": Meaning("Share never married at age 50", "proportion"),
        "single": Meaning("Share of the age group never married", "proportion"),
    },
    inputs=[
        Input(
            "people",
            NeverMarried,
            "By age, 15-19 ... 50-54: `single` as a proportion, or as a number beside `count`.",
            takes_missing=True,
        )
    ],
    run=_smam,
    example=prodemog.Example("sample:single-men-turkey-1990"),
    menu="Population and projections",
    subject="Marriage, conception and kin",
)
