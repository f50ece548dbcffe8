"""`link logit`."""

from collections.abc import Callable

import numpy as np

import prodemog_core as prodemog
import prodemog_parafuso as parafuso
from prodemog_core import Array, Chart, LifeTable, Table

from . import _link as link
from ._columns import COLUMNS
from ._options import Options
from ._transforms import TRANSFORMS

_LAST_STURDY_AGE = 95


def _linked(
    base: LifeTable, a: Array, b: Array, labels: Table, options: Options
) -> tuple[LifeTable, dict[str, Array], dict[str, Array]]:
    """The tables that the links give on the base's ages, their figures, and the base's."""
    if way_back := TRANSFORMS[options.transform].linked:
        tables = link.linked_tables(base, way_back(base.ages, link.shares(base), a, b), labels)
        return tables, {"e0": tables.e0}, {"e0": base.e0}
    curve = link.base_curve(base, options)
    parameters = parafuso.linked_parameters(curve, a, b)
    yearly = parafuso.life_table(parameters, labels)
    tables = yearly.at_ages(np.intersect1d(base.ages, yearly.ages))
    return tables, parafuso.figures(parameters), parafuso.figures(curve)


def _run(tables: LifeTable, base_file: LifeTable | None, options: Options) -> prodemog.Result:
    base = prodemog.pick_base(tables, options.base, base_file)
    found = link.points(tables, base, options)
    figures = link.estimates(found, options)
    problems = prodemog.Problems(tables.labels)
    problems.add(figures["points"] < 2, "a line needs two ages with some survivors and some deaths")
    problems.add(~(figures["b"] > 0), "the slope b is not above 0, so the link gives no life table")
    problems.need_one()
    done = problems.ok
    labels = tables.labels.take(done)
    a, b, a_lines, b_lines = (figures[k][done, None] for k in ("a", "b", "a_lines", "b_lines"))
    linked, further, of_base = _linked(base, a, b, labels, options)
    figures |= {name: problems.spread(values) for name, values in further.items()}
    full = link.has_own_e0(tables)
    figures["e0_observed"] = np.where(full, tables.e0, np.nan)
    whole = (found.ages % 1 == 0).all()
    open_ages = tables.ages[tables.open_group[done], None]
    shown: dict[str, Table | Callable[[], Table]] = {
        "summary": problems.summary(**figures, remark=tables.problems()),
        "base": base.labels.beside(**of_base),
        "link": lambda: labels.expand(
            age=found.ages.astype(int) if whole else found.ages,
            base=found.base[done],
            observed=found.observed[done],
            theoretical=a + b * found.base[done],
            theoretical_lines=a_lines + b_lines * found.base[done],
        ).take((found.ages <= open_ages).ravel()),
        "survivors": lambda: labels.expand(
            age=linked.age_column,
            base=base.lx_at(linked.ages),
            observed=link.survivors(tables, linked.ages)[done],
            theoretical=linked.lx,
            used=np.isin(linked.ages, [linked.ages[0], *found.ages]) & (linked.ages <= open_ages),
        ),
        "life_table": linked.table,
    }
    to_base = f" to the base {base.name(0)}" if base.labels.columns else ""
    return prodemog.Result(
        title=f"The {options.transform} link{to_base}",
        tables=shown,
        data={"life_table": linked},
        details=("survivors",),
        notes=_notes(options, found.ages),
        warnings=[*base.warnings, *(tables.take(full).warnings if full.any() else [])],
        charts=_charts(TRANSFORMS[options.transform].formula),
    )


def _notes(options: Options, ages: Array) -> list[str]:
    formula = TRANSFORMS[options.transform].formula
    how = "as given" if options.parameters else "by least squares (path 2)"
    axis = "ln age" if options.transform == "double-log" else "age"
    notes = [
        f"y = {formula}. The link y = a + b y(base), {how}, gives the theoretical table. "
        f"a_lines and b_lines come from each table's own line on {axis} (path 1)."
    ]
    if ages[-1] > _LAST_STURDY_AGE and options.to_age is None and not options.parameters:
        notes.append(
            f"Every age weighs alike, up to {ages[-1]:g}, so the few oldest survivors pull the "
            "line hard. --to-age 90 leaves them out."
        )
    if options.transform == "logit":
        notes.append("Brass halves the logit: his alpha is a / 2, and his beta is b.")
    if options.transform == "resistance":
        method = "least squares" if options.xm is None else "fixed points"
        notes.append(
            f"The base is a resistance curve fitted by {method}. P1 to P5, q0, xm and r_xm are the "
            "linked curve's, and e0 is its trapezoid rule on single years."
        )
    return notes


def _charts(formula: str) -> list[Chart]:
    return [
        Chart.of_fit(
            "link", f"The link on {formula}", "a + b y(base)",
            x="base", x_label=f"{formula} of the base", y_label=formula,
        ),
        Chart.of_fit(
            "survivors", "Survivors, observed and linked", "linked",
            lines=("theoretical", "base"), used="used", y_label="Survivors of 100,000",
        ),
    ]  # fmt: skip


LOGIT = prodemog.Method(
    name="logit",
    title="Relate life tables by Brass's logits",
    columns=COLUMNS,
    summary="Link life tables to a base table by a straight line between their logits.",
    description="With P the share alive and Q = 1 - P, y = ln(Q/P). Path 2 fits y = a + b y(base); "
    "path 1 gets a_lines and b_lines from each table's line on age. The link also gives a "
    "theoretical table on the base's ages, and so completes a table known at a few ages only.",
    source="Petrioli (2000), section 6.1; Petrioli (1996), sections 1.2 to 1.5; Brass (1971).",
    inputs=[
        prodemog.Input("tables", LifeTable, "The life tables to link.", takes_missing=True),
        prodemog.base_input(LifeTable),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-females", year="1960-62", base="1970-72"),
    menu="Mortality",
    program="LOGIT",
    subject="Comparing mortality",
)
