"""`link parco`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Fertility, Selection, Table, option

from . import _base
from ._columns import COLUMNS
from ._from_curves import CurveName, link_of_curves
from ._transforms import TRANSFORMS, Name, points, schedules


@attrs.frozen
class Options:
    base: Selection | None = prodemog.base_option()
    transform: Name = option("force", help=_base.TRANSFORM_HELP)
    curve: CurveName | None = option(
        None, help="Fit this curve to each schedule, and take A and B from its parameters."
    )


def _run(rates: Fertility, base_file: Fertility | None, options: Options) -> prodemog.Result:
    given_base, given = _base.chosen_base(rates, options.base, base_file), rates
    base, rates = _base.on_common_ages(given_base, given)
    transform, width, labels = TRANSFORMS[options.transform], rates.width, rates.labels
    x, y = (points(transform, data.values, width) for data in (base, rates))
    line = prodemog.fit_lines(x, y)
    problems = prodemog.Problems(labels)
    problems.add(rates.tfr == 0, "there are no births")
    problems.add(line.points < 3, "fewer than three ages can be compared with the base")
    if options.curve:
        a, b = link_of_curves(options.curve, options.transform, base, rates)
        errors = {}
        problems.add(np.isnan(b), f"the {options.curve} curve cannot be fitted")
    else:
        a, b = line.intercept, line.slope
        errors = {"A_error": line.intercept_error, "B_error": line.slope_error}
        problems.add(np.isnan(b), "the base has one value at all the ages in common")
    a, b = problems.blank(a), problems.blank(b)
    on_line = a[:, None] + b[:, None] * x
    theoretical = schedules(transform, base.values, width, a, b, rates.tfr)
    remarks = np.where(b <= 0, "B is not above 0, so the link gives no rates", np.array(None))
    return prodemog.Result(
        title=f"Links to {base.name(0)}, on {transform.formula}",
        tables={
            "summary": problems.summary(
                ["tfr"],
                A=a,
                B=b,
                rr=prodemog.determination(np.where(np.isnan(x), np.nan, y), on_line),
                tfr=rates.tfr,
                **errors,
                points=line.points.astype(int),
                remark=remarks,
            ),
            "transformed": lambda: labels.expand(
                age=rates.mid_ages, base=x, observed=y, theoretical=on_line
            ),
            "rates": lambda: labels.expand(
                age=rates.mid_ages,
                observed=rates.values,
                theoretical=theoretical,
                observed_cumulated=width * rates.values.cumsum(axis=1),
                theoretical_cumulated=width * theoretical.cumsum(axis=1),
            ),
        },
        data={"rates": lambda: _base.computed(rates, theoretical)},
        notes=_notes(base, rates, options),
        warnings=_base.coverage_warnings(given_base, given),
        charts=_charts(labels, base.name(0), transform.formula, b),
    )


def _notes(base: Fertility, rates: Fertility, options: Options) -> list[str]:
    notes = []
    if options.curve:
        notes.append(
            f"A and B come from the parameters of fitted {options.curve} curves; rr measures "
            "that line against the observed values, and can be negative."
        )
    empty = (rates.values == 0) | (base.values == 0)
    if empty.any():
        ages = ", ".join(f"{age:g}" for age in rates.mid_ages[empty.any(axis=0)])
        notes.append(
            "An age with no births, in a series or in the base, is left out of that series' line. "
            f"This affects {empty.any(axis=1).sum():,} of {len(rates):,} series, at ages {ages}."
        )
    return notes


def _spread(b: Array) -> str:
    """What PRODEMOG printed beside its chart: the statistics of the dependent variable."""
    b = b[np.isfinite(b)]
    if len(b) < 2:
        return ""
    return (
        f"B: minimum {b.min():.4f}, maximum {b.max():.4f}, mean {b.mean():.4f}, "
        f"standard deviation {b.std():.4f}."
    )


def _charts(labels: Table, base: str, formula: str, b: Array) -> list[Chart]:
    varying = labels.without(*labels.shared_labels()).columns
    return [
        Chart(
            name="parameters",
            title=f"Linking parameters, with {base} as the base",
            table="summary",
            x="A",
            points=("B",),
            by=varying[:-1],
            names=next(reversed(varying or labels.columns), None),
            level=1,
            y_label="B",
            caption=_spread(b),
        ),
        Chart.of_fit(
            "transformed", formula, "A + B × base",
            name="line", x="base", x_label=f"Base: {base}", y_label=formula,
        ),
        Chart.of_fit(
            "rates", "Rates from the link", "from the link", y_label="Births per woman-year"
        ),
    ]  # fmt: skip


PARCO = prodemog.Method(
    name="parco",
    title="Relate fertility schedules to a base",
    columns=COLUMNS,
    summary="Link fertility schedules to a base schedule by two parameters, A and B.",
    description=(
        "On a transform y of cumulated fertility R(x), each schedule is nearly a straight line of "
        "the base: y = A + B y_base. The base itself has A = 0 and B = 1. `project parco` goes "
        "back from A and B to a schedule."
    ),
    source="Petrioli (2000), section 5.2.3; Petrioli (1996), sections 2.2 to 2.5.",
    inputs=[
        prodemog.Input("rates", Fertility, "Fertility rates by age."),
        prodemog.base_input(Fertility),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-1930-1965", base=1930),
    menu="Fertility",
    subject="Fertility measures",
    program="PARCO",
)
