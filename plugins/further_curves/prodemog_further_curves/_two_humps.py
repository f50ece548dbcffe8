"""Mixtures, which allow an early hump of births beside the main one."""

import numpy as np
from numpy import exp, pi, sqrt

from prodemog_core import Array, Curve, Parameter

from ._one_hump import PERISTERA_KOSTAKI, TOTAL

Hump = tuple[Array, Array, Array]

# Each start: one hump's share of births, then its mean and its width, in standard deviations of
# the schedule. A mixture has many local optima, so the starts cover the whole span of ages.
_SPLITS = (
    (0.2, -1.3, 0.45),
    (0.5, -0.55, 0.65),
    (0.06, -1.6, 0.25),
    (0.1, -0.7, 0.3),
    (0.1, 0.0, 0.35),
    (0.1, 0.7, 0.35),
    (0.15, 1.4, 0.5),
    (0.04, 1.9, 0.35),
)


def _splits(tfr: Array, mean: Array, variance: Array) -> list[tuple[Hump, Hump]]:
    """Pairs of humps (area, mean, standard deviation) that together have the moments."""
    spread, pairs = sqrt(variance), []
    for share, offset, width in _SPLITS:
        rest = -share * offset / (1 - share)
        rest_width = sqrt((1 - share * (width**2 + offset**2)) / (1 - share) - rest**2)
        one = (share * tfr, mean + offset * spread, width * spread)
        other = ((1 - share) * tfr, mean + rest * spread, rest_width * spread)
        pairs.append((one, other) if offset < 0 else (other, one))
    return pairs


def _two_bells(
    x: Array, c1: Array, mu1: Array, sigma1: Array, c2: Array, mu2: Array, sigma2: Array
) -> Array:
    return c1 * exp(-(((x - mu1) / sigma1) ** 2)) + c2 * exp(-(((x - mu2) / sigma2) ** 2))


def _two_bells_guesses(tfr: Array, mean: Array, variance: Array) -> list[tuple[Array, ...]]:
    def bell(area: Array, centre: Array, spread: Array) -> Hump:
        return area / (spread * sqrt(2 * pi)), centre, spread * sqrt(2)

    return [(*bell(*early), *bell(*late)) for early, late in _splits(tfr, mean, variance)]


PERISTERA_KOSTAKI_2 = Curve(
    name="peristera-kostaki-2",
    summary="Peristera and Kostaki's second model: two bells, which allow an early hump.",
    equation="f(x) = c1 exp(-((x-mu1)/sigma1)²) + c2 exp(-((x-mu2)/sigma2)²)",
    source=PERISTERA_KOSTAKI,
    formula=_two_bells,
    parameters=[
        Parameter("c1", 0, meaning="Peak rate of the first hump", unit="births per woman-year"),
        Parameter("mu1", meaning="Modal age of the first hump", unit="years"),
        Parameter("sigma1", 0, meaning="Spread of the first hump", unit="years"),
        Parameter("c2", 0, meaning="Peak rate of the second hump", unit="births per woman-year"),
        Parameter("mu2", meaning="Modal age of the second hump", unit="years"),
        Parameter("sigma2", 0, meaning="Spread of the second hump", unit="years"),
    ],
    guess=_two_bells_guesses,
)


def _hadwiger(x: Array, share: Array, b: Array, c: Array) -> Array:
    """One hump, less the factor that depends on x alone."""
    steepness = b * b
    log_level = np.log(share * b * sqrt(c)) + 2 * steepness
    return exp(log_level - steepness * c / x - steepness / c * x)


def _hadwiger_mixture(
    x: Array, m: Array, b1: Array, c1: Array, b2: Array, c2: Array, C: Array
) -> Array:
    return (_hadwiger(x, C * m, b1, c1) + _hadwiger(x, C * (1 - m), b2, c2)) * (1 / sqrt(pi * x**3))


def _hadwiger_guesses(tfr: Array, mean: Array, variance: Array) -> list[tuple[Array, ...]]:
    def hump(area: Array, centre: Array, spread: Array) -> tuple[Array, Array]:
        return centre / (spread * sqrt(2)), centre

    return [
        (early[0] / tfr, *hump(*early), *hump(*late), tfr)
        for early, late in _splits(tfr, mean, variance)
    ]


HADWIGER_MIXTURE = Curve(
    name="hadwiger-mixture",
    summary="Two Hadwiger curves, which allow an early hump.",
    equation="f(x) = C [m h(x, b1, c1) + (1-m) h(x, b2, c2)], "
    "h = b/(c sqrt(π)) (c/x)^1.5 exp(-b² (c/x + x/c - 2))",
    source="Chandola, Coleman and Hiorns (1999), Population Studies 53(3).",
    formula=_hadwiger_mixture,
    parameters=[
        Parameter("m", 0, 1, meaning="Share of births in the first hump", unit="proportion"),
        Parameter("b1", 0, meaning="Narrowness of the first hump"),
        Parameter("c1", 0, meaning="Mean age of the first hump", unit="years"),
        Parameter("b2", 0, meaning="Narrowness of the second hump"),
        Parameter("c2", 0, meaning="Mean age of the second hump", unit="years"),
        TOTAL,
    ],
    guess=_hadwiger_guesses,
    total="C",
    support=lambda *values: (0.0, np.inf),
)
