"""The curves of the manual's section 12, and their parameters from a TFR, mean and variance.

Each density is written as one exponential where it can be, which is faster and cannot overflow
in its parts. Names follow the manual.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy import exp, log, pi, sqrt

from prodemog_core import Array

Values = tuple[Array, Array, Array]

EULER = 0.577215


def log_gamma(z: Array) -> Array:
    """ln Γ(z), and NaN unless z > 0. Importing scipy's would take longer than most fits."""
    if isinstance(z, float):
        return np.asarray(math.lgamma(z) if 0 < z < 1e300 else np.nan)
    inside = np.where((z > 0) & (z < 1e300), z, np.nan)
    return np.fromiter(map(math.lgamma, inside.ravel().tolist()), float).reshape(inside.shape)


def _inverse(rising: Callable[[Array], Array], target: Array, low: float, high: float) -> Array:
    """Where a rising function reaches each target: read off a table, then refined.

    `find_root` agrees to 1e-11, but calls `log_gamma` so often that a fit takes a tenth longer.
    """
    grid = np.geomspace(low, high, 600, dtype=np.float64)
    table = rising(grid)
    first = root = np.interp(target, table, grid, left=np.nan, right=np.nan)
    for _ in range(3):
        root = root + first - np.interp(rising(root), table, grid)
    return root


def _gamma_spread(u: Array) -> Array:
    """ln(1 + variance/mean²) of a Weibull of shape 1/u, or of a Frechet of shape -1/u."""
    return log_gamma(1 + 2 * u) - 2 * log_gamma(1 + u)


def _beta_shapes(mean: Array, variance: Array, low: float, high: float) -> tuple[Array, Array]:
    m, v = (mean - low) / (high - low), variance / (high - low) ** 2
    return m**2 * (1 - m) / v - m, m * (1 - m) ** 2 / v - (1 - m)


def _log_beta(a: Array, b: Array) -> Array:
    return log_gamma(a) + log_gamma(b) - log_gamma(a + b)


def beta(x: Array, A: Array, B: Array, C: Array, U: float, V: float) -> Array:
    t = (x - U) / (V - U)
    return exp((A - 1) * log(t) + (B - 1) * np.log1p(-t) + (log(C / (V - U)) - _log_beta(A, B)))


def beta_moments(tfr: Array, mean: Array, variance: Array, U: float, V: float) -> Values:
    return *_beta_shapes(mean, variance, U, V), tfr


def frechet(x: Array, A: Array, B: Array, C: Array) -> Array:
    tail = exp(log(A) - B * log(x))
    return C * B / x * tail * exp(-tail)


def frechet_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    u = _inverse(lambda u: _gamma_spread(-u), np.log1p(variance / mean**2), 1e-3, 0.499)
    return exp((log(mean) - log_gamma(1 - u)) / u), 1 / u, tfr


def gamma(x: Array, A: Array, B: Array, C: Array) -> Array:
    return exp((B - 1) * log(x) - A * x + (log(C) + B * log(A) - log_gamma(B)))


def gamma_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    return mean / variance, mean**2 / variance, tfr


def gompertz(x: Array, A: Array, B: Array, C: Array) -> Array:
    exponent = log(A) * exp(log(B) * x)
    return np.asarray(C * log(B) * exponent * exp(exponent))


def gompertz_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    log_b = -pi / sqrt(6 * variance)
    return exp(-exp(-mean * log_b - EULER)), exp(log_b), tfr


def gumbel(x: Array, M: Array, N: Array, C: Array) -> Array:
    tail = exp((N - x) / M)
    return C / M * tail * exp(-tail)


def gumbel_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    m = sqrt(6 * variance) / pi
    return m, mean - EULER * m, tfr


def hadwiger(x: Array, A: Array, B: Array, C: Array) -> Array:
    return exp((A * C + log(A)) - A**2 / x - B * x) * (1 / sqrt(pi * x**3))


def hadwiger_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    a, b = sqrt(mean**3 / (2 * variance)), mean / (2 * variance)
    return a, b, log(tfr) / a + 2 * sqrt(b)


def inverse_gaussian(x: Array, A: Array, B: Array, C: Array) -> Array:
    half = A / 2
    return exp((log(C * sqrt(A)) + A / B) - half / x - half / B**2 * x) * (1 / sqrt(2 * pi * x**3))


def inverse_gaussian_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    return mean**3 / variance, mean, tfr


def _logistic_density(z: Array) -> Array:
    tail = exp(-np.abs(z))
    return np.asarray(tail / (1 + tail) ** 2)


def logistic(x: Array, A: Array, B: Array, C: Array) -> Array:
    return C * A * _logistic_density(A * x + B)


def logistic_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    a = pi / sqrt(3 * variance)
    return a, -a * mean, tfr


def log_logistic(x: Array, A: Array, B: Array, C: Array) -> Array:
    return C * B / x * _logistic_density(B * (log(x) - log(A)))


def log_logistic_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    angle = _inverse(lambda t: log(np.tan(t) / t), np.log1p(variance / mean**2), 1e-3, 1.57)
    return mean * np.sin(angle) / angle, pi / angle, tfr


def log_normal(x: Array, A: Array, B: Array, C: Array) -> Array:
    return normal(log(x), A, B, C) * (1 / x)


def log_normal_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    spread = np.log1p(variance / mean**2)
    return log(mean) - spread / 2, sqrt(spread), tfr


def maxwell_boltzmann(x: Array, A: Array, B: Array, C: Array) -> Array:
    square = (x - B) ** 2
    return np.asarray(C * sqrt(2 / pi) / A**3 * square * exp(-0.5 / A**2 * square))


def maxwell_boltzmann_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    a = sqrt(pi * variance / (3 * pi - 8))
    return a, mean - a * sqrt(8 / pi), tfr


def normal(x: Array, A: Array, B: Array, C: Array) -> Array:
    return np.asarray(C / (B * sqrt(2 * pi)) * exp(-0.5 / B**2 * (x - A) ** 2))


def normal_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    return mean, sqrt(variance), tfr


def rayleigh(x: Array, A: Array, B: Array, C: Array) -> Array:
    beyond = x - B
    return np.asarray(C / A**2 * beyond * exp(-0.5 / A**2 * beyond**2))


def rayleigh_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    a = sqrt(2 * variance / (4 - pi))
    return a, mean - a * sqrt(pi / 2), tfr


def reduced_resistance(x: Array, A: Array, B: Array, C: Array, V: float) -> Array:
    return exp(A * log(x) + B * log(V - x) + log(C))


def reduced_resistance_moments(tfr: Array, mean: Array, variance: Array, V: float) -> Values:
    a, b = _beta_shapes(mean, variance, 0, V)
    return a - 1, b - 1, tfr * exp(-_log_beta(a, b) - (a + b - 1) * log(V))


def slackened_reproduction(x: Array, A: Array, B: Array, C: Array, U: float, V: float) -> Array:
    power = exp(B * log(V - x) + C * log(x - U) - log(A))
    return (((x - U) / (V - U)) ** 2 - 1) * np.expm1(-power)


def slackened_reproduction_guess(
    tfr: Array, mean: Array, variance: Array, U: float, V: float
) -> Values:
    """At low rates the curve is a beta times 1 + t, which comes close to the moments."""
    a, b = _beta_shapes(mean, variance, U, V)
    area = (1 + a / (a + b)) * exp(_log_beta(a, b) + (a + b - 2) * log(V - U))
    return area / tfr, b - 2, a - 1


def vapor_pressure(x: Array, A: Array, B: Array, C: Array) -> Array:
    return exp(A + B * (1 / x) + C * log(x))


def vapor_pressure_moments(tfr: Array, mean: Array, variance: Array) -> Values:
    shape = mean**2 / variance + 2
    scale = mean * (shape - 1)
    return log(tfr) + shape * log(scale) - log_gamma(shape), -scale, -shape - 1


def weibull(x: Array, A: Array, B: Array, C: Array, V: float) -> Array:
    tail = exp(log(A) + B * log(V - x))
    return C * B / (V - x) * tail * exp(-tail)


def weibull_moments(tfr: Array, mean: Array, variance: Array, V: float) -> Values:
    u = _inverse(_gamma_spread, np.log1p(variance / (V - mean) ** 2), 1e-3, 5)
    return exp((log_gamma(1 + u) - log(V - mean)) / u), 1 / u, tfr
