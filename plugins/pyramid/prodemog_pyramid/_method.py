"""`render pyramid`."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Population, Selection, option

from ._columns import COLUMNS
from ._groups import check_open_age, group_of, group_starts, summed, widths
from ._sides import sides_of


@attrs.frozen
class Options:
    left: Selection | None = option(
        None, help="The left side: a year, or labels. Males by default.", metavar="LABEL=VALUE,.."
    )
    right: Selection | None = option(
        None, help="The right side. Females by default.", metavar="LABEL=VALUE,.."
    )
    width: Literal[1, 5, 10] | None = option(
        None, help="Years in each age group. By default the data keep their own."
    )
    open_age: int | None = option(
        None, help="Gather this age and all above in the top bar.", low=5, high=150, metavar="AGE"
    )
    percent_of: Literal["side", "both"] = option(
        "side", help="Each side sums to 100, or the two together do."
    )
    show: Literal["shares", "people"] = option("shares", help="What the length of a bar is.")


def _run(population: Population, options: Options) -> prodemog.Result:
    starts = group_starts(population, options.width)
    if options.open_age:
        check_open_age(options.open_age, starts)
    sides = sides_of(population, options.left, options.right)
    ends = [side.ages[side.lengths - 1] for side in (sides.left, sides.right)]
    top = starts[group_of(starts, np.minimum(np.minimum(*ends), options.open_age or np.inf))]
    last_groups = starts[group_of(starts, np.maximum(*ends))]
    starts = starts[starts <= top.max()]
    left, right = (summed(side, starts, top) for side in (sides.left, sides.right))
    is_open = sides.left.open_ended | sides.right.open_ended | (top < last_groups)
    ages = starts.astype(int) if (starts % 1 == 0).all() else starts

    totals = np.array([left.sum(axis=1), right.sum(axis=1)])
    problems = prodemog.Problems(sides.labels, sides.problems)
    problems.add(~totals.all(axis=0), "nobody is counted on one side")
    drawn = problems.ok
    bases = totals if options.percent_of == "side" else [totals.sum(axis=0)] * 2
    shares = sides.labels.expand(
        age=ages,
        left=100 * left / bases[0][:, None],
        right=100 * right / bases[1][:, None],
        left_count=left,
        right_count=right,
        open_ended=(ages == top[:, None]) & is_open[:, None],
    )
    summary = problems.summary(
        left=sides.names[0],
        right=sides.names[1],
        left_total=totals[0],
        right_total=totals[1],
        dissimilarity=50 * np.abs(left / totals[0, :, None] - right / totals[1, :, None]).sum(1),
    )
    whole = "each side" if options.percent_of == "side" else "both sides together"
    notes = [f"The shares are percentages of {whole}. To draw them, add -o pyramid.png."]
    if len(population) == 1:
        notes.append("There is one series, so both sides show it.")
    tops = set(top[drawn & is_open].tolist())
    bars, unit = ("left", "right"), f"Percent of {whole}"
    if options.show == "people":
        bars, unit = ("left_count", "right_count"), "People"
    if len(set(np.diff(starts))) > 1:
        # In groups of unlike width it is a bar's area that must show its people.
        years = widths(starts, top).ravel()
        left_bar, right_bar = (shares[bar] / years for bar in bars)
        shares = shares.beside(left_per_year=left_bar, right_per_year=right_bar)
        bars, unit = ("left_per_year", "right_per_year"), f"{unit}, per year of age"
    chart = prodemog.Chart(
        name="pyramid",
        title="Age pyramid",
        kind="pyramid",
        table="shares",
        x="age",
        bars=bars,
        legend=dict(zip(bars, sides.legend, strict=True)),
        x_label=unit,
        y_label="Age",
        caption=f"The top bar holds ages {tops.pop():g} and over." if len(tops) == 1 else "",
    )
    has_bar = (ages <= top[:, None]) & drawn[:, None]
    return prodemog.Result(
        title="Age pyramid",
        tables={"summary": summary, "shares": shares.take(has_bar.ravel())},
        main="shares",
        notes=notes,
        warnings=sides.warnings,
        charts=[chart],
    )


PYRAMID = prodemog.Method(
    name="pyramid",
    title="Draw an age pyramid",
    columns=COLUMNS,
    summary="Draw an age pyramid of two sexes, two years or two countries.",
    description="Males stand on the left and females on the right, with a pyramid for each country "
    "and year. --left and --right put any other two distributions there. Both sides end at the "
    "lower of their last ages.",
    source="Petrioli (2000), section 8.4.",
    inputs=[
        prodemog.Input(
            "population", Population, "People by age.", takes_missing=True, both_sexes=True
        )
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-ages", year=2050),
    program="PYRAMA, PYRAMQ",
    subject="Population dynamics",
)
