"""`assess birth-orders`: Henry's period parity progression ratios."""

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Field, Problems, ProdemogError, Tabulation, option

from ._progression import COLUMNS, ratios_chart


class BirthOrders(Tabulation):
    """Births by order. The calendar year is a label of the series."""

    kind = "births by order"
    by = "order"
    by_names = ("birth_order", "order_of_birth", "live_birth_order", "rank")

    births = Field("Births of this order in the year", "births", names=("count",))


@attrs.frozen
class Options:
    intervals: tuple[float, ...] = option(
        help="The shares of next births that come 0, 1, 2 ... calendar years after the one "
        "before, such as 0,0.1,0.4,0.3,0.2. They add up to 1.",
        low=0, high=1, metavar="SHARE,SHARE,...",
    )  # fmt: skip


def _years(data: BirthOrders) -> NDArray[np.int_]:
    years = data.label("year")
    if years is None or not all(str(year).isdigit() for year in years):
        raise ProdemogError(f"{data.source} needs a column 'year', with single calendar years.")
    return years.astype(int)


def _keys(data: BirthOrders) -> list[tuple[tuple[object, ...], int]]:
    """Each series' population and calendar year."""
    others = data.labels.without(data.label_name("year") or "year")
    return [(tuple(row.values()), year) for row, year in zip(others, _years(data), strict=True)]


def _history(data: BirthOrders, lags: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each series, the rows of the whole input that lie `lags` years back; -1 if absent."""
    rows = {key: row for row, key in enumerate(_keys(data.whole))}
    return np.array([[rows.get((who, year - z), -1) for z in lags] for who, year in _keys(data)])


def _run(births: BirthOrders, options: Options) -> prodemog.Result:
    shares = np.array(options.intervals)
    if abs(shares.sum() - 1) > 0.005:
        raise ProdemogError(f"The --intervals must add up to 1, not {shares.sum():g}.")
    # A last group such as 5+ or 5-9 is no single order.
    closed = births.ends - births.starts == 1
    orders = births.starts[closed]
    if len(orders) < 2 or not np.array_equal(births.starts, np.arange(len(closed)) + 1):
        raise ProdemogError(
            f"{births.source} needs the births of each order, from 1 to at least 2, with none "
            "left out."
        )
    lags = np.flatnonzero(shares)
    history = _history(births, lags)
    dates, first = _years(births), _years(births.whole).min()
    known = dates - lags[-1] >= first
    if not known.any():
        raise ProdemogError(
            f"These --intervals need the births of the {lags[-1]} years before a year, and no year "
            f"chosen from {births.source} has them. Add earlier years, or give fewer intervals."
        )
    years = births.take(known)
    earlier = births.whole.births[history[known]][:, :, closed][:, :, :-1]
    exposed = np.einsum("z,szo->so", shares[lags] / shares.sum(), earlier)
    later, problems = years.births[:, closed][:, 1:], Problems(years.labels)
    absent = history[known] < 0
    problems.add(
        absent.any(axis=1),
        lambda row: f"the births of {dates[known][row] - lags[absent[row]][0]} are missing",
    )
    gaps, unexposed = np.isnan(exposed + later), (exposed == 0) & (later > 0)
    problems.add(gaps.any(axis=1), "births are missing then or in a year before")
    problems.add(unexposed.any(axis=1), "births of one order follow none of the last")
    ratios = problems.blank(later / exposed)
    remarks = Problems(years.labels)
    remarks.add(
        (ratios > 1).any(axis=1),
        "a ratio is above 1: births are being made up, or the --intervals do not suit",
    )
    notes = [f"per_mother counts births up to order {orders[-1]:g}, so it is low if more follow."]
    if not known.all():
        notes.append(f"Years before {first + lags[-1]} have too short a history, and are left out.")
    per_mother = 1 + np.nan_to_num(ratios).cumprod(axis=1).sum(axis=1)
    return prodemog.Result(
        tables={
            "summary": problems.summary(per_mother=per_mother, remark=remarks.reasons),
            "ratios": years.labels.expand(children=orders[:-1].astype(int), ratio=ratios),
        },
        main="ratios",
        notes=notes,
        warnings=remarks.as_warnings(),
        charts=[ratios_chart("ratio", "Period parity progression ratios")],
    )


BIRTH_ORDERS = prodemog.Method(
    name="birth-orders",
    title="Period parity progression from births by order",
    summary="Henry's parity progression ratios, from registered births by year and order alone.",
    description="Each year's births of one order are divided by a weighted mean of earlier years' "
    "births of the order before. Bocaz's formula is damaged in our copy, and this is our reading "
    "of it. A year chosen with --year still draws on the years before it.",
    source="Henry (1953), as reported by Bocaz (1975), section 3.2.",
    columns=COLUMNS
    | {"per_mother": ("Children per woman who has any, at the year's ratios", "children")},
    inputs=[
        prodemog.Input("births", BirthOrders, "`births` by `year` and `order`.", takes_missing=True)
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-birth-orders", intervals="0,0.1,0.4,0.3,0.2"),
    menu="Fertility",
    subject="Fertility measures",
)
