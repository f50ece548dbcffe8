"""The Poisson likelihood of deaths, as residuals that a least-squares search can take."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from prodemog_core import Array, Parameter, SurvivalLaw

_STEP, _VISIBLE, _ROUNDING = 1e-5, 1e-9, 1e-12
# With each parameter's own information as 1, a combination with less than this is not determined.
_SINGULAR = 1e-13
_REWEIGHTINGS = 12


def group_rates(law: SurvivalLaw, ages: Array, *values: Array) -> Array:
    """The law's deaths per person-year between whole `ages`: groups × series."""
    years = np.arange(ages[0], ages[-1] + 1)
    hazards = law.mean_hazards(years, *values)
    if len(years) == len(ages):
        return hazards
    deaths = np.exp(hazards - hazards.cumsum(axis=0)) * -np.expm1(-hazards)
    firsts = (ages[:-1] - ages[0]).astype(int)
    rates = np.add.reduceat(deaths, firsts) / np.add.reduceat(deaths / hazards, firsts)
    return np.where(np.minimum.reduceat(hazards, firsts) > 0, rates, np.nan)


def residuals(deaths: Array, expected: Array) -> Array:
    """Deviance residuals, whose squares add up to the deviance."""
    excess = expected / deaths - 1
    # Far below the deaths, 1 + excess has lost its digits.
    logs = np.where(excess > -0.5, np.log1p(excess), np.log(expected / deaths))
    halves = np.where(deaths > 0, deaths * (excess - logs), expected)
    return np.asarray(np.copysign(np.sqrt(2 * halves), deaths - expected))


def statistics(deaths: Array, expected: Array, points: Array, count: int) -> dict[str, Array]:
    """How well `count` parameters fit each row. Groups left out have 0 in both arrays."""
    deviance = (residuals(deaths, expected) ** 2).sum(axis=1)
    pearson = np.where(expected > 0, (deaths - expected) ** 2 / expected, 0).sum(axis=1)
    distinct, places = np.unique(deaths, return_inverse=True)
    saturated = [d * math.log(d) - d - math.lgamma(d + 1) if d else 0.0 for d in distinct.tolist()]
    aic = deviance - 2 * np.array(saturated)[places].sum(axis=1) + 2 * count
    spare = np.where(points > count, points - count, np.nan)
    return {
        "deviance": deviance,
        "dispersion": pearson / spare,
        "aic": aic,
        "aicc": aic + 2 * count * (count + 1) / np.where(spare > 1, spare - 1, np.nan),
        "deaths_observed": deaths.sum(axis=1),
        "deaths_expected": expected.sum(axis=1),
    }


def log_slopes(
    rates: Callable[..., Array], parameters: Sequence[Parameter], values: Array, start: Array
) -> Array:
    """d ln(rates) / d parameter, as series × points × parameters, on each one's natural scale."""
    here, slopes = rates(*values.T), []

    def change(k: int, step: Array) -> Array:
        moved = rates(*values.T[:k], values[:, k] + step, *values.T[k + 1 :])
        return np.asarray(moved / here - 1)

    for k, each in enumerate(parameters):
        step = _STEP * _size(each, values[:, k])
        ahead, behind = change(k, step), change(k, -step)
        # Beside a hazard of 0, a step to one side leaves the law undefined.
        ahead = np.where(np.isnan(ahead), -behind, ahead)
        behind = np.where(np.isnan(behind), -ahead, behind)
        slope = (ahead - behind) / (2 * step)
        # A constant that has run to its bound is too small to show; its guess has the usual size.
        if (hidden := ~(np.fmax.reduce(np.abs(ahead)) > _VISIBLE)).any():
            inwards = np.sign(start[:, k] - values[:, k]) * _STEP * _size(each, start[:, k])
            shown = change(k, inwards)
            shown *= np.fmax.reduce(np.abs(shown)) > _ROUNDING
            slope = np.where(hidden, shown / inwards, slope)
        slopes.append(np.where(np.isfinite(slope), slope, 0.0))
    return np.transpose(slopes, (2, 1, 0))


def _size(parameter: Parameter, value: Array) -> Array:
    room = np.minimum(value - parameter.lower, parameter.upper - value)
    return np.asarray(np.minimum(room, np.maximum(np.abs(value), parameter.typical)))


def standard_errors(slopes: Array, expected: Array, further: Array) -> tuple[Array, Array]:
    """From Fisher's information: the parameters' errors, and those of some `further` log rates.

    `slopes` and `further` are as `log_slopes` gives them. A parameter that the data do not
    determine gets NaN.
    """
    floors = np.ones_like(expected)
    for _ in range(_REWEIGHTINGS):
        weighted = slopes * np.sqrt(expected / floors)[..., None]
        sizes = np.linalg.norm(weighted, axis=1, keepdims=True).clip(1e-150)
        unit = np.nan_to_num(weighted / sizes, posinf=0.0, neginf=0.0)
        strengths, directions = np.linalg.eigh(unit.mT @ unit)
        variances = 1 / np.maximum(strengths, _SINGULAR)[:, None]
        shares = (np.concatenate([slopes, further], axis=1) / sizes @ directions) ** 2
        own, beyond = np.hsplit(np.sqrt((shares * variances).sum(axis=2)), [slopes.shape[1]])
        # A rate fitted near 0 would claim to be exact, so none counts as less than its own error.
        wanted = np.fmax(np.where(expected > 0, own, 1), 1)
        # Each series stops by itself, so that its errors do not depend on the others.
        settled = np.isclose(floors, wanted, rtol=0.01).all(axis=1, keepdims=True)
        if settled.all():
            break
        floors = np.where(settled, floors, wanted)
    weak = (strengths < _SINGULAR)[:, None]
    errors = np.sqrt((directions**2 * variances * ~weak).sum(axis=2)) / sizes[:, 0]
    return np.where((directions**2 * weak).sum(axis=2) < 1e-6, errors, np.nan), beyond


def with_skew(
    errors: Array, parameters: Sequence[Parameter], values: Array, slopes: Array, rates: Array
) -> Array:
    """The errors, with each level's as the standard deviation of a lognormal estimate.

    A level multiplies a term that varies with age: it is positive, no rate rises faster than it,
    and it is no additive constant. Its logarithm is near normal, so with few deaths the usual
    error is too small. Past a coefficient of variation of 1, the factor grows no further.
    """
    positive = np.array([each.lower == 0 for each in parameters])
    elasticities, changes = slopes * values[:, None], slopes * rates[..., None]
    is_level = (elasticities.min(axis=1) > -1e-6) & (elasticities.max(axis=1) < 1 + 1e-6)
    is_level &= positive & (changes.max(axis=1) > 2 * changes.min(axis=1))
    spread = np.minimum((errors / values) ** 2, 1)
    return np.where(is_level, errors * np.sqrt(np.exp(spread) * np.expm1(spread) / spread), errors)
