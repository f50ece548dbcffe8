"""The manual's two laws of three parameters."""

import numpy as np

from prodemog_core import Array, Parameter, SurvivalLaw

_FIRST_AGE = 10
_GUESSED_C = 95_000.0
_DOUBLE_LOG = (lambda A: np.log(-np.log(A)), lambda t: np.exp(-np.exp(t)))


def _weibull_guess(level: Array, slope: Array, q0: Array) -> tuple[Array, Array, Array]:
    """The curve whose hazard has the table's level and slope at x = 65."""
    x = 65.0
    power = 1 + slope * x
    return level * np.exp(slope * x) / (power * x ** (power - 1)), power, _GUESSED_C * (1 - q0)


LAWS = (
    SurvivalLaw(
        name="survival-gompertz",
        summary="Gompertz's law, fitted to survivors.",
        equation="l(x) = C A^(B^(x-TV)). The manual finds a TV from 30 to 50 best.",
        source="Petrioli (2000), section 13.1.",
        gives="survivors",
        formula=lambda x, A, B, C: C * np.exp(np.log(A) * B**x),
        parameters=[
            Parameter(
                "A",
                0,
                1,
                transform=_DOUBLE_LOG,
                meaning="Share of C alive at age TV",
                unit="proportion",
            ),
            Parameter("B", 1, meaning="Yearly factor of the hazard"),
            Parameter("C", 0, meaning="Survivors that the law starts from", unit="of 100,000 born"),
        ],
        guess=lambda level, slope, q0: (
            np.exp(-level / slope),
            np.exp(slope),
            _GUESSED_C * (1 - q0),
        ),
        from_age=_FIRST_AGE,
        shift=40,
    ),
    SurvivalLaw(
        name="survival-weibull",
        summary="Weibull's law, fitted to survivors.",
        equation="l(x) = C exp(-A x^B)",
        source="Petrioli (2000), section 13.3.",
        gives="survivors",
        formula=lambda x, A, B, C: C * np.exp(-A * np.maximum(x, 0) ** B),
        parameters=[
            Parameter("A", 0, meaning="Level of mortality"),
            Parameter("B", 0, meaning="Power of age in the cumulated hazard"),
            Parameter("C", 0, meaning="Survivors that the law starts from", unit="of 100,000 born"),
        ],
        guess=_weibull_guess,
        from_age=_FIRST_AGE,
    ),
)
