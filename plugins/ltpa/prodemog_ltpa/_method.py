"""`fit ltpa`."""

from typing import Any, Literal

import attrs
import numpy as np

import prodemog_core as prodemog
import prodemog_ltan as ltan
import prodemog_parafuso as parafuso
from prodemog_core import Array, LifeTable, ProdemogError, option

_LAST_AGE = 105
_LEAST_OPEN_AGE, _SURE_OPEN_AGE = 60, 80
_UNFITTED = "no resistance curve can be fitted to these survivors"
_TAIL_NOTES = {
    "logistic": "a logistic hazard that keeps the open group's life expectancy, not the resistance "
    "curve, which predicts less well (--tail resistance)",
    "resistance": "the resistance curve, scaled to meet the last given survivors",
}


@attrs.frozen
class Options:
    tail: Literal["logistic", "resistance"] = option(
        "logistic",
        help="What carries the table past its last age: Kannisto's logistic hazard, or the "
        "fitted resistance curve.",
    )


def _check(tables: LifeTable) -> None:
    first, last = tables.ages[[0, -1]]
    if first != 0 or last < _LEAST_OPEN_AGE or last % 1:
        raise ProdemogError(
            f"ltpa needs a table from age 0 to a whole age of {_LEAST_OPEN_AGE} or more, but "
            f"{tables.source} runs from {first:g} to {last:g}."
        )


def _along_resistance(open_age: float, parameters: Array, years: Array) -> tuple[Array, Array]:
    """As `old_age_tail`, by the fitted resistance curve scaled to the survivors at the open age."""
    ahead = 100 * np.linspace(0, 1, 81) ** 2
    alive = parafuso.shares_alive(open_age + np.append(0, years), parameters)
    beyond = parafuso.shares_alive(open_age + years[-1] + ahead, parameters)
    return alive[:, 1:] / alive[:, :1], np.asarray(np.trapezoid(beyond / beyond[:, :1], ahead))


def _extended(tables: LifeTable, parameters: Array, tail: str) -> tuple[LifeTable, Array]:
    """The tables with single years added up to 105, and the share of each tail that is left."""
    open_age = tables.ages[-1]
    if open_age >= _LAST_AGE:
        return tables, np.ones(len(tables))
    years = np.arange(1, _LAST_AGE - open_age + 1)
    if tail == "logistic":
        alive, last_ex = prodemog.old_age_tail(tables, years)
    else:
        alive, last_ex = _along_resistance(open_age, parameters, years)
    unknown = np.full((len(tables), len(years) + 1), np.nan)
    longer = LifeTable.from_lx(
        np.append(tables.ages, open_age + years),
        np.hstack([tables.lx, tables.lx[:, -1:] * alive]),
        labels=tables.labels,
        title=tables.title,
        given_ax=np.hstack([tables.ax[:, :-1], unknown]),
        open_mx=1 / last_ex,
    )
    return longer, alive[:, -1]


def _carried_on(tables: LifeTable, tail: str) -> tuple[dict[str, Any], Array, Array]:
    """For tables of one open age: the summary's figures, and lx and ax by single year to 105."""
    _check(tables)
    shares = tables.lx / tables.radix
    fit = parafuso.fit_least_squares(tables.ages, shares)
    longer, left = _extended(tables, fit.values, tail)
    figures = parafuso.figures(fit.values) | {
        "rr": prodemog.determination(shares, parafuso.shares_alive(tables.ages, fit.values)),
        "converged": fit.converged,
        "remark": np.where(parafuso.is_valid(fit.values), fit.remarks, _UNFITTED),
    }
    del figures["e0"], figures["q0"]
    ages = np.arange(_LAST_AGE + 1)
    lx, ax = np.full((2, len(tables), len(ages)), np.nan)
    if (done := np.isfinite(left)).any():
        annual = ltan.single_years(longer.take(done)).at_ages(ages)
        lx[done], ax[done] = annual.lx, annual.ax
    return figures, lx, ax


def _run(tables: LifeTable, options: Options) -> prodemog.Result:
    parts, order = ltan.by_open_age(tables)
    found, *columns = zip(*(_carried_on(part, options.tail) for part in parts), strict=True)
    figures = {name: np.concatenate([each[name] for each in found])[order] for name in found[0]}
    lx, ax = (np.vstack(each)[order] for each in columns)
    problems = prodemog.Problems(tables.labels)
    problems.add(np.isnan(lx[:, 0]), _UNFITTED)
    problems.need_one()
    done, open_age = problems.ok, parts[0].ages[-1]
    annual = LifeTable.from_lx(
        np.arange(_LAST_AGE + 1), lx[done], given_ax=ax[done], labels=tables.labels.take(done),
        title=tables.title,
    )  # fmt: skip
    abridged = attrs.evolve(annual.abridged(), layout="LSWE")
    summary = problems.summary(
        ["e0_observed"], e0=problems.spread(annual.e0), e0_observed=tables.e0, **figures
    )
    start = f"age {open_age:g}" if len(parts) == 1 else "each table's open age"
    beyond = (
        f"Past {start} they follow {_TAIL_NOTES[options.tail]}."
        if open_age < _LAST_AGE
        else f"The table already reaches age {_LAST_AGE}, so nothing is extrapolated."
    )
    rough = f"Carried on from age {open_age:g}, the oldest ages are only a rough guess."
    return prodemog.Result(
        title=f"Life table carried on to age {_LAST_AGE}",
        tables={
            "summary": summary,
            "abridged": abridged.table,
            "life_table": annual.table,
            "survivors": lambda: ltan.survivors(tables.take(done), annual),
        },
        data={"abridged": abridged, "life_table": attrs.evolve(annual, layout="LTAN")},
        main="life_table",
        notes=[
            f"A reconstruction. The given survivors are kept. {beyond}",
            "P1 to P5 are the resistance function's least-squares fit to the given survivors.",
        ],
        warnings=[rough] if open_age < _SURE_OPEN_AGE else tables.warnings,
        charts=ltan.CHARTS,
    )


LTPA = prodemog.Method(
    name="ltpa",
    title="Extend a life table to age 105",
    columns={**parafuso.COLUMNS, **ltan.COLUMNS},
    summary="Carry an abridged life table on to age 105, and give its resistance parameters.",
    description="A reconstruction: the manual names the program's three results but not its "
    "method. They are the parameters (summary), the table by five years (abridged) and the table "
    "by single year (life_table). The given survivors are kept, and the others never rise.",
    source="Petrioli (2000), section 6.3; Thatcher, Kannisto and Vaupel (1998) for the old ages.",
    inputs=[prodemog.Input("tables", LifeTable, "Abridged life tables, usually to age 85.")],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:italy-females", year="1970-72"),
    menu="Mortality",
    subject="Life tables",
    program="LTPA",
)
