"""The smoothers of five-year groups that split ten-year totals anew into halves."""

from collections.abc import Callable

import numpy as np

from prodemog_core import Array

from ._neighbourly import Smoothed

Smoother = Callable[[Array], Array]


def _carrier_farrag(tens: Array) -> Array:
    before, own, after = neighbours(tens)
    return np.asarray(own / (1 + (before / after) ** 0.25))


def _karup_king_newton(tens: Array) -> Array:
    before, own, after = neighbours(tens)
    return own / 2 - (before - after) / 16


def _arriaga(tens: Array) -> Array:
    before, own, after = neighbours(tens)
    older = (11 * own + 2 * after - before) / 24
    older[:, 0] = tens[:, :3] @ [8, 5, -1] / 24
    older[:, -1] = tens[:, -1] - tens[:, -3:] @ [-1, 5, 8] / 24
    return older


def neighbours(groups: Array) -> tuple[Array, Array, Array]:
    """The group before each, the group itself, and the one after it; NaN beyond the ends."""
    padded = np.pad(groups, ((0, 0), (1, 1)), constant_values=np.nan)
    return padded[:, :-2], groups, padded[:, 2:]


# Each gives the older half of every decade, or NaN where it has no formula.
SMOOTHERS: dict[str, Smoother] = {
    "carrier-farrag": _carrier_farrag,
    "karup-king-newton": _karup_king_newton,
    "arriaga": _arriaga,
    "strong": _arriaga,
}


def smoothed(ages: Array, groups: Array, name: str) -> Smoothed:
    """Five-year groups in three whole decades or more, smoothed; and the rows where it failed.

    A decade is split as observed where there is no formula, or the formula gives a negative count.
    """
    observed = groups[:, ::2] + groups[:, 1::2]
    tens = _averaged(ages[::2], observed) if name == "strong" else observed
    older = SMOOTHERS[name](tens)
    negative = (older < 0) | (older > tens)
    kept = np.where(observed > 0, groups[:, 1::2] * (tens / observed), tens / 2)
    older = np.where(negative | np.isnan(older), kept, older)
    halves = np.stack([tens - older, older], axis=2)
    return halves.reshape(groups.shape), np.asarray(negative.any(axis=1))


def _averaged(ages: Array, tens: Array) -> Array:
    """The decades from 10 to 69 by weights 1, 2, 1, with their sum kept.

    Older decades shrink so fast that an average would swell them by half.
    """
    before, own, after = neighbours(tens)
    inner = (ages > ages[0]) & (ages < min(ages[-1], 70))
    means, result = (before + 2 * own + after)[:, inner], tens.copy()
    total = means.sum(axis=1, keepdims=True)
    result[:, inner] = means * tens[:, inner].sum(axis=1, keepdims=True) / np.where(total, total, 1)
    return result


def single_years(groups: Array) -> Array:
    """Five-year groups spread over their years by a rising curve through the running totals."""
    from scipy.interpolate import PchipInterpolator

    running = np.pad(groups.cumsum(axis=1), ((0, 0), (1, 0)))
    curve = PchipInterpolator(5.0 * np.arange(running.shape[1]), running, axis=1)
    return np.asarray(np.maximum(np.diff(curve(np.arange(5.0 * groups.shape[1] + 1))), 0))
