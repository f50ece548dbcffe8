"""The laws, each in the form in which it is usually stated."""

import numpy as np

from prodemog_core import Array, Parameter, SurvivalLaw

MAKEHAM = SurvivalLaw(
    name="makeham",
    summary="Makeham's law: a constant hazard plus one that grows exponentially, for adult ages.",
    equation="μ(x) = A + B exp(C x)",
    source="Makeham (1860), On the law of mortality and construction of annuity tables.",
    gives="hazard",
    formula=lambda x, A, B, C: A + B * np.exp(C * x),
    parameters=[
        Parameter("A", typical=1e-3, meaning="Hazard that does not depend on age", unit="per year"),
        Parameter("B", 0, meaning="Senescent hazard at age 0", unit="per year"),
        Parameter("C", 0, meaning="Rate of ageing", unit="per year"),
    ],
    guess=lambda level, slope, q0: (q0 / 50, level / 2, slope * 1.1),
    from_age=30,
    to_age=95,
)

KANNISTO = SurvivalLaw(
    name="kannisto",
    summary="Kannisto's law: a logistic hazard that levels off at 1, for the oldest ages.",
    equation="μ(x) = A exp(B x) / (1 + A exp(B x))",
    source="Thatcher, Kannisto and Vaupel (1998), The force of mortality at ages 80 to 120.",
    gives="hazard",
    formula=lambda x, A, B: 1 / (1 + np.exp(-B * x) / A),
    parameters=[
        Parameter("A", 0, meaning="Odds of the hazard at age 0"),
        Parameter("B", 0, meaning="Rate of ageing", unit="per year"),
    ],
    guess=lambda level, slope, q0: (level, slope),
    from_age=80,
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
        Parameter("A3", 0, meaning="Senescent hazard at age 0", unit="per year"),
        Parameter("B3", 0, meaning="Rate of ageing", unit="per year"),
    ],
    guess=lambda level, slope, q0: [(fall * q0, fall, q0 / 50, level, slope) for fall in (2, 0.7)],
    to_age=95,
)


def _heligman_pollard(
    x: Array, A: Array, B: Array, C: Array, D: Array, E: Array, F: Array, G: Array, H: Array
) -> Array:
    childhood = np.exp(np.log(A) * np.exp(C * np.log(x + B)))
    hump = D * np.exp(-E * (np.log(x) - np.log(F)) ** 2)
    odds = childhood + hump + G * np.exp(x * np.log(H))
    return np.asarray(1 / (1 + 1 / odds))


def _heligman_pollard_guess(
    level: Array, slope: Array, q0: Array
) -> list[tuple[Array | float, ...]]:
    """A hump in youth, in middle age, and in old age, where it takes over part of G H^x.

    The last is the closest fit to many tables that have no hump in youth.
    """
    childhood, growth = (q0 / 8, 0.03, 0.15), np.exp(1.1 * slope)
    return [
        (*childhood, q0 / 10, 5, 24, level / 2, growth),
        (*childhood, q0 / 30, 8, 45, level / 2, growth),
        (*childhood, q0, 8, 80, level / 10, growth),
    ]


HELIGMAN_POLLARD = SurvivalLaw(
    name="heligman-pollard",
    summary="Heligman and Pollard's law: childhood, a hump in youth, and old age.",
    equation="q(x) / (1 - q(x)) = A^((x+B)^C) + D exp(-E (ln x - ln F)²) + G H^x",
    source="Heligman and Pollard (1980), The age pattern of mortality, J. Inst. Actuaries 107.",
    gives="probability",
    formula=_heligman_pollard,
    parameters=[
        Parameter("A", 0, 1, meaning="Level of child mortality, near q at age 1"),
        Parameter("B", 0, meaning="Age displacement for infant mortality", unit="years"),
        Parameter("C", 0, meaning="Decline of mortality in childhood"),
        Parameter("D", 0, 1, meaning="Height of the accident hump"),
        Parameter("E", 0, meaning="Narrowness of the accident hump"),
        Parameter("F", 10, 110, meaning="Age of the accident hump", unit="years"),
        Parameter("G", 0, 1, meaning="Level of senescent mortality"),
        Parameter("H", 1, meaning="Yearly factor of senescent mortality"),
    ],
    guess=_heligman_pollard_guess,
    to_age=90,
)

LAWS = (MAKEHAM, KANNISTO, SILER, HELIGMAN_POLLARD)
