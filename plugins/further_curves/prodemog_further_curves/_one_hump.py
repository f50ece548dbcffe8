"""Curves with a single hump."""

import numpy as np
from numpy import exp, log, pi, sqrt

from prodemog_core import Array, Curve, Parameter

Guess = tuple[Array | float, ...]

PERISTERA_KOSTAKI = "Peristera and Kostaki (2007), Demographic Research 16(6)."
TOTAL = Parameter(
    "C", 0, meaning="Area under the curve: its total fertility", unit="births per woman"
)


def _bilogistic(x: Array, m: Array, a: Array, b: Array, C: Array, U: float, V: float) -> Array:
    tail = exp(-np.abs(m * log((x - U) / (V - x)) + a - b * x))
    slope = m * ((V - U) / ((x - U) * (V - x))) - b
    return np.asarray(C * tail / (1 + tail) ** 2 * slope)


def _bilogistic_guesses(
    tfr: Array, mean: Array, variance: Array, U: float, V: float
) -> list[Guess]:
    """As steep at the mean as a logistic of this variance, with m giving more or less of that."""
    steepness, guesses = pi / sqrt(3 * variance), list[Guess]()
    for share in (1.3, 2.5, 0.3):
        m, b = share * steepness * (mean - U) * (V - mean) / (V - U), (share - 1) * steepness
        guesses.append((m, b * mean - m * log((mean - U) / (V - mean)), b, tfr))
    return guesses


BILOGISTIC = Curve(
    name="bilogistic",
    summary="Bocaz's modified bilogistic, between the ages U and V.",
    equation="logit(F(x)/C) = m logit((x-U)/(V-U)) + a - b x",
    source="Bocaz (1975), CELADE DC/3, section 3.1.",
    formula=_bilogistic,
    parameters=[
        Parameter("m", 0, meaning="Weight of the logit of age"),
        Parameter("a", meaning="Timing: higher is earlier"),
        Parameter("b", meaning="Tilt with age", unit="per year"),
        TOTAL,
    ],
    guess=_bilogistic_guesses,
    total="C",
    lower=10,
    upper=55,
)


def _shifted_gamma(x: Array, K: Array, alpha: Array, rate: Array, U: float) -> Array:
    return exp(log(K) + alpha * log(x - U) - rate * (x - U))


def _shifted_gamma_moments(tfr: Array, mean: Array, variance: Array, U: float) -> Guess:
    from scipy.special import gammaln

    shape, rate = (mean - U) ** 2 / variance, (mean - U) / variance
    return tfr * exp(shape * log(rate) - gammaln(shape)), shape - 1, rate


SHIFTED_GAMMA = Curve(
    name="shifted-gamma",
    summary="Mascioli and Rossi's gamma curve, which starts at age U.",
    equation="f(x) = K (x-U)^alpha exp(-lambda (x-U))",
    source="Mascioli and Rossi (1972), equation 2.",
    formula=_shifted_gamma,
    parameters=[
        Parameter("K", 0, meaning="Level of the curve"),
        Parameter("alpha", -1, meaning="Shape: steepness of the rise"),
        Parameter("lambda", 0, meaning="Rate of the fall at older ages", unit="per year"),
    ],
    guess=_shifted_gamma_moments,
    exact_moments=True,
    scale="K",
    lower=13,
)


def _two_sided_bell(x: Array, c: Array, mu: Array, sigma1: Array, sigma2: Array) -> Array:
    return c * exp(-(((x - mu) / np.where(x <= mu, sigma1, sigma2)) ** 2))


def _two_sided_bell_guesses(tfr: Array, mean: Array, variance: Array) -> list[Guess]:
    spread = sqrt(2 * variance)
    peak = tfr / (spread * sqrt(pi))
    return [
        (peak, mean - 1.1 * lean * spread, spread * (1 - lean), spread * (1 + lean))
        for lean in (0.2, 0.6, -0.3)
    ]


PERISTERA_KOSTAKI_1 = Curve(
    name="peristera-kostaki-1",
    summary="Peristera and Kostaki's first model: a bell with a width for each side.",
    equation="f(x) = c exp(-((x-mu)/sigma)²), sigma = sigma1 up to mu and sigma2 beyond",
    source=PERISTERA_KOSTAKI,
    formula=_two_sided_bell,
    parameters=[
        Parameter("c", 0, meaning="Peak rate", unit="births per woman-year"),
        Parameter("mu", meaning="Modal age", unit="years"),
        Parameter("sigma1", 0, meaning="Spread before the peak", unit="years"),
        Parameter("sigma2", 0, meaning="Spread after the peak", unit="years"),
    ],
    guess=_two_sided_bell_guesses,
    scale="c",
)


def _skew_normal(x: Array, xi: Array, omega: Array, alpha: Array, C: Array) -> Array:
    from scipy.special import ndtr

    z = (x - xi) / omega
    return np.asarray(C * sqrt(2 / pi) / omega * exp(-0.5 * z * z) * ndtr(alpha * z))


def _skew_normal_guesses(tfr: Array, mean: Array, variance: Array) -> list[Guess]:
    """Skewed to either side, since a search cannot cross the flat spot at alpha = 0."""
    guesses: list[Guess] = []
    for alpha in (2.0, -2.0, 6.0):
        offset = sqrt(2 / pi) * alpha / sqrt(1 + alpha**2)
        omega = sqrt(variance / (1 - offset**2))
        guesses.append((mean - omega * offset, omega, alpha, tfr))
    return guesses


SKEW_NORMAL = Curve(
    name="skew-normal",
    summary="A skew-normal density.",
    equation="f(x) = C (2/omega) φ(z) Φ(alpha z), z = (x-xi)/omega",
    source="Mazzuco and Scarpa (2015), Journal of the Royal Statistical Society A 178(1).",
    formula=_skew_normal,
    parameters=[
        Parameter("xi", meaning="Location of the curve", unit="years"),
        Parameter("omega", 0, meaning="Spread of the curve", unit="years"),
        Parameter("alpha", meaning="Skew: above 0 is towards older ages"),
        TOTAL,
    ],
    guess=_skew_normal_guesses,
    total="C",
)
