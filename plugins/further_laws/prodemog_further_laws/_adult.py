"""Laws for adult and old ages, each in the form in which it is usually stated."""

import numpy as np

from prodemog_core import Array, Parameter, SurvivalLaw

from ._terms import COUNTS, Guess, ageing, background, level

_OLDEST_OLD = "Thatcher, Kannisto and Vaupel (1998), The force of mortality at ages 80 to 120."
_VAN_DER_MAEN = "Van der Maen (1943)."
_ODDS = Parameter("A", 0, meaning="Odds of the hazard at age 0")
_PLATEAU = Parameter("K", 0, meaning="Deceleration: the senescent hazard levels off at 1/K")
_PARABOLA = [
    Parameter("A", meaning="Constant of the parabola", unit="per year"),
    Parameter("B", typical=1e-2, meaning="Coefficient of age"),
    Parameter("C", typical=1e-4, meaning="Coefficient of age squared"),
]


def _logistic(x: Array, A: Array, B: Array, K: Array | float) -> Array:
    return np.asarray(1 / (K + np.exp(-B * x) / A))


def _parabola_guess(level: Array, slope: Array, q0: Array) -> Guess:
    """The parabola that touches the exponential at 80, which is positive at every age."""
    hazard = level * np.exp(80 * slope)
    bend = hazard * slope**2 / 2
    return hazard * (1 - 80 * slope) + 6400 * bend, hazard * slope - 160 * bend, bend


def _van_der_maen_guess(level: Array, slope: Array, q0: Array) -> list[Guess]:
    """For each of many N, the curve through the exponential at four ages; then the parabola.

    All five parameters move together along a narrow, bent valley, so a search cannot go far in N.
    """
    x = np.array([45.0, 55, 70, 85])
    hazards = level * np.exp(slope * x[:, None])
    through: list[Guess] = [
        (*np.linalg.solve(np.column_stack([x**0, x, x**2, 1 / (N - x)]), hazards), N)
        for N in 110 + np.geomspace(3, 300, 10)
    ]
    return [*through, (*_parabola_guess(level, slope, q0), 1.0, 115.0)]


def _weibull_guess(level: Array, slope: Array, q0: Array) -> list[Guess]:
    """The hazard with the table's level and slope at 65, and one that falls through childhood."""
    power = 1 + 65 * slope
    mode = 65 * (power / (65 * level * np.exp(65 * slope))) ** (1 / power)
    return [(mode, mode / power), (q0**-4, 4 * q0**-4)]


GOMPERTZ = SurvivalLaw(
    name="hazard-gompertz",
    summary="Gompertz's law: a hazard that grows exponentially, for adult ages.",
    equation="μ(x) = A exp(B x)",
    source="Gompertz (1825), On the nature of the function expressive of the law of human "
    "mortality.",
    gives="hazard",
    formula=lambda x, A, B: A * np.exp(B * x),
    parameters=[level("A"), ageing("B")],
    guess=lambda level, slope, q0: (level, slope),
    from_age=40,
    to_age=90,
)

MAKEHAM = SurvivalLaw(
    name="makeham",
    summary="Makeham's law: a constant hazard plus one that grows exponentially, for adult ages.",
    equation="μ(x) = A + B exp(C x)",
    source="Makeham (1860), On the law of mortality and construction of annuity tables.",
    gives="hazard",
    formula=lambda x, A, B, C: A + B * np.exp(C * x),
    parameters=[background("A"), level("B"), ageing("C")],
    guess=lambda level, slope, q0: (q0 / 50, level / 2, slope * 1.1),
    from_age=30,
    to_age=95,
)

WEIBULL = SurvivalLaw(
    name="hazard-weibull",
    summary="Weibull's law: a hazard that is a power of age, for adults or for children.",
    equation="μ(x) = (x/M)^(M/sigma - 1) / sigma",
    source="Weibull (1939), A statistical theory of the strength of materials.",
    gives="hazard",
    formula=lambda x, M, sigma: (x / M) ** (M / sigma - 1) / sigma,
    parameters=[
        Parameter("M", 0, meaning="Location: the age that 1 in e would reach", unit="years"),
        Parameter("sigma", 0, meaning="Dispersion of the ages at death", unit="years"),
    ],
    guess=_weibull_guess,
    from_age=40,
    to_age=90,
)

KANNISTO = SurvivalLaw(
    name="kannisto",
    summary="Kannisto's law: a logistic hazard that levels off at 1, for the oldest ages.",
    equation="μ(x) = A exp(B x) / (1 + A exp(B x))",
    source=_OLDEST_OLD,
    gives="hazard",
    formula=lambda x, A, B: _logistic(x, A, B, 1),
    parameters=[_ODDS, ageing("B")],
    guess=lambda level, slope, q0: (level, slope),
    from_age=80,
    mid_year=True,  # As the Human Mortality Database fits it.
)

KANNISTO_MAKEHAM = SurvivalLaw(
    name="kannisto-makeham",
    summary="Kannisto's logistic hazard plus a constant, for adult and old ages.",
    equation="μ(x) = A exp(B x) / (1 + A exp(B x)) + C",
    source=_OLDEST_OLD,
    gives="hazard",
    formula=lambda x, A, B, C: _logistic(x, A, B, 1) + C,
    parameters=[_ODDS, ageing("B"), background("C")],
    guess=lambda level, slope, q0: (level / 2, slope * 1.1, q0 / 50),
    from_age=30,
)

BEARD = SurvivalLaw(
    name="beard",
    summary="Beard's law: a logistic hazard that levels off at a fitted height, for old ages.",
    equation="μ(x) = A exp(B x) / (1 + K A exp(B x))",
    source="Beard (1971), Some aspects of theories of mortality.",
    gives="hazard",
    formula=_logistic,
    parameters=[level("A"), ageing("B"), _PLATEAU],
    guess=lambda level, slope, q0: (level, slope, 0.7),
    from_age=60,
    example=COUNTS,
)

GAMMA_GOMPERTZ = SurvivalLaw(
    name="gamma-gompertz",
    summary="Gompertz's law for people whose frailty has a gamma distribution: Beard's curve.",
    equation="μ(x) = A exp(B x) / (1 + (G A/B) (exp(B x) - 1))",
    source="Vaupel, Manton and Stallard (1979), Demography 16(3).",
    gives="hazard",
    formula=lambda x, A, B, G: A / (np.exp(-B * x) - G * A / B * np.expm1(-B * x)),
    parameters=[level("A"), ageing("B"), Parameter("G", 0, meaning="Variance of frailty")],
    guess=lambda level, slope, q0: (level, slope, 0.07),
    from_age=60,
    example=COUNTS,
)

PERKS = SurvivalLaw(
    name="perks",
    summary="Perks's law: Beard's logistic hazard plus a constant, for adult and old ages.",
    equation="μ(x) = A exp(B x) / (1 + K A exp(B x)) + C",
    source="Perks (1932), On some experiments in the graduation of mortality statistics.",
    gives="hazard",
    formula=lambda x, A, B, C, K: _logistic(x, A, B, K) + C,
    parameters=[level("A"), ageing("B"), background("C"), _PLATEAU],
    guess=lambda level, slope, q0: (level / 2, slope * 1.1, q0 / 50, 0.7),
    from_age=30,
    example=COUNTS,
)

MARTINELLE = SurvivalLaw(
    name="martinelle",
    summary="Martinelle's law: Perks's, with a term that goes on rising at the highest ages.",
    equation="μ(x) = (A exp(B x) + C) / (1 + D exp(B x)) + K exp(B x)",
    source="Martinelle (1987), A generalized Perks formula for old-age mortality.",
    gives="hazard",
    formula=lambda x, A, B, C, D, K: (A * (rise := np.exp(B * x)) + C) / (1 + D * rise) + K * rise,
    parameters=[
        Parameter("A", 0, meaning="Level of the hazard that levels off", unit="per year"),
        ageing("B"),
        background("C"),
        Parameter("D", 0, meaning="Deceleration: that hazard levels off at A/D"),
        Parameter("K", 0, meaning="Level of the hazard that goes on rising", unit="per year"),
    ],
    guess=lambda level, slope, q0: [
        (level / 2, slope * 1.1, q0 / 50, level * bend, level * rest)
        for bend, rest in ((1, 0.05), (100, 0.2))
    ],
    from_age=30,
    example=COUNTS,
)

QUADRATIC = SurvivalLaw(
    name="quadratic",
    summary="A hazard that is a parabola in age, for the oldest ages.",
    equation="μ(x) = A + B x + C x²",
    source=_VAN_DER_MAEN,
    gives="hazard",
    formula=lambda x, A, B, C: A + (B + C * x) * x,
    parameters=_PARABOLA,
    guess=_parabola_guess,
    from_age=80,
    example=COUNTS,
)

VAN_DER_MAEN = SurvivalLaw(
    name="van-der-maen",
    summary="Van der Maen's law: a parabola, and a term that ends life at an age N above 110.",
    equation="μ(x) = A + B x + C x² + I / (N - x)",
    source=_VAN_DER_MAEN,
    gives="hazard",
    formula=lambda x, A, B, C, I, N: A + (B + C * x) * x + I / np.maximum(N - x, 0),  # noqa: E741
    parameters=[
        *_PARABOLA,
        Parameter("I", 0, meaning="Weight of the term that ends life"),
        Parameter("N", 110, meaning="Limit of life", unit="years"),
    ],
    guess=_van_der_maen_guess,
    # Above 80 alone the hazard's rise slows, which no I above 0 can follow.
    from_age=45,
    to_age=100,
    example=COUNTS,
)

LAWS = (
    GOMPERTZ, MAKEHAM, WEIBULL, KANNISTO, KANNISTO_MAKEHAM, BEARD, GAMMA_GOMPERTZ, PERKS,
    MARTINELLE, QUADRATIC, VAN_DER_MAEN,
)  # fmt: skip
