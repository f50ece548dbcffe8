"""`assess tempo`: the TFR without the effect of changing ages at birth (Bongaarts-Feeney)."""

import re
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, Meaning, ProdemogError, Table

from ._periods import Periods, Rows

_ORDER = re.compile(r"(birth|live.?birth)?.?(order|rank)|ord.?brth|parity", re.IGNORECASE)
_ALL_ORDERS = ("all", "total", "tot", "t", "all orders", "all births")
_FAST = 0.5
# The share by which the orders may miss their total: rounding, and a few births of unknown order.
_MISMATCH = 0.03


@attrs.frozen(eq=False)
class _Orders:
    """For each schedule: the yearly change `r` in its mean age, and the years it is taken over."""

    tfr: Array
    mean_age: Array
    r: Array
    span: Array

    @property
    def adjusted(self) -> Array:
        divisor = np.where(self.r < 1, 1 - self.r, np.nan)
        return np.where(self.tfr == 0, 0 * self.span, self.tfr / divisor)


def _orders(rates: Fertility) -> _Orders:
    """The years on either side come from the whole input, whichever were selected."""
    whole = Periods.of(rates.whole)
    ages = rates.whole.moments()["mean_age"]
    change = np.full((2, len(ages)), np.nan)
    for _, rows in whole.runs():
        years = whole.years[rows]
        # A gap on one side would make this the change of some other year.
        span = np.where(np.diff(years, 2) == 0, years[2:] - years[:-2], np.nan)
        change[:, rows[1:-1]] = (ages[rows[2:]] - ages[rows[:-2]]) / span, span
    own: slice | list[int] = slice(None)
    if rates.whole is not rates:
        places = {tuple(labels.values()): row for row, labels in enumerate(rates.whole.labels)}
        own = [places[tuple(labels.values())] for labels in rates.labels]
    return _Orders(rates.tfr, ages[own], *change[:, own])


def _run(rates: Fertility, options: object) -> prodemog.Result:
    periods, orders, labels = Periods.of(rates), _orders(rates), rates.labels
    order = next((name for name in labels.columns if _ORDER.fullmatch(name)), None)
    names = np.array([str(each) for each in labels[order]] if order else ["all"] * len(rates))
    is_total = np.isin(np.char.lower(names), _ALL_ORDERS)
    year_of = periods.groups([order or ""])
    # A row for all orders beside the orders themselves would count each birth twice.
    counted = ~is_total | (np.bincount(year_of, ~is_total) == 0)[year_of]
    firsts = np.flatnonzero(counted)[np.unique(year_of[counted], return_index=True)[1]]

    def summed(values: NDArray[Any]) -> Array:
        return np.asarray(np.bincount(year_of[counted], values[counted]), dtype=float)

    problems = prodemog.Problems(labels.without(order or "", "file").take(firsts))
    faults = np.where(counted, rates.problems(), np.array(None))
    faulty = summed(faults.astype(bool)) > 0
    problems.add(faulty, lambda year: next(filter(None, faults[year_of == year])))
    population_of = periods.groups([order or "", periods.name])[firsts]
    _add_absent_orders(problems, population_of, year_of[~is_total], names[~is_total])
    tfr, adjusted = summed(orders.tfr), summed(orders.adjusted)
    problems.add(tfr == 0, "there are no births")
    if np.isnan(orders.span).all():
        raise ProdemogError(
            "A year needs the rates of the years before and after it, equally far off, and none "
            f"chosen from {rates.source} has them. Give three years or more."
        )
    fast = summed(np.abs(orders.r) > _FAST) > 0
    remarks = np.full(len(firsts), None, dtype=object)
    stated = np.zeros(len(firsts))
    np.maximum.at(stated, year_of[is_total], orders.tfr[is_total])
    unequal = problems.ok & (stated > 0) & (np.abs(tfr - stated) > _MISMATCH * stated)
    remarks[is_total[firsts] & ~is_total.all()] = "it has no orders, so its total is adjusted"
    remarks[unequal] = "its orders do not add up to its total"
    remarks[fast] = f"a mean age moves by over {_FAST} years a year, so the adjustment is unsure"
    remarks[np.isnan(adjusted)] = "a year beside it has no mean age"
    remarks[summed(orders.r >= 1) > 0] = "a mean age rises by a year or more a year: no adjustment"
    remarks[np.isnan(summed(orders.span))] = "it lacks a year on one side"
    warnings = []
    if is_total[firsts].any():
        warnings.append(_NO_ORDERS.format("The" if is_total.all() else "Some years'"))
    for row in np.flatnonzero(unequal)[:1]:
        warnings.append(
            f"In {unequal.sum()} of {len(firsts)} years the orders do not add up to the total: at "
            f"first, to a TFR of {tfr[row]:.3f} against {stated[row]:.3f}. Check that no order is "
            "missing, and that none overlap, as 3+ and 4 do."
        )
    if (fast & problems.ok).any():
        warnings.append(
            f"In {(fast & problems.ok).sum()} of {len(firsts)} years a mean age moves by over "
            f"{_FAST} years a year, and the adjustment is unsure or left empty."
        )
    notes = [
        "The adjustment is noisy from year to year, and is no forecast of a cohort's fertility."
    ]
    if np.nanmax(orders.span) > 2:
        notes.append("The schedules are several years apart, so r is a mean over that time.")
    tables = {
        "summary": problems.summary(
            tfr=tfr,
            tfr_adjusted=adjusted,
            tempo_effect=tfr - adjusted,
            mean_age=summed(np.where(orders.tfr == 0, 0, orders.tfr * orders.mean_age)) / tfr,
            remark=remarks,
        ),
        "orders": labels.beside(
            tfr=orders.tfr, mean_age=orders.mean_age, r=orders.r, tfr_adjusted=orders.adjusted
        ),
    }
    tables["trend"] = _trend(tables["summary"], periods.name, periods.years[firsts])
    return prodemog.Result(
        title="Tempo-adjusted total fertility",
        tables=tables,
        details=("orders", "trend"),
        notes=notes,
        warnings=warnings,
        charts=[_CHART],
    )


def _add_absent_orders(
    problems: prodemog.Problems, population_of: Rows, year_of: Rows, names: NDArray[np.str_]
) -> None:
    """Fail a year that lacks an order which other years have, since its sum would be short."""
    orders, order_of = np.unique(names, return_inverse=True)
    present, usual = np.zeros((2, len(population_of), len(orders)), dtype=bool)
    present[year_of, order_of] = usual[population_of[year_of], order_of] = True
    absent = usual[population_of] & ~present & present.any(axis=1, keepdims=True)
    problems.add(
        absent.any(axis=1), lambda year: f"there are no rates for order {orders[absent[year]][0]}"
    )


def _trend(summary: Table, name: str, years: Rows) -> Table:
    """The summary's two rates by a numeric year, as a chart needs them."""
    others = [each for each in summary.labels if each != name]
    labels = Table({each: summary[each] for each in others}, others, len(years))
    table = labels.beside(year=years, tfr=summary["tfr"], tfr_adjusted=summary["tfr_adjusted"])
    return table.take(years.argsort(kind="stable"))


_NO_ORDERS = (
    "{} rates are not by birth order, so the total is adjusted. A change in family size also "
    "moves the mean age, and is then mistaken for tempo. A label order tells the orders apart."
)
_CHART = prodemog.Chart(
    name="tfr", title="Total fertility, and its tempo adjustment", table="trend", x="year",
    lines=("tfr_adjusted", "tfr"), legend={"tfr": "TFR", "tfr_adjusted": "adjusted TFR"},
    x_label="Year", y_label="Births per woman",
)  # fmt: skip

TEMPO = prodemog.Method(
    name="tempo",
    title="Tempo-adjusted total fertility (Bongaarts-Feeney)",
    summary="The TFR that there would have been, had the mean ages at birth stood still.",
    description=(
        "For each birth order the TFR is divided by 1 − r, where r is the yearly change in the "
        "mean age, from the year before to the year after. The orders, which a label order tells "
        "apart, are then summed. The first and the last year get no value."
    ),
    source="Bongaarts and Feeney (1998).",
    columns={
        "tfr_adjusted": ("Tempo-adjusted total fertility rate", "births per woman"),
        "tempo_effect": Meaning(
            "TFR less the adjusted TFR; negative while births are postponed",
            "births per woman",
            floor=1,
        ),
        "r": Meaning("Change in the mean age at birth", "years per year", floor=1),
    },
    inputs=[
        prodemog.Input(
            "rates", Fertility, "Fertility rates by year, best by birth order.", takes_missing=True
        )
    ],
    run=_run,
    example=prodemog.Example("sample:synthetic-postponement"),
    menu="Fertility",
    subject="Fertility measures",
)
