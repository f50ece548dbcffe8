"""The columns of life tables from any one of them, for all series at once."""

from collections.abc import Iterable

import attrs
import numpy as np

from .._base.arrays import Array, Column
from .ax_rules import Separation

RADIX = 100_000.0
_MANY = 0.02 * RADIX

# The open group's rate is extrapolated from this many years before it, with a yearly rise of
# logit mortality held within what adult populations show.
OPEN_SPAN = 10
_RISE = (0.07, 0.15)
HAZARDS = (1e-5, 0.95)
_YEARS_AHEAD = 160 * np.linspace(0, 1, 161) ** 2


@attrs.frozen(eq=False)
class Columns:
    """Series x ages arrays. The last age is the open group."""

    lx: Array
    dx: Array
    qx: Array
    mx: Array
    ax: Array
    Lx: Array
    Tx: Array
    ex: Array


def gathered(ages: Array, count: int, blocks: Iterable[tuple[Column, Columns]]) -> Columns:
    """The columns of all series, from those of each block's rows. Shorter ones are carried on."""
    whole = {name: np.empty((count, len(ages))) for name in attrs.fields_dict(Columns)}
    for rows, block in blocks:
        end, rate = block.lx.shape[1] - 1, block.mx[:, -1:]
        tail, ahead = block, ages[end:] - ages[end]
        if len(ahead) > 1:
            unknown = np.full((len(rate), len(ahead) - 1), np.nan)
            steady = Separation("constant-hazard", ahead, rate, unknown)
            tail = from_rates(steady, rate * np.ones(len(ahead) - 1), rate[:, 0])
        for name, column in whole.items():
            scale = block.lx[:, -1:] / RADIX if name in ("lx", "dx", "Lx", "Tx") else 1
            last = getattr(block, name)[:, -1:] if tail is block else getattr(tail, name) * scale
            column[rows, :end], column[rows, end:] = getattr(block, name)[:, :-1], last
    for column in whole.values():
        column.flags.writeable = False
    return Columns(**whole)


def from_rates(separation: Separation, mx: Array, open_mx: Array) -> Columns:
    """The table with these death rates in its closed groups."""
    odds, fraction = separation.from_rates(mx * np.diff(separation.ages))
    lx = _survivors(1 / (1 + 1 / odds))
    return _complete(separation.ages, lx, 1 / (1 + odds), mx, fraction, open_mx)


def from_probabilities(separation: Separation, qx: Array, open_mx: Array) -> Columns:
    """The table with these probabilities of dying in its closed groups."""
    return _from_odds(separation, _survivors(1 - qx), qx, (1 - qx) / qx, open_mx)


def from_survivors(separation: Separation, lx: Array, open_mx: Array) -> Columns:
    """The table with these survivors, on the standard radix."""
    deaths, extinct = lx[:, :-1] - lx[:, 1:], lx[:, :-1] == 0
    qx = np.where(extinct, 1, deaths / lx[:, :-1])
    return _from_odds(separation, lx, qx, np.where(extinct, 0, lx[:, 1:] / deaths), open_mx)


def _from_odds(separation: Separation, lx: Array, qx: Array, odds: Array, rate: Array) -> Columns:
    # Survivors that reach 0 are taken to have been rounded down from a quarter of a person.
    last_alive = np.fmin.accumulate(np.where(lx > 0, lx, np.nan), axis=1)[:, :-1]
    z, fraction = separation.from_odds(odds, np.minimum(0.25 / last_alive, 0.25))
    # But many who all die in one group are no rounding: past infancy, they live half of it.
    whole = (odds == 0) & (lx[:, :-1] > _MANY) & np.isnan(separation.given)
    whole &= separation.ages[:-1] > 0
    z, fraction = np.where(whole, 2, z), np.where(whole, 0.5, fraction)
    return _complete(separation.ages, lx, qx, z / np.diff(separation.ages), fraction, rate)


def _survivors(px: Array) -> Array:
    return np.cumprod(np.column_stack([np.full(len(px), RADIX), px]), axis=1)


def _complete(
    ages: Array, lx: Array, qx: Array, mx: Array, fraction: Array, open_mx: Array
) -> Columns:
    widths = np.diff(ages)
    open_mx = open_mx.copy()
    if (unknown := np.isnan(open_mx)).any():
        open_mx[unknown] = _open_rate(ages, lx[unknown], qx[unknown])
    qx, mx = np.column_stack([qx, np.ones(len(lx))]), np.column_stack([mx, open_mx])
    ax = np.column_stack([fraction * widths, 1 / open_mx])
    # Years lived in each group per entrant; ex built from these is defined even where lx is 0.
    lived = ax * qx + np.append(widths, 0) * (1 - qx)
    ex = lived.copy()
    for group in reversed(range(len(widths))):
        ex[:, group] += (1 - qx[:, group]) * ex[:, group + 1]
    return Columns(lx=lx, dx=lx * qx, qx=qx, mx=mx, ax=ax, Lx=lx * lived, Tx=lx * ex, ex=ex)


def _open_rate(ages: Array, lx: Array, qx: Array) -> Array:
    """1 / ex in the open group, under Kannisto's logistic hazard through the last closed ones."""
    widths = np.diff(ages)
    last = (ages[1:] > ages[-1] - OPEN_SPAN) & ((ages[:-1] > 0) | (len(widths) == 1))
    x = (ages[:-1] + widths / 2 - ages[-1])[last]
    hazard = np.clip(-np.log1p(-qx[:, last]) / widths[last], *HAZARDS)
    y = np.log(hazard / (1 - hazard))
    weights = (lx[:, :-1] * qx)[:, last] + 1e-9
    weights /= weights.sum(axis=1, keepdims=True)
    x_mean, y_mean = (weights * x).sum(axis=1), (weights * y).sum(axis=1)
    centred = x - x_mean[:, None]
    rise = (weights * centred * y).sum(axis=1) / ((weights * centred**2).sum(axis=1) + 1e-12)
    rise = np.clip(rise, *_RISE)
    return 1 / kannisto_expectancy(y_mean - rise * x_mean, rise, _YEARS_AHEAD)


def kannisto_alive(level: Array, rise: Array, years: Array) -> Array:
    """The share alive after these years, where logit hazard = level + rise × years."""
    level, rise = level[..., None], rise[..., None]
    lost = np.logaddexp(0, level + rise * years) - np.logaddexp(0, level)
    return np.asarray(np.exp(-lost / rise))


def kannisto_expectancy(level: Array, rise: Array, years: Array) -> Array:
    """The life expectancy under that hazard, by the trapezoid rule over `years`."""
    return np.asarray(np.trapezoid(kannisto_alive(level, rise, years), years))


def from_years_lived(ages: Array, years_lived: Array) -> Columns:
    """A table with exactly these Lx. Its survivors are interpolated between the groups' means."""
    widths = np.diff(ages)
    means = years_lived[:, :-1] / widths
    lx = np.full(years_lived.shape, RADIX)
    below, above = widths[:-1], widths[1:]
    lx[:, 1:-1] = (means[:, :-1] * above + means[:, 1:] * below) / (above + below)
    if len(widths) > 2:
        # Most deaths of the first group come early, so its mean says little about its end.
        lx[:, 1] = np.minimum(lx[:, 1], 2 * means[:, 1] - lx[:, 2])
    lx[:, -1] = np.where(means[:, -1] > 0, means[:, -1] ** 2 / lx[:, -2], 0 * means[:, -1])
    lx = np.minimum.accumulate(lx, axis=1)
    deaths = lx[:, :-1] - lx[:, 1:]
    fraction = np.where(deaths > 0, np.clip((means - lx[:, 1:]) / deaths, 0, 1), np.nan)
    open_mx = np.where(lx[:, -1] > 0, lx[:, -1] / years_lived[:, -1], np.nan)
    rule = Separation("mid-interval", ages, np.zeros(len(lx)), fraction)
    totals = np.cumsum(years_lived[:, ::-1], axis=1)[:, ::-1]
    return attrs.evolve(from_survivors(rule, lx, open_mx), Lx=years_lived, Tx=totals)
