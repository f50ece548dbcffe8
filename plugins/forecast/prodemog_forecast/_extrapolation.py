"""Carrying a history forward: Lee-Carter with its adjustments, and Li-Lee."""

from statistics import NormalDist

import attrs
import numpy as np

from prodemog_core import Array

from . import _model as model
from ._dates import Dates, Whole
from ._history import History, without_zeros
from ._options import Options
from ._remarks import Remarks

_POORLY_EXPLAINED = 0.5


@attrs.frozen(eq=False, kw_only=True)
class Forecast:
    """A history's rates at later `dates`, with the limits of ln m at ± `margin`.

    The columns of `figures` have a value a population. Those of `by_age` have one for each age,
    those of `by_year` for each year past and to come, and those of `e0` for each year to come.
    """

    history: History
    dates: Dates
    observed: Array
    rates: Array
    margin: Array
    e0: dict[str, Array]
    figures: dict[str, Array]
    by_age: dict[str, Array]
    by_year: dict[str, Array]


@attrs.frozen(eq=False)
class _Factor:
    """A term b(x) k(t), with the move of k from its last year and the margin of that move."""

    b: Array
    k: Array
    move: Array
    margin: Array

    def columns(self, name: str) -> dict[str, Array]:
        ahead, past = self.k[:, -1:] + self.move, np.full(self.k.shape, np.nan)
        past[:, -1] = self.k[:, -1]
        return {
            name: np.hstack([self.k, ahead]),
            f"{name}_lower": np.hstack([past, ahead - self.margin]),
            f"{name}_upper": np.hstack([past, ahead + self.margin]),
        }


def _adjusted(history: History, adjust: str, a: Array, b: Array, k: Array, e0: Array) -> Array:
    """Each year's k refitted to its life expectancy or its deaths; NaN where none fits."""

    def miss(rows: Whole, trial: Array) -> Array:
        rates = model.rates_from(a[rows, None] + model.product(b[rows], trial))
        if adjust == "e0":
            return np.asarray(history.expectancy(rates, rows) - e0[rows])
        expected = (rates * history.exposures[rows]).sum(axis=2)
        return np.asarray(np.log(expected / history.deaths[rows].sum(axis=2)))

    return k if adjust == "none" else model.solved(miss, k, np.abs(b).max(axis=1))


def _limits(history: History, logs: Array, factors: list[_Factor]) -> dict[str, Array]:
    """e0, with the limits that those of each k give it. Independent terms add in squares."""
    e0 = history.expectancy(model.rates_from(logs))
    below, above = np.zeros(e0.shape), np.zeros(e0.shape)
    for factor in factors:
        shift = model.product(factor.b, factor.margin)
        ends = [history.expectancy(model.rates_from(logs + s * shift)) - e0 for s in (-1, 1)]
        below += np.minimum(*ends).clip(max=0) ** 2
        above += np.maximum(*ends).clip(min=0) ** 2
    return {"e0": e0, "e0_lower": e0 - np.sqrt(below), "e0_upper": e0 + np.sqrt(above)}


def _own_factor(past: Dates, dates: Dates, left: Array, z: float) -> tuple[_Factor, Array]:
    """Li and Lee's second term, from what the common one leaves, and its φ."""
    b, k = model.first_pair(left)
    # Its b takes both signs, and their sum may be near 0.
    size = np.abs(b).sum(axis=1, keepdims=True)
    b, k = b / size, k * size
    adjacent = np.flatnonzero(np.diff(past.starts) == past.step)
    steps = np.ceil((dates.starts - past.starts[-1]) / past.step)
    phi, move, error = model.autoregression(k, adjacent, steps)
    return _Factor(b, k, move, z * error), phi


def extrapolated(history: History, dates: Dates, options: Options, remarks: Remarks) -> Forecast:
    """The forecast for these dates."""
    z, times = NormalDist().inv_cdf(0.5 + options.confidence / 200), history.dates.times
    logs, observed = np.log(without_zeros(history.rates)), history.observed()
    pool = history.pooled() if options.coherent else history
    pool_logs = np.log(without_zeros(pool.rates)) if options.coherent else logs
    a = pool_logs.mean(axis=1)
    b, k = model.first_pair(centred := pool_logs - a[:, None])
    explained = model.explained(centred, model.product(b, k))
    e0 = pool.observed() if options.coherent else observed
    refitted = _adjusted(pool, options.adjust, a, b, k, e0)
    lost = np.isnan(refitted)
    k = np.where(lost.any(axis=1, keepdims=True), k, refitted)
    if options.coherent:
        b, k, lost = b[history.family], k[history.family], lost[history.family]
        a, k = logs.mean(axis=1), k - k.mean(axis=1, keepdims=True)
    for place in np.flatnonzero(lost.any(axis=1)):
        year = history.dates.names[lost[place].argmax()]
        remarks.add("unadjusted", history.rows[place], f"no k gives the {options.adjust} of {year}")

    drift, sigma = model.random_walk(times, k)
    years = dates.times - times[-1]
    error = model.walk_error(sigma, times[-1] - times[0], years)
    factors = [_Factor(b, k, drift[:, None] * years, z * error)]
    figures, by_age = {"drift": drift, "sigma": sigma, "explained": explained}, {"a": a, "b": b}
    by_year = factors[0].columns("k")
    if options.coherent:
        centred, common = logs - a[:, None], model.product(b, k)
        own, figures["phi"] = _own_factor(history.dates, dates, centred - common, z)
        factors.append(own)
        by_age["b_own"], by_year = own.b, by_year | own.columns("k_own")
        figures["explained"] = model.explained(centred, common + model.product(own.b, own.k))

    fitted = a + sum(each.b * each.k[:, -1:] for each in factors)
    start = fitted if options.jump_off == "fitted" else logs[:, -1]
    ahead = start[:, None] + sum(model.product(each.b, each.move) for each in factors)
    _remark_on_fit(history, figures, b, remarks)
    return Forecast(
        history=history,
        dates=dates,
        observed=observed,
        rates=model.rates_from(ahead),
        margin=np.sqrt(sum(model.product(each.b, each.margin) ** 2 for each in factors)),
        e0=_limits(history, ahead, factors),
        figures=figures,
        by_age=by_age,
        by_year=by_year,
    )


def _remark_on_fit(history: History, figures: dict[str, Array], b: Array, remarks: Remarks) -> None:
    rising = b * figures["drift"][:, None] > 1e-12
    for place, row in enumerate(history.rows.tolist()):
        if (ages := history.ages[rising[place]]).size:
            where = f"{len(ages)} ages from {ages[0]:g} to {ages[-1]:g}"
            where = where if len(ages) > 1 else f"age {ages[0]:g}"
            remarks.add("rising", row, f"mortality rises at {where}")
        if (share := figures["explained"][place]) < _POORLY_EXPLAINED:
            remarks.add("poor", row, f"{share:.0%} of the variance is explained")
        if "phi" in figures and not abs(phi := figures["phi"][place]) < 1:
            remarks.add("diverging", row, "φ is unknown" if np.isnan(phi) else f"φ is {phi:.3f}")
