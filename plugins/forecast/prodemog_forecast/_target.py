"""Rates that reach a given life expectancy, by the UN's rotated Lee-Carter model."""

from typing import cast

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, Problems, ProdemogError

from . import _model as model
from ._dates import Dates, Whole
from ._extrapolation import Forecast
from ._history import History, without_zeros
from ._options import Options
from ._remarks import Remarks

LAST_AGE = 130
_LOWEST_OPEN_AGE = 80
# The life expectancies between which b turns into its ultimate shape.
_TURNING = (80, 102)


def closed(history: History, problems: Problems) -> History:
    """The history carried to the last age by `fit life-table`, with one slope in a family."""
    reason = f"closing the table at {LAST_AGE} needs an open age of {_LOWEST_OPEN_AGE} or more"
    if not len(history := history.failing(problems, history.ages[-1] < _LOWEST_OPEN_AGE, reason)):
        return history
    (count, years, width), rates = history.rates.shape, without_zeros(history.rates)
    pairs = history.family[:, None] * years + np.arange(years)
    labels = {"pair": pairs.ravel(), "sex": np.repeat(history.sexes, years)}
    tables = LifeTable.from_mx(history.ages, rates.reshape(-1, width), labels=labels)
    try:
        coherent = bool(history.family_size.max() > 1)
        result = prodemog.fit("life-table", tables, close_at=LAST_AGE, coherent=coherent)
        unfit = result.summary["problem"].astype(bool).reshape(count, years)
    except ProdemogError:
        unfit = np.ones((count, years), dtype=bool)

    def why(place: int) -> str:
        return (
            f"in {history.dates.names[unfit[place].argmax()]} the oldest rates reach 1 or do not "
            "rise, so Kannisto's law cannot close the table; give a lower --open-age"
        )

    if unfit.any():
        return closed(history.failing(problems, unfit.any(axis=1), why), problems)
    longer = cast(LifeTable, result.data["life_table"])
    rates = longer.values.reshape(count, years, -1)
    nothing = np.broadcast_to(np.nan, rates.shape)
    return attrs.evolve(history, ages=longer.ages, rates=rates, deaths=nothing, exposures=nothing)


def positive(b: Array) -> Array:
    """b with no age at which mortality would rise: half of the one before stands in."""
    b = b.copy()
    b[:, 0] = b[:, 0].clip(min=0)
    for age in range(1, b.shape[1]):
        b[:, age] = np.where(b[:, age] > 0, b[:, age], b[:, age - 1] / 2)
    return np.asarray(b / b.sum(axis=1, keepdims=True))


def ultimate(ages: Array, b: Array) -> Array:
    """Li, Lee and Gerland's b: level under age 65, and of the present shape above."""
    adults = b[:, (ages >= 15) & (ages < 65)].mean(axis=1, keepdims=True)
    joint = b[:, (ages >= 65) & (ages < 70)].mean(axis=1, keepdims=True)
    shape = np.where(ages < 65, adults, b * adults / joint)
    return np.asarray(shape / shape.sum(axis=1, keepdims=True))


def turned(e0: Array) -> Array:
    """The weight of the ultimate b at a life expectancy."""
    share = (e0 - _TURNING[0]) / (_TURNING[1] - _TURNING[0])
    return np.asarray(np.sin(np.pi / 2 * share.clip(0, 1)))


def to_target(history: History, dates: Dates, options: Options, remarks: Remarks) -> Forecast:
    """Life expectancy moves in a straight line to its target. Where it cannot, e0 is NaN."""
    logs, times = np.log(without_zeros(history.rates)), history.dates.times
    a = logs.mean(axis=1)
    centred = logs - a[:, None]
    k = centred.sum(axis=2)
    own = np.einsum("ptx,pt->px", centred, k) / (k**2).sum(axis=1, keepdims=True)
    b = history.family_mean(positive(own))[history.family]
    explained = model.explained(centred, model.product(b, k))
    drift, sigma = model.random_walk(times, k)

    observed = history.observed()
    goal = np.where(history.sexes == "male", options.e0[-1], options.e0[0])[:, None]
    share = (dates.times - times[-1]) / (dates.times[-1] - times[-1])
    path = observed[:, -1:] + share * (goal - observed[:, -1:])
    for place in np.flatnonzero(goal[:, 0] < observed[:, -1]):
        words = f"the target is below its last e0, {observed[place, -1]:.1f}"
        remarks.add("falling", history.rows[place], words)

    by_age, shapes = {"a": a, "b": b}, np.repeat(b[:, None], len(dates), axis=1)
    if options.rotate:
        by_age["b_ultimate"] = ultimate(history.ages, b)
        weight = turned(history.family_mean(path)[history.family])
        shapes += model.product(by_age["b_ultimate"] - b, weight)
    origin = k[:, -1:] * (options.jump_off == "observed")
    start = logs[:, -1] if options.jump_off == "observed" else a

    def rates(rows: Whole, trial: Array) -> Array:
        move = trial - origin[rows]
        return model.rates_from(start[rows, None] + shapes[rows] * move[..., None])

    def miss(rows: Whole, trial: Array) -> Array:
        return np.asarray(history.expectancy(rates(rows, trial), rows) - path[rows])

    ahead = model.solved(miss, np.broadcast_to(k[:, -1:], path.shape), b.max(axis=1) / 4)
    reached, nothing = np.where(np.isnan(ahead), np.nan, path), np.full(path.shape, np.nan)
    return Forecast(
        history=history,
        dates=dates,
        observed=observed,
        rates=rates(np.arange(len(history)), ahead),
        margin=np.broadcast_to(np.nan, shapes.shape),
        e0={"e0": reached, "e0_lower": nothing, "e0_upper": nothing},
        figures={"drift": drift, "sigma": sigma, "explained": explained},
        by_age=by_age,
        by_year={"k": np.hstack([k, ahead])},
    )
