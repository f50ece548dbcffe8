"""`fit un-pattern`: a UN family, bent towards an observed table by up to three components."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Input, LifeTable, option

from . import _un_patterns as un
from ._columns import COLUMNS
from ._constants import SECOND_HAND
from ._observed import by_sex, sex_option
from ._tables import AGES, figures_of, from_probabilities, logit

_POOR_FIT = 0.25
_FEW_GROUPS = 6


@attrs.frozen
class Options:
    family: Literal["latin-american", "chilean", "south-asian", "far-eastern", "general"] = option(
        "general", help="The pattern to start from."
    )
    components: int = option(
        2, help="How many components to fit. One gives the family's own table.", low=1, high=3
    )
    sex: Literal["female", "male"] | None = sex_option()


def _probabilities(tables: LifeTable) -> Array:
    """nqx of the patterns' groups; NaN where the table has no such group, or no logit for it."""
    at = np.searchsorted(tables.ages, un.STARTS).clip(max=len(tables.ages) - 2)
    same = (tables.ages[at] == un.STARTS) & (tables.ages[at + 1] == un.ENDS)
    qx = tables.qx[:, at]
    return np.where(same & tables.closed[:, at] & (qx > 0) & (qx < 1), qx, np.nan)


def _run(observed: LifeTable, options: Options) -> prodemog.Result:
    observed, sexes, problems = by_sex(observed, options.sex, ("female", "male"))
    qx, count, labels = _probabilities(observed), options.components, observed.labels
    points = np.isfinite(qx).sum(axis=1)
    problems.add(
        points < count,
        lambda row: (
            f"{points[row]} of the groups 0, 1-4, 5-9 ... 80-84 have deaths, and "
            f"--components {count} needs as many"
        ),
    )
    problems.need_one()
    weights, rates = (np.full((len(qx), size), np.nan) for size in (count, len(AGES)))
    fitted = np.full(qx.shape, np.nan)
    for sex in dict.fromkeys(sexes[problems.ok].tolist()):
        rows = problems.ok & (sexes == sex)
        weights[rows] = un.fitted_weights(options.family, sex, logit(qx[rows]), count)
        model = from_probabilities(un.probabilities(options.family, sex, weights[rows]), sex)
        rates[rows], fitted[rows] = model.mx, model.qx[:, : qx.shape[1]]
    sexed = labels if observed.label("sex") is not None else labels.beside(sex=sexes).as_labels()
    tables = LifeTable.from_mx(AGES, rates[problems.ok], labels=sexed.take(problems.ok))
    rmse = np.sqrt(np.nansum((logit(qx) - logit(fitted)) ** 2, axis=1) / points)

    remarks = np.full(len(qx), None, dtype=object)
    remarks[problems.ok & (rmse > _POOR_FIT)] = "the pattern fits poorly; try another --family"
    if count > 1:
        remarks[problems.ok & (points < _FEW_GROUPS)] = "few age groups; try --components 1"
    zeros = ((observed.qx == 0) & observed.closed & (observed.ages < un.ENDS[-1])).any(axis=1)
    remarks[problems.ok & zeros] = (
        "age groups without deaths are left out, which overstates mortality; smooth the counts "
        "first with `prodemog fit topals`"
    )
    summary = problems.summary(
        **{f"c{number + 1}": weights[:, number] for number in range(count)},
        **{name: problems.spread(values) for name, values in figures_of(tables).items()},
        rmse_logit=rmse,
        points=points,
        remark=remarks,
    )
    return prodemog.Result(
        title=f"The UN's {options.family} pattern, with {count} of its components",
        tables={
            "summary": summary,
            "probabilities": lambda: labels.expand(
                age=un.STARTS.astype(int), observed=qx, theoretical=fitted
            ),
            "life_table": tables.table,
        },
        data={"life_table": tables},
        main="life_table",
        notes=[SECOND_HAND],
        warnings=prodemog.Problems(problems.labels, remarks).as_warnings(),
        charts=[
            Chart.of_fit(
                "probabilities", "Probabilities of dying", "fitted", y_label="nqx", log_y=True
            )
        ],
    )


UN_PATTERN = prodemog.Method(
    name="un-pattern",
    title="Fit a United Nations pattern to a life table",
    columns=COLUMNS,
    summary="Smooth or complete a life table with a UN pattern and up to three components.",
    description="½ ln(q / (1 − q)) = Y + c1 u1 + c2 u2 + c3 u3 for the groups 0, 1-4, 5-9 ... "
    "80-84, by least squares on those that are given. The result is a whole life table.",
    source="United Nations (1982).",
    inputs=[Input("observed", LifeTable, "Life tables or rates, by sex.", takes_missing=True)],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-males-1950-53"),
    menu="Mortality",
    subject="Model life tables",
)
