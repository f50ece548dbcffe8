"""Laws that start at birth, other than Heligman and Pollard's."""

import numpy as np
from numpy import exp, log

from prodemog_core import Array, Parameter, SurvivalLaw

from ._terms import COUNTS, Guess, ageing, level

OPPERMANN = SurvivalLaw(
    name="oppermann",
    summary="Oppermann's law, for childhood and youth.",
    equation="μ(x) = A / sqrt(x+1) - B + C sqrt(x+1)",
    source="Oppermann (1870), On the graduation of life tables.",
    gives="hazard",
    formula=lambda x, A, B, C: A / np.sqrt(x + 1) - B + C * np.sqrt(x + 1),
    parameters=[
        Parameter("A", 0, meaning="Weight of the falling term", unit="per year"),
        Parameter("B", typical=1e-3, meaning="Constant that is taken off", unit="per year"),
        Parameter("C", typical=1e-4, meaning="Weight of the rising term", unit="per year"),
    ],
    guess=lambda level, slope, q0: (2 * q0, 1.2 * q0, 0.19 * q0),
    to_age=20,
    example=COUNTS,
)

SILER = SurvivalLaw(
    name="siler",
    summary="Siler's law: a falling, a constant and a rising hazard, for the whole of life.",
    equation="μ(x) = A1 exp(-B1 x) + A2 + A3 exp(B3 x)",
    source="Siler (1979), A competing-risk model for animal mortality, Ecology 60.",
    gives="hazard",
    formula=lambda x, A1, B1, A2, A3, B3: A1 * np.exp(-B1 * x) + A2 + A3 * np.exp(B3 * x),
    parameters=[
        Parameter("A1", 0, meaning="Infant hazard at birth", unit="per year"),
        Parameter("B1", 0, meaning="Rate of its decline", unit="per year"),
        Parameter("A2", 0, meaning="Hazard that does not depend on age", unit="per year"),
        level("A3"),
        ageing("B3"),
    ],
    guess=lambda level, slope, q0: [(fall * q0, fall, q0 / 50, level, slope) for fall in (2, 0.7)],
    to_age=95,
)


THIELE = SurvivalLaw(
    name="thiele",
    summary="Thiele's law: a falling hazard, a normal hump and a rising hazard.",
    equation="μ(x) = A exp(-B x) + C exp(-D (x-E)² / 2) + F exp(G x)",
    source="Thiele (1871), On a mathematical formula to express the rate of mortality throughout "
    "the whole of life.",
    gives="hazard",
    formula=lambda x, A, B, C, D, E, F, G: (
        A * exp(-B * x) + C * exp(-D / 2 * (x - E) ** 2) + F * exp(G * x)
    ),
    parameters=[
        Parameter("A", 0, meaning="Infant hazard at birth", unit="per year"),
        Parameter("B", 0, meaning="Rate of its decline", unit="per year"),
        Parameter("C", 0, meaning="Height of the hump", unit="per year"),
        Parameter("D", 0, meaning="Narrowness of the hump: one over its variance"),
        Parameter("E", meaning="Age of the hump", unit="years"),
        level("F"),
        ageing("G"),
    ],
    guess=lambda level, slope, q0: [
        (fall * q0, fall, q0 * height, narrowness, age, level, slope)
        for fall, height, narrowness, age in (
            (1.5, 0.03, 0.02, 23), (2.0, 0.04, 0.1, 21), (0.6, 0.03, 0.002, 30),
            (2.5, 0.03, 0.002, 45), (2.0, 1.0, 0.003, 85),
        )
    ],
    to_age=95,
)  # fmt: skip


def _wittstein_guess(level: Array, slope: Array, q0: Array) -> list[Guess]:
    """The second term passes through the table's hazard at 65."""
    lost = -log(np.minimum(level * exp(65 * slope), 0.5))
    return [(exp(lost / (M - 65) ** N), 1 / q0, N, M) for N, M in ((0.65, 105), (0.4, 97))]


WITTSTEIN = SurvivalLaw(
    name="wittstein",
    summary="Wittstein's law: one term for childhood, and one that ends life at age M.",
    equation="q(x) = A^(-(B x)^N) / B + A^(-(M-x)^N)",
    source="Wittstein (1883), The mathematical law of mortality.",
    gives="probability",
    formula=lambda x, A, B, N, M: A ** -((B * x) ** N) / B + A ** -(np.maximum(M - x, 0) ** N),
    parameters=[
        Parameter("A", 1, meaning="Base of both terms: higher is lower mortality"),
        Parameter("B", 1, meaning="One over the infant mortality of the first term"),
        Parameter("N", 0, meaning="Power of age in both terms"),
        Parameter("M", 0, meaning="Age by which all have died", unit="years"),
    ],
    guess=_wittstein_guess,
    to_age=95,
)

ROGERS_PLANCK = SurvivalLaw(
    name="rogers-planck",
    summary="Rogers and Planck's law: a constant, childhood, a skewed hump, and old age.",
    equation="q(x) = A0 + A1 exp(-A x) + A2 exp(-B (x-U) - exp(-C (x-U))) + A3 exp(D x)",
    source="Rogers and Planck (1983), MODEL: a general program for estimating parametrized model "
    "schedules.",
    gives="probability",
    formula=lambda x, A0, A1, A2, A3, A, B, C, D, U: (
        A0 + A1 * exp(-A * x) + A2 * exp(B * (U - x) - exp(C * (U - x))) + A3 * exp(D * x)
    ),
    parameters=[
        Parameter("A0", 0, meaning="Probability that does not depend on age"),
        Parameter("A1", 0, 1, meaning="Level of infant mortality"),
        Parameter("A2", 0, meaning="Level of the hump"),
        Parameter("A3", 0, 1, meaning="Level of senescent mortality"),
        Parameter("A", 0, meaning="Rate of decline in childhood", unit="per year"),
        Parameter("B", 0, meaning="Rate at which the hump falls", unit="per year"),
        Parameter("C", 0, meaning="Rate at which the hump rises", unit="per year"),
        ageing("D"),
        Parameter("U", meaning="Location of the hump", unit="years"),
    ],
    guess=lambda level, slope, q0: [
        (q0 / 80, q0, q0 * height, np.minimum(level, 0.01), fall, down, up, 0.97 * slope, age)
        for height, fall, down, up, age in (
            (0.1, 1.5, 0.1, 0.4, 19), (0.03, 0.8, 0.01, 0.3, 16), (0.1, 2.0, 0.05, 0.1, 45),
        )
    ],
    to_age=95,
)  # fmt: skip


def _carriere(
    x: Array, P1: Array, M1: Array, S1: Array, P2: Array, M2: Array, S2: Array, M3: Array, S3: Array
) -> Array:
    """The mixture's deaths over its survivors. As a hazard, it is fitted as closely at all ages."""
    child, youth = exp(M1 / S1 * (log(x) - log(M1))), exp(M2 / S2 * (log(M2) - log(x)))
    youth, old = np.minimum(youth, 700), exp((x - M3) / S3)
    children, adults = P1 * exp(-child), (1 - P1 - P2) * exp(exp(-M3 / S3) - old)
    deaths = (children * child * (M1 / S1) + P2 * M2 / S2 * youth * exp(-youth)) / x
    return np.asarray((deaths + adults * old / S3) / (children - P2 * np.expm1(-youth) + adults))


def _carriere_guess(level: Array, slope: Array, q0: Array) -> list[Guess]:
    """The last has the first two terms trade places, which suits some tables better."""
    mode, children = log(slope / level) / slope, np.minimum(1.5 * q0, 0.45)
    usual: list[Guess] = [
        (children, M1, M1 / shape, np.minimum(share * q0 + 0.005, 0.3), M2, S2)
        for M1, shape, share, M2, S2 in (
            (0.8, 0.4, 0.5, 25, 8), (3.0, 0.3, 0.3, 22, 5), (1.0, 0.5, 2.0, 45, 20),
        )
    ]  # fmt: skip
    usual.append((0.05, 50, 18, children, 0.1, 0.25))
    return [(*young, mode, 1 / slope) for young in usual]


CARRIERE = SurvivalLaw(
    name="carriere",
    summary="Carriere's law: a mixture of those who die in childhood, in youth and in old age.",
    equation="l(x) = P1 exp(-(x/M1)^(M1/S1)) + P2 (1 - exp(-(x/M2)^(-M2/S2))) "
    "+ (1-P1-P2) exp(exp(-M3/S3) - exp((x-M3)/S3))",
    source="Carriere (1992), Parametric models for life tables, Transactions of the Society of "
    "Actuaries 44.",
    gives="hazard",
    formula=_carriere,
    parameters=[
        Parameter("P1", 0, 1, meaning="Share who die of childhood causes", unit="proportion"),
        Parameter("M1", 0, meaning="Location of their Weibull ages at death", unit="years"),
        Parameter("S1", 0, meaning="Dispersion of those ages", unit="years"),
        Parameter("P2", 0, 1, meaning="Share who die of the causes of youth", unit="proportion"),
        Parameter("M2", 0, meaning="Location of their inverse Weibull ages at death", unit="years"),
        Parameter("S2", 0, meaning="Dispersion of those ages", unit="years"),
        Parameter("M3", 0, meaning="Mode of the others' Gompertz ages at death", unit="years"),
        Parameter("S3", 0, meaning="Dispersion of those ages", unit="years"),
    ],
    guess=_carriere_guess,
    to_age=100,
)

LAWS = (OPPERMANN, SILER, THIELE, WITTSTEIN, ROGERS_PLANCK, CARRIERE)
