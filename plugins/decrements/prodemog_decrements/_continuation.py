"""`fit continuation`."""

from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Field, Meaning, Problems, ProdemogError, option
from prodemog_model_tables import fail_at

from ._exits import exits_of


class Closures(prodemog.Tabulation):
    """Users of a contraceptive by month of use, and those who stop for each reason."""

    kind = "closures by month of use"
    by = "month"
    by_names = ("months", "ordinal_month", "duration")
    others = "Closures for this reason"

    exposure = Field(
        "Months of use",
        "woman-months",
        names=("woman_months", "women_months", "months_of_use"),
        required=False,
    )
    entering = Field(
        "Users who start the month",
        "women",
        names=("at_risk", "women_at_risk", "women", "users", "women_at_start", "users_at_start"),
        required=False,
    )
    censored = Field(
        "Users last seen in the month",
        "women",
        names=("lost", "lost_to_follow_up", "withdrawn", "withdrawals"),
        required=False,
    )


@attrs.frozen
class Options:
    at: int = option(12, help="The month of use for the summary.", low=1, metavar="MONTH")
    reasons: tuple[str, ...] | None = option(
        None,
        help="The columns of closures; by default all. Name every reason for which users stop.",
        metavar="NAME,NAME",
    )


def months_of(data: prodemog.Tabulation, state: str) -> NDArray[np.int_]:
    """The months 1, 2, 3 ... spent in a `state`. Each must have its row; the last may be open."""
    months = np.arange(len(data.starts)) + 1
    if (wrong := (data.starts != months) | np.isfinite(data.ends) & (data.ends > months + 1)).any():
        raise ProdemogError(
            f"{data.source} needs a row for each month of {state}, 1, 2, 3 ..., and has none for "
            f"month {months[wrong][0]} alone."
        )
    return months


def cumulative_rates(closures: Array, exposure: Array) -> dict[str, Array]:
    """Potter's rates by each month's end, from series × reasons × months."""
    exposure = exposure[:, None]
    q = closures / (exposure + closures.sum(axis=1, keepdims=True) / 2)
    continuation = np.cumprod(1 - q.sum(axis=1, keepdims=True), axis=2)
    at_start = np.insert(continuation[:, :, :-1], 0, 1, axis=2)
    return {
        "continuation": np.broadcast_to(continuation, q.shape),
        "net": np.cumsum(q * at_start, axis=2),
        "gross": 1 - np.cumprod(1 - closures / (exposure + closures / 2), axis=2),
    }


def _exposure(data: Closures, closed: Array, problems: Problems) -> Array:
    """The woman-months, with the series whose counts are impossible set aside."""

    def fail(wrong: Any, reason: str) -> None:
        fail_at(problems, wrong, data.starts, reason)

    if "exposure" in data.columns:
        exposure = data.exposure
        too_many = closed > 2 * exposure
        fail(too_many, "there are more closures than the woman-months allow in month {}")
    elif "entering" in data.columns:
        leaving = closed + np.nan_to_num(data.censored)
        fail(leaving > data.entering * (1 + 1e-9), "more users leave than enter in month {}")
        # Whoever does not enter the next month has left too, for whatever reason.
        exposure = data.entering - np.fmax(leaving, -np.diff(data.entering, append=np.nan)) / 2
    else:
        raise ProdemogError(
            f"{data.source} needs a column 'exposure' with the woman-months, or 'entering' with "
            "the users at each month's start. Name it with --column exposure=NAME, or --column "
            "entering=NAME."
        )
    gaps = np.isnan(exposure + closed)
    fail(gaps & (np.cumsum(~gaps[:, ::-1], axis=1)[:, ::-1] > 0), "a count is missing in month {}")
    return exposure


def _refuse_false_reasons(data: Closures, names: list[str], closures: Array) -> None:
    """A file's further columns may be a sum of closures, or a count of those who stay."""
    closed, users = closures.sum(axis=1), np.nansum(np.fmax(data.exposure, data.entering))
    for name, column in zip(names, closures.swapaxes(0, 1), strict=True):
        if len(names) > 2 and np.nansum(column) and np.allclose(2 * column, closed, equal_nan=True):
            doubt = "is the sum of the other reasons"
        elif np.nansum(column) > users / 2 > 0:
            doubt = "holds most of each month's users, and so seems to be no reason for stopping"
        else:
            continue
        raise ProdemogError(f"In {data.source}, '{name}' {doubt}. Name the reasons with --reasons.")


def _run(data: Closures, options: Options) -> prodemog.Result:
    months = months_of(data, "use")
    names, closures = exits_of(data, options.reasons, "--reasons")
    closed, faults = closures.sum(axis=1), Problems(data.labels)
    if options.reasons is None:
        _refuse_false_reasons(data, names, closures)
    # An open last row, such as 24+, is no month.
    exposure = np.where(np.isinf(data.ends) & (months > 1), np.nan, _exposure(data, closed, faults))
    by_reason = cumulative_rates(closures, exposure)
    rates = {name: each.reshape(-1, len(months)) for name, each in by_reason.items()}
    labels = data.labels.expand(reason=names).as_labels()
    problems = Problems(labels, np.repeat(faults.reasons, len(names)))
    followed = ~np.isnan(rates["continuation"]) & problems.ok[:, None]
    reach = followed.sum(axis=1)
    problems.add(reach == 0, "there are no users in month 1")
    problems.add(
        reach < options.at,
        lambda row: f"users are followed for {reach[row]} months only; give --at {reach[row]}",
    )
    unused = [name for name in exits_of(data, None, "--reasons")[0] if name not in names]
    left_out = f"Users who stop for {', '.join(unused)} count as lost from view, not as closures."
    at = min(options.at, len(months)) - 1
    return prodemog.Result(
        title=f"Contraceptive continuation at {options.at} months",
        tables={
            "summary": problems.summary(**{name: each[:, at] for name, each in rates.items()}),
            "months": labels.expand(month=months, **rates).take(followed.ravel()),
            "users": lambda: data.labels.expand(
                month=months, exposure=exposure, continuation=rates["continuation"][:: len(names)]
            ).take(followed[:: len(names)].ravel()),
        },
        details=("users",),
        notes=["Net rates are with the other reasons acting, and gross rates without them."]
        + [left_out] * bool(unused),
        charts=[
            _chart("users", "continuation", "Continuation", "Share still using"),
            _chart("months", "net", "Net cumulative closures", "Share who have stopped"),
        ],
    )


def _chart(table: str, column: str, title: str, unit: str) -> Chart:
    return Chart(
        name=column, title=title, table=table, x="month", lines=(column,),
        x_label="Month of use", y_label=unit,
    )  # fmt: skip


CONTINUATION = prodemog.Method(
    name="continuation",
    title="Life table of contraceptive use",
    summary="Continuation of a contraceptive, and net and gross rates of closure by reason.",
    description="A multiple-decrement table by month of use. Users who are lost from view are "
    "taken to be like those who remain.",
    source="Potter (1969) and Tietze (1967); Bocaz (1975), section 3.3.",
    columns={
        "reason": Meaning("Reason for stopping", "", "key"),
        "month": Meaning("Ordinal month of use", "months", "axis"),
        "exposure": Meaning("Months of use", "woman-months"),
        "continuation": Meaning("Share still using at the month's end", "proportion"),
        "net": Meaning("Net cumulative rate: with the other reasons acting", "proportion"),
        "gross": Meaning("Gross cumulative rate: without the other reasons", "proportion"),
    },
    inputs=[
        prodemog.Input(
            "data",
            Closures,
            "By `month`: a column for each reason, and `exposure` or `entering`.",
            takes_missing=True,
        )
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:tietze-iud"),
    menu="Fertility",
    subject="Marriage, conception and kin",
)
