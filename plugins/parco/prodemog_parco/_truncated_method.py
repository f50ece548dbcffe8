"""`link truncated`."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, Selection, option

from . import _base
from ._columns import COLUMNS
from ._completion import Completion, complete
from ._from_periods import COMPLETED_CHART, by_period_rates

_EARLY_SHARE = 0.1


@attrs.frozen
class Options:
    base: Selection | None = prodemog.base_option()
    last_age: float | None = option(
        None,
        help="Know no rates after the group that holds this age, such as 33.5. By default each "
        "schedule is known as far as it has rates.",
        low=10, high=100, metavar="AGE",
    )  # fmt: skip
    method: Literal["link", "freeze", "trend"] = option(
        "link",
        help="link follows the shape of a base. For a run of cohorts, freeze takes each age's "
        "latest rate, and trend lets its recent change go on for five years; prefer trend.",
    )


def _run(rates: Fertility, base_file: Fertility | None, options: Options) -> prodemog.Result:
    if options.method != "link":
        result = by_period_rates(rates, options.last_age, trend=options.method == "trend")
        unused = [f"--method {options.method} needs no base, so the one given is not used."]
        given = bool(options.base) or base_file is not None
        return attrs.evolve(result, notes=(*result.notes, *unused * given))
    base = _base.chosen_base(rates, options.base, base_file)
    source, warnings = rates.source, _base.coverage_warnings(base, rates, truncated=True)
    base, rates = _base.on_common_ages(base, rates, beyond=np.nan)
    ages, width, labels = rates.mid_ages, rates.width, rates.labels
    known = _base.known_rates(rates, options.last_age, source)
    is_known = np.isfinite(known)
    count = is_known.sum(axis=1)
    completion = complete(base.values, known, width)
    problems = _problems(rates, known, completion)
    completed, totals = problems.blank(completion.rates), problems.blank(completion.totals)
    last = np.maximum(count - 1, 0)
    reached = base.values[0].cumsum() / base.values.sum()
    base_share = reached[last]
    remarks = np.full(len(rates), None, dtype=object)
    remarks[base_share < 0.5] = "uncertain: the base has most of its births after this age"
    remarks[count == len(ages)] = "no rate is missing"
    drawn = (is_known & (reached >= np.minimum(_EARLY_SHARE, base_share[:, None]))).ravel()
    return prodemog.Result(
        title=f"Truncated schedules, completed from {base.name(0)}",
        tables={
            "summary": problems.summary(
                ["last_age", "tfr_observed"],
                last_age=np.where(count > 0, ages[last], np.nan),
                A=completion.a,
                B=completion.b,
                rr=completion.rr,
                tfr_estimate=totals[np.arange(len(rates)), last],
                tfr=width * completed.sum(axis=1),
                tfr_observed=rates.tfr,
                absolute_error=width * np.abs(completed - rates.values).sum(axis=1),
                remark=remarks,
            ),
            "rates": lambda: labels.expand(age=ages, rate=completed),
            "comparison": lambda: labels.expand(
                age=ages,
                base=base.values,
                base_cumulated=width * base.values.cumsum(axis=1),
                observed=rates.values,
                theoretical=completed,
                theoretical_cumulated=width * completed.cumsum(axis=1),
                used=is_known,
            ),
            "estimates": lambda: labels.expand(
                age=ages,
                tfr_estimate=totals,
                base_transformed=completion.x,
                transformed=completion.y,
            ).take(is_known.ravel()),
            "later_estimates": lambda: labels.expand(age=ages, tfr_estimate=totals).take(drawn),
        },
        details=("later_estimates",),
        data={"rates": lambda: _base.computed(rates, completed)},
        notes=[
            "tfr_estimate is the total that the link implies at the last known age. tfr sums the "
            "known and the completed rates, which also follow the level of the last known ones."
        ],
        warnings=warnings,
        charts=[
            prodemog.Chart.of_lines(
                "later_estimates",
                "The TFR as estimated at each known age",
                "Total fertility rate",
                "tfr_estimate",
                name="estimates",
                caption=f"The ages before the base has {_EARLY_SHARE:.0%} of its births are left "
                "out, as their estimates are erratic.",
            ),
            COMPLETED_CHART,
        ],
    )


def _problems(rates: Fertility, known: Array, completion: Completion) -> prodemog.Problems:
    problems = prodemog.Problems(rates.labels)
    _base.refuse_gaps(problems, rates, np.isnan(known[:, :-1]) & np.isfinite(known[:, 1:]))
    problems.add(completion.points < 3, "fewer than three known ages have births, as the base has")
    usable = (completion.b > 0) & (completion.rates <= 1).all(axis=1)
    problems.add(~usable, "the link gives no usable rates; try a base of a more similar shape")
    return problems


TRUNCATED = prodemog.Method(
    name="truncated",
    title="Complete truncated fertility schedules",
    columns=COLUMNS,
    summary="Complete fertility schedules that are cut off at some age, such as young cohorts'.",
    description=(
        "A schedule is cut off by --last-age, by empty rates at its end, or by having fewer ages "
        "than the base. A, B and tfr_estimate follow the paper. The missing rates are a "
        "reconstruction: the linked base's shape, at the level of the last known rates. Where the "
        "true rates are in the input, absolute_error sums the misses. `link cohorts` makes the run "
        "of cohorts that --method freeze and --method trend need."
    ),
    source="Petrioli (1996), section 2.6; Myrskylä, Goldstein and Cheng (2013).",
    inputs=[
        prodemog.Input("rates", Fertility, "Fertility rates by age.", takes_missing=True),
        prodemog.base_input(Fertility),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-1930-1965", year=1935, base=1930, last_age=33.5),
    menu="Fertility",
    subject="Fertility measures",
    program="PARCO",
)
