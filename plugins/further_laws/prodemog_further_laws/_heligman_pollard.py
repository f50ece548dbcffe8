"""Heligman and Pollard's law, its three variants for old age, and Kostaki's for the hump."""

import attrs
import numpy as np
from numpy import exp, log

from prodemog_core import Array, Parameter, SurvivalLaw

from ._terms import COUNTS, Guess

_SOURCE = "Heligman and Pollard (1980), The age pattern of mortality, J. Inst. Actuaries 107."
_YOUNG = "A^((x+B)^C) + D exp(-E (ln x - ln F)²)"
_PARAMETERS = [
    Parameter("A", 0, 1, meaning="Level of child mortality, near q at age 1"),
    Parameter("B", 0, meaning="Age displacement for infant mortality", unit="years"),
    Parameter("C", 0, meaning="Decline of mortality in childhood"),
    Parameter("D", 0, 1, meaning="Height of the accident hump"),
    Parameter("E", 0, meaning="Narrowness of the accident hump"),
    Parameter("F", 10, 110, meaning="Age of the accident hump", unit="years"),
    Parameter("G", 0, 1, meaning="Level of senescent mortality"),
    Parameter("H", 1, meaning="Yearly factor of senescent mortality"),
]


def _young(x: Array, A: Array, B: Array, C: Array, D: Array, E: Array, F: Array) -> Array:
    """The terms for childhood and for the hump."""
    childhood = exp(log(A) * exp(C * log(x + B)))
    return np.asarray(childhood + D * exp(-E * (log(x) - log(F)) ** 2))


def _first(x: Array, *values: Array) -> Array:
    *young, G, H = values
    return np.asarray(1 / (1 + 1 / (_young(x, *young) + G * exp(x * log(H)))))


def _second(x: Array, *values: Array) -> Array:
    *young, G, H, K = values
    # With K below 0, q passes 1 and then a pole; nobody is left by then.
    return np.asarray(_young(x, *young) + 1 / np.maximum(exp(-x * log(H)) / G + K, 0))


def _third(x: Array, *values: Array) -> Array:
    *young, G, H, K = values
    return np.asarray(_young(x, *young) + 1 / (exp(-(x**K) * log(H)) / G + 1))


def _kostaki(x: Array, *values: Array) -> Array:
    A, B, C, D, E1, E2, F, G, H = values
    return _first(x, A, B, C, D, np.where(x <= F, E1, E2) ** 2, F, G, H)


def _guesses(level: Array, slope: Array, q0: Array) -> list[Guess]:
    """A hump in youth, in middle age, and in old age, where it takes over part of G H^x.

    The last is the closest fit to many tables that have no hump in youth.
    """
    childhood, growth = (q0 / 8, 0.03, 0.15), exp(1.1 * slope)
    return [
        (*childhood, q0 / 10, 5, 24, level / 2, growth),
        (*childhood, q0 / 30, 8, 45, level / 2, growth),
        (*childhood, q0, 8, 80, level / 10, growth),
    ]


def _guesses_with_k(level: Array, slope: Array, q0: Array) -> list[Guess]:
    return [(*guess, 1.0) for guess in _guesses(level, slope, q0)]


def _kostaki_guesses(level: Array, slope: Array, q0: Array) -> list[Guess]:
    """The hump rises faster than it falls."""
    return [
        (A, B, C, D, 1.5 * E**0.5, 0.6 * E**0.5, 0.9 * F, G, H)
        for A, B, C, D, E, F, G, H in _guesses(level, slope, q0)
    ]


HELIGMAN_POLLARD = SurvivalLaw(
    name="heligman-pollard",
    summary="Heligman and Pollard's law: childhood, a hump in youth, and old age.",
    equation=f"q(x) / (1 - q(x)) = {_YOUNG} + G H^x",
    source=_SOURCE,
    gives="probability",
    formula=_first,
    parameters=_PARAMETERS,
    guess=_guesses,
    to_age=90,
)

VARIANT_1A = attrs.evolve(
    HELIGMAN_POLLARD,
    name="heligman-pollard-1a",
    summary="Heligman and Pollard's law as a sum of probabilities, logistic in old age.",
    equation=f"q(x) = {_YOUNG} + G H^x / (1 + G H^x)",
    formula=lambda x, *values: _second(x, *values, np.ones(())),
    to_age=100,
)

VARIANT_2 = attrs.evolve(
    VARIANT_1A,
    name="heligman-pollard-2",
    summary="Heligman and Pollard's second law, which fits the height at which q levels off.",
    equation=f"q(x) = {_YOUNG} + G H^x / (1 + K G H^x)",
    formula=_second,
    parameters=[*_PARAMETERS, Parameter("K", meaning="Deceleration: q levels off near 1/K")],
    guess=_guesses_with_k,
    example=COUNTS,
)

VARIANT_3 = attrs.evolve(
    VARIANT_2,
    name="heligman-pollard-3",
    summary="Heligman and Pollard's third law, with a power of age in old age.",
    equation=f"q(x) = {_YOUNG} + G H^(x^K) / (1 + G H^(x^K))",
    formula=_third,
    parameters=[*_PARAMETERS, Parameter("K", 0, meaning="Power of age in senescent mortality")],
)

KOSTAKI = SurvivalLaw(
    name="kostaki",
    summary="Kostaki's law: Heligman and Pollard's, with a hump that has unlike sides.",
    equation=f"q(x) / (1 - q(x)) = {_YOUNG} + G H^x, with E = E1² up to age F and E2² above",
    source="Kostaki (1992), A nine-parameter version of the Heligman-Pollard formula.",
    gives="probability",
    formula=_kostaki,
    parameters=[
        *_PARAMETERS[:4],
        Parameter("E1", 0, meaning="Steepness of the accident hump before its peak"),
        Parameter("E2", 0, meaning="Steepness of the accident hump after its peak"),
        *_PARAMETERS[5:],
    ],
    guess=_kostaki_guesses,
    to_age=90,
    example=COUNTS,
)

LAWS = (HELIGMAN_POLLARD, VARIANT_1A, VARIANT_2, VARIANT_3, KOSTAKI)
