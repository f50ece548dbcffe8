"""Schmertmann's quadratic spline, which three ages define."""

import numpy as np

from prodemog_core import Array, Curve, Parameter


def _last_age(P: Array, H: Array) -> Array:
    """Fertility ends at 50, unless that is too near H or too far from it."""
    return np.maximum(H + (H - P) / 3, np.minimum(H + 3 * (H - P), 50.0))


def _spline(x: Array, R: Array, alpha: Array, P: Array, H: Array) -> Array:
    """The five knots' coefficients follow from f(P) = R, f(H) = R/2, and flat ends and peak."""
    rise, half, fall = P - alpha, H - P, _last_age(P, H) - P
    bend = np.minimum(0.75, 0.25 + 0.025 * rise)
    young = 1 / (bend * rise**2)
    at_peak = -((fall - half / 2) * fall / half**2 - 1) / (1.5 * fall * (fall - half))
    middle = -4 * at_peak - 2 / half**2
    old = -2 * (at_peak * fall + middle * (fall - half / 2)) / (fall - half)
    knots = (alpha, alpha + bend * rise, P, P + half / 2, P + (half + fall) / 2)
    coefficients = (young, -young / (1 - bend), at_peak + young * bend / (1 - bend), middle, old)
    terms = zip(coefficients, knots, strict=True)
    shape = sum(c * np.maximum(x - knot, 0) ** 2 for c, knot in terms)
    return np.asarray(np.where((rise > 0) & (half > 0), R, np.nan) * np.maximum(shape, 0))


def _guesses(tfr: Array, mean: Array, variance: Array) -> list[tuple[Array, ...]]:
    spread = np.sqrt(variance)
    return [
        (0.37 * tfr / spread, mean - start * spread, mean - peak * spread, mean + half * spread)
        for start, peak, half in ((2.6, 0.3, 1.1), (2.1, 0.8, 0.9), (3.3, -0.2, 1.2))
    ]


QUADRATIC_SPLINE = Curve(
    name="quadratic-spline",
    summary="Schmertmann's quadratic spline.",
    equation="f(x) rises from age alpha to R at age P, and has fallen to R/2 at age H",
    source="Schmertmann (2003), Demographic Research 9(5).",
    formula=_spline,
    parameters=[
        Parameter("R", 0, meaning="Peak rate", unit="births per woman-year"),
        Parameter("alpha", meaning="Age at which fertility starts", unit="years"),
        Parameter("P", meaning="Modal age", unit="years"),
        Parameter("H", meaning="Age at which the rate has fallen to half its peak", unit="years"),
    ],
    guess=_guesses,
    scale="R",
    support=lambda R, alpha, P, H: (np.minimum(alpha, P - 1), np.maximum(_last_age(P, H), P + 1)),
)
