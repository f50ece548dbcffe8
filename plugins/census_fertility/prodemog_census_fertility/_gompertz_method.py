"""`fit relational-gompertz`."""

from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Chart, Fertility, Meaning, option

from . import _gompertz as model
from . import _options as shared
from ._options import chosen
from ._reports import GROUPS, INPUT, FertilityReports, means_of

_POINT_AGES, _RATE_AGES = GROUPS[:5], np.arange(10, 50, 5)


@attrs.frozen
class Options:
    f_ages: tuple[int, int] = option(
        (15, 39), help="The ages of the F points to use.", low=15, high=39, metavar="FROM:TO"
    )
    p_ages: tuple[int, int] = option(
        (15, 39), help="The ages of the P points to use.", low=15, high=39, metavar="FROM:TO"
    )
    shape_only: bool = option(
        False, help="Ignore the parities: smooth the recent rates, and keep their level."
    )
    age_at: shared.AgeAt = shared.age_at_option()


def _run(reports: FertilityReports, options: Options) -> prodemog.Result:
    with_parities = "parity" in reports.columns and not options.shape_only
    means = means_of(reports, with_parities)
    problems, notes = means.problems, means.notes
    sets = {"F": model.recent_points(means.rates, options.age_at)}
    wanted = [chosen(_POINT_AGES, options.f_ages, "--f-ages")]
    if with_parities:
        sets["P"] = model.parity_points(means.parities)
        wanted.append(chosen(_POINT_AGES, options.p_ages, "--p-ages"))
    else:
        notes.append("No parities are used, so the level is that of the reported rates.")

    g = np.concatenate([each.g for each in sets.values()])
    y = np.hstack([each.y for each in sets.values()])
    used = np.concatenate(wanted) & ~np.isnan(y)
    lines = prodemog.fit_lines(g, np.where(used, y, np.nan))
    curvature, beta = np.mean([each.curvature for each in sets.values()]), lines.slope
    alpha = lines.intercept - curvature * (beta - 1) ** 2 / 2
    # The last set gives the level: the parities, if they are used.
    totals, giving = [*sets.values()][-1].totals(alpha, beta), used[:, -len(_POINT_AGES) :]
    tfr = np.where(giving, totals, 0).sum(axis=1) / giving.sum(axis=1)
    rates, reported = model.schedule(alpha, beta, tfr), 5 * means.rates.sum(axis=1)
    problems.add(lines.points < 2, "fewer than two points can be used; widen --f-ages")
    problems.add(~giving.any(axis=1), "no P point can be used, as the parities do not rise")
    problems.add(~(beta > 0), "the points do not rise with age, so the model does not apply")
    problems.add(~(rates <= 1).all(axis=1), "a fitted rate would be over one birth a year")
    remarks, ok = means.judge_level(tfr / reported), problems.ok
    problems.need_one()
    remarks.add(
        ok & ((np.abs(alpha) > 0.3) | (beta < 0.8) | (beta > 1.25)),
        "alpha is outside -0.3 to 0.3, or beta outside 0.8 to 1.25, so the standard suits poorly; "
        "in the chart, see above all whether the points of ages 15-19 stray",
    )
    remarks.add(
        ok & (np.concatenate(wanted) & ~used).any(axis=1),
        "a point is dropped, as its value is 0 or not below the next group's",
    )

    fitted = Fertility(ages=_RATE_AGES, values=rates[ok], labels=problems.labels.take(ok))
    observed = np.insert(means.rates[ok], 0, np.nan, axis=1)
    on_line = lines.intercept[ok, None] + beta[ok, None] * g
    tables: dict[str, Any] = {
        "summary": problems.summary(
            alpha=alpha, beta=beta, tfr=tfr, tfr_reported=reported, rr=lines.rr,
            remark=remarks.reasons,
        ),
        "rates": fitted.labels.expand(age=_RATE_AGES, observed=observed, rate=fitted.values),
        "points": fitted.labels.expand(
            set=np.repeat(list(sets), len(_POINT_AGES)),
            age=np.tile(_POINT_AGES, len(sets)),
            g=g,
            y=y[ok],
            theoretical=on_line,
            residual=y[ok] - on_line,
            used=used[ok],
            mid_age=np.tile(_POINT_AGES + 2.5, len(sets)),
        ),
        **shared.chart_tables(means.rates[ok], fitted, options.age_at),
    }  # fmt: skip
    return prodemog.Result(
        tables=tables,
        data={"rates": fitted},
        main="rates",
        details=("reported", "curve"),
        notes=notes,
        warnings=remarks.as_warnings(),
        charts=[
            _POINTS_CHART,
            _RESIDUALS_CHART,
            shared.rates_chart("rate", "relational Gompertz", caption=shared.SPLIT),
        ],
    )


_POINTS_CHART = Chart(
    name="points",
    title="F points and P points",
    table="points",
    x="g",
    points=("y",),
    lines=("theoretical",),
    names="set",
    used="used",
    legend={"y": "observed", "theoretical": "fitted line"},
    x_label="g(x), from the standard",
    y_label="z(x) − e(x)",
)
_RESIDUALS_CHART = Chart(
    name="residuals",
    title="Distance from the line",
    table="points",
    x="mid_age",
    points=("residual",),
    names="set",
    used="used",
    level=0,
    x_label="Age",
    y_label="Residual",
)

RELATIONAL_GOMPERTZ = prodemog.Method(
    name="relational-gompertz",
    title="Estimate fertility by the relational Gompertz model",
    summary="Fit a schedule's shape to recent births and parities, and its level to the parities.",
    description="Zaba's ratio method fits one line to the F points, from recent births, and the P "
    "points, from mean parities. Look at the chart, and leave out with --f-ages and --p-ages the "
    "points that stray. The standard is for medium and high fertility. The table `rates` feeds "
    "`project population`.",
    source="Zaba (1981); Moultrie et al. (2013), Tools for Demographic Estimation. The standard is "
    "read at second hand.",
    columns=shared.COLUMNS
    | {
        "alpha": Meaning("Location against the standard, α: below 0, childbearing is later"),
        "beta": Meaning("Spread against the standard, β: above 1, childbearing is narrower"),
        "set": Meaning("F for recent births, P for mean parities", "", "key"),
        "g": Meaning("The standard's g(x)"),
        "y": Meaning("Gompit of the ratio to the next group, less the standard's e(x)"),
        "theoretical": Meaning("y on the fitted line"),
        "residual": Meaning("y, less its value on the line"),
        "used": Meaning("Whether the point enters the fit", "", "diagnostic"),
    },
    inputs=[INPUT],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:malawi-2008-fertility"),
    menu="Fertility",
    subject="Indirect estimation",
)
