"""`assess ages`."""

from collections.abc import Callable
from itertools import compress
from typing import Any, Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Population, ProdemogError, Table, option

from . import _indices as indices
from ._census import OLDEST, Census, Figures, by_digit_and_old_age, classical, scores
from ._columns import COLUMNS

_OWN_WEIGHTS = {"un": 0, "zelnik": 1, "ramachandran": 2}
# For each family of indices, the column that stands for it.
_FAMILIES = {
    "Whipple": "whipple",
    "Myers": "myers",
    "Bachi": "bachi",
    "Noumbissi": "spoorenberg",
    "Coale-Li at 85": "coale_li_5",
    "Kannisto at 95": "kannisto_95",
    "Jdanov": "jdanov",
    "the age ratios": "age_ratio_score",
}


@attrs.frozen
class Options:
    ages: tuple[int, int] = option(
        (20, 64), help="The ages for Noumbissi's and Spoorenberg's indices.",
        metavar="FROM:TO", low=2, high=OLDEST,
    )  # fmt: skip
    myers_ages: tuple[int, int] | None = option(
        None, help="The ages for Myers' index. By default from 10 to the last closed age.",
        metavar="FROM:TO", low=0, high=OLDEST,
    )  # fmt: skip
    jdanov_ages: tuple[int, ...] = option(
        (95, 100, 105), help="The ages for Jdanov's index.", metavar="AGES", low=2, high=OLDEST
    )
    score_ages: tuple[int, int] = option(
        (0, 74), help="The ages for the age- and sex-ratio scores and the UN's index.",
        metavar="FROM:TO", low=0, high=OLDEST,
    )  # fmt: skip
    age_ratio: Literal["un", "zelnik", "ramachandran"] = option(
        "un",
        help="The form of the age ratio: the group itself has weight 0, 1 or 2 in its divisor.",
    )


def _check(options: Options) -> None:
    spans = {
        "--ages": (options.ages, 10, "20:64"),
        "--myers-ages": (options.myers_ages, 20, "10:69"),
        "--score-ages": (options.score_ages, 15, "0:74"),
    }
    for flag, (span, fewest, example) in spans.items():
        if span and span[1] - span[0] + 1 < fewest:
            raise ProdemogError(f"{flag} must cover {fewest} ages or more, as in {example}.")


def _run(population: Population, options: Options) -> prodemog.Result:
    _check(options)
    census, labels = Census.of(population), population.labels
    weight, total = _OWN_WEIGHTS[options.age_ratio], np.nansum(population.values, axis=1)
    figures = (
        classical(census, options.myers_ages)
        | scores(census, options.score_ages, weight)
        | by_digit_and_old_age(census, options.ages, options.jdanov_ages)
    )
    problems = prodemog.Problems(labels)
    problems.add(total == 0, "nobody is counted")
    no_index = np.isnan([figures[name] for name in _FAMILIES.values()]).all(axis=0)
    problems.add(no_index, "the closed ages are too few, or too empty, for any index")

    def long(known: Array, **columns: Any) -> Table:
        shown = np.isfinite(known) & problems.ok[:, None]
        whole = labels.expand(**columns)
        return whole if shown.all() else whole.take(shown.ravel())

    groups, single = census.groups, census.single
    digits = np.column_stack([figures[f"noumbissi_{digit}"] for digit in range(10)])
    sex_ratios = indices.sex_ratios(*census.by_sex(groups))
    starts = 5 * np.arange(groups.shape[1])
    tables: dict[str, Table | Callable[[], Table]] = {
        "summary": problems.summary(
            total=total,
            **dict(sorted(figures.items(), key=lambda each: each[0].endswith("_ages"))),
            remark=_remarks(census, figures),
        ),
        "five_year": lambda: long(
            groups, age=starts, count=groups, age_ratio=indices.age_ratios(groups, weight)
        ),
    }
    charts = [_AGE_RATIOS]
    if census.is_annual:
        ages = np.flatnonzero(np.isfinite(single).any(axis=0))
        tables["ages"] = lambda: long(
            single[:, ages],
            age=ages,
            count=single[:, ages],
            kannisto=indices.kannisto(single, ages),
        )
        charts.insert(0, _COUNTS)
    if np.isfinite(digits).any():
        tables["digits"] = lambda: long(digits, digit=np.arange(10), noumbissi=digits)
        charts.insert(1, _DIGITS)
    if np.isfinite(sex_ratios).any():
        once = (census.sexes[0] == np.arange(len(labels)))[:, None]
        tables["sex_ratios"] = lambda: long(
            np.where(once, sex_ratios, np.nan), age=starts, sex_ratio=sex_ratios
        ).without(population.label_name("sex") or "", "file")
        charts.append(_SEX_RATIOS)
    return prodemog.Result(
        title="Quality of age reporting",
        tables=tables,
        details=("five_year", "ages", "digits", "sex_ratios"),
        notes=_notes(census, figures),
        charts=charts,
    )


def _remarks(census: Census, figures: Figures) -> Array:
    """For each series, the indices that it lacks the ages for, and any allowance for its size."""
    names = list(_FAMILIES) if census.is_annual else list(_FAMILIES)[-1:]
    lacking = np.isnan([figures[_FAMILIES[name]] for name in names]).T
    small = figures["un_accuracy"] < figures["un_accuracy_unadjusted"]
    remarks = np.full(len(lacking), None, dtype=object)
    for row in np.flatnonzero(lacking.any(axis=1) | small):
        absent = ", ".join(compress(names, lacking[row]))
        parts = [f"no people, or no closed ages, for {absent}"] * bool(absent)
        if small[row]:
            parts.append("un_accuracy allows for a small population")
        remarks[row] = "; ".join(parts)
    return remarks


def _notes(census: Census, figures: Figures) -> list[str]:
    notes = ["Real differences between cohorts, and migration, raise these indices as errors do."]
    if not census.is_annual:
        notes.append("The indices of heaping need single years of age, so they are empty.")
    if (census.sexes < 0).any():
        notes.append("The sex-ratio score and un_accuracy need a census's males and its females.")
    if (figures["un_accuracy"] < figures["un_accuracy_unadjusted"]).any():
        notes.append(
            "Under a million people, un_accuracy is lowered to allow for chance. If the counts are "
            "thousands or percentages, go by un_accuracy_unadjusted."
        )
    return notes


_COUNTS = Chart.of_lines(
    "ages", "People by single year of age", "People", "count", caption="An open group is left out."
)
_DIGITS = Chart(
    name="digits", title="Preference for last digits", table="digits", x="digit",
    bars=("noumbissi",), level=1, x_label="Last digit of age", y_label="Noumbissi's index",
)  # fmt: skip
_AGE_RATIOS = Chart(
    name="age-ratios", title="Age ratios", table="five_year", x="age", lines=("age_ratio",),
    level=100, x_label="Start of the five-year group", y_label="Per 100 of the neighbours' mean",
)  # fmt: skip
_SEX_RATIOS = Chart(
    name="sex-ratios", title="Sex ratios", table="sex_ratios", x="age", lines=("sex_ratio",),
    level=100, x_label="Start of the five-year group", y_label="Males per 100 females",
)  # fmt: skip

AGES = prodemog.Method(
    name="ages",
    title="Report on a census's age and sex data",
    summary="Measure a census's quality by every usual index of age and sex reporting.",
    description=(
        "Whipple, Myers, Bachi, Noumbissi and Spoorenberg measure preference for digits; Coale-Li, "
        "Kannisto and Jdanov, heaping among the old. The age- and sex-ratio scores and the UN's "
        "joint index need only five-year groups. To correct the ages, use `assess censa`."
    ),
    source="Noumbissi (1992); Spoorenberg (2007); Coale and Li (1991); Kannisto (1999); Jdanov and "
    "others (2008); United Nations (1952).",
    columns=COLUMNS,
    inputs=[prodemog.Input("population", Population, "Census counts by age, best for each sex.")],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-census"),
    subject="Census quality and smoothing",
)
