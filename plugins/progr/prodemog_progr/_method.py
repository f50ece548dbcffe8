"""`fit progr`."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Fertility, ProdemogError
from prodemog_ferpa import COLUMNS, indicators

from ._splitting import deepest_dip, split, split_evenly

_VISIBLE_DIP = 0.05


@attrs.frozen
class Options:
    bending: Literal["by-age", "even"] = prodemog.option(
        "by-age",
        help="by-age lets the curve bend most where fertility starts and ends. even is the rule "
        "of release 1.0, which a tiny rate can swing.",
    )


def _run(rates: Fertility, options: Options) -> prodemog.Result:
    start, width, labels = int(rates.ages[0]), int(rates.width), rates.labels
    if width == 1:
        raise ProdemogError(
            f"The rates in {rates.source} are annual already. For their indicators, use "
            "`assess ferpa`."
        )
    values = (split if options.bending == "by-age" else split_evenly)(rates.values, start, width)
    problems, ages = prodemog.Problems(labels), start + np.arange(values.shape[1])
    problems.add(rates.tfr == 0, "there are no births")
    problems.add(np.isnan(values).any(axis=1), "there are births to children under 12")
    problems.add((values > 1).any(axis=1), "an annual rate would be over one birth per woman")
    annual = Fertility(ages=ages, values=problems.blank(values), labels=labels, title=rates.title)
    humped = (deepest_dip(annual.values) > _VISIBLE_DIP) & (deepest_dip(rates.values) == 0)
    remarks = np.where(humped, "the split has a second peak that the groups lack", np.array(None))
    return prodemog.Result(
        title=f"Annual fertility rates from {width}-year groups",
        tables={
            "summary": problems.summary(**indicators(annual), remark=remarks),
            "five_year": lambda: labels.beside(**indicators(rates)),
            "rates": annual.table,
            "comparison": lambda: labels.expand(
                age=annual.mid_ages,
                group_rate=rates.values.repeat(width, axis=1),
                rate=annual.values,
            ),
        },
        data={"rates": lambda: annual.take(problems.ok)},
        main="rates",
        charts=[
            prodemog.Chart.of_fit(
                "comparison", "Annual rates", name="rates", y_label="Births per woman-year",
                points=("group_rate",), lines=("rate",),
                legend={"group_rate": f"{width}-year rate", "rate": "annual rate"},
            )
        ],
    )  # fmt: skip


PROGR = prodemog.Method(
    name="progr",
    title="Split five-year rates into single years",
    columns={**COLUMNS, "group_rate": ("Rate of the whole age group", "births per woman-year")},
    summary="Split five-year fertility rates into annual ones, with the indicators of both.",
    description=(
        "A reconstruction, since the manual does not give its method. The annual rates keep each "
        "group's total, are never negative, and have the smoothest fourth roots. "
        "The summary describes them, and the table five_year the rates as given. "
        "--format legacy --table rates writes them as a TAFE file."
    ),
    source="Petrioli (2000), section 5.2.1.",
    inputs=[prodemog.Input("rates", Fertility, "Fertility rates in five-year groups.")],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-five-year", year=1960),
    replayed_with=lambda stored: {"bending": stored.options.get("bending", "even")},
    menu="Fertility",
    subject="Fertility measures",
    program="PROGR",
)
