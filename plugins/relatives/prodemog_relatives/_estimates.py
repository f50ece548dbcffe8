"""What the results share: remarks on single estimates, their means, and their chart."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Chart, Problems, ProdemogError, Table

Mask = NDArray[np.bool_]
OUT_OF_ORDER = "the date is out of order, so do not rely on it"
# Our own threshold for a remark.
_FEW_DEATHS = 25


def remarks_of(*cases: tuple[Any, str]) -> NDArray[Any]:
    """For each place, the texts whose masks hold there; None where none does."""
    masks = np.broadcast_arrays(*(mask for mask, _ in cases))
    remarks = np.full(masks[0].shape, "", dtype=object)
    for mask, (_, text) in zip(masks, cases, strict=True):
        remarks[mask] += f"; {text}"
    texts = [text[2:] or None for text in remarks.ravel()]
    return np.array(texts, dtype=object).reshape(remarks.shape)


def highest_rise(shares: Array) -> Array:
    """How far each series' shares climb above the lowest at a younger age."""
    return np.asarray(np.fmax.reduce(shares - np.fmin.accumulate(shares, axis=1), axis=1))


def out_of_order(years_ago: Array) -> Mask:
    """Where older respondents speak of a more recent time than younger ones, or of the future."""
    return np.asarray(years_ago < np.fmax.accumulate(np.fmax(years_ago, 0), axis=1))


def within(points: Any, use: tuple[int, int], possible: range) -> Mask:
    """A mask of the points in the range that --use gives."""
    if not any(use[0] <= point <= use[1] for point in possible):
        raise ProdemogError(
            f"--use takes a range that holds one of {possible[0]}, {possible[1]} ... "
            f"{possible[-1]}, not {use[0]}:{use[1]}."
        )
    return np.asarray((points >= use[0]) & (points <= use[1]))


def gaps(chosen: Mask, used: Mask) -> list[tuple[Any, str]]:
    """The series whose means rest on fewer estimates than were chosen, or on none."""
    lost, some = (chosen & ~used).any(axis=1), used.any(axis=1)
    return [
        (~chosen.any(axis=1), "no estimate lies in the range of --use"),
        (lost & ~some, "the reports give no level of mortality; check the columns and their units"),
        (lost & some, "an estimate that gives no level is left out of the means"),
    ]


def few_deaths(dead: Array, chosen: Mask, whose: str) -> tuple[Any, str]:
    """The series whose chosen estimates rest on few deaths; NaN is a number that is not known."""
    return (
        (np.where(chosen, dead, 0).sum(axis=1) < _FEW_DEATHS) & chosen.any(axis=-1),
        f"the means rest on under {_FEW_DEATHS} dead {whose}, so chance moves them by a fifth or "
        "more; pool areas",
    )


def mean_of(values: Array, used: Mask) -> Array:
    """Each series' mean over the places that are used and have a value."""
    counted = used & np.isfinite(values)
    return np.asarray(np.where(counted, values, 0).sum(axis=1) / counted.sum(axis=1))


def estimates_table(problems: Problems, shown: Any, **columns: Any) -> Table:
    """A row for each place that is `shown`, in the series without a problem."""
    shape = np.broadcast_shapes(*map(np.shape, columns.values()))
    rows = np.broadcast_to(problems.ok[:, None] & shown, shape)
    return problems.labels.expand(**columns).take(rows.ravel())


def warnings_of(problems: Problems, remarks: NDArray[Any]) -> list[str]:
    """The first remark on a whole series, with a count of the others."""
    return Problems(problems.labels, problems.blank(remarks)).as_warnings()


def estimates_chart(title: str, legend: dict[str, str], dated: bool, whose: str) -> Chart:
    """The estimates against their dates, or else against age, with those that were used marked."""
    return Chart(
        name="estimates",
        title=title,
        table="estimates",
        x="date" if dated else "age",
        points=tuple(legend),
        legend=legend | {"used": "left out of the summary"},
        used="used",
        level=0,
        x_label="Date to which the estimate refers" if dated else f"First age of the {whose} group",
        y_label="Probability of dying",
    )
