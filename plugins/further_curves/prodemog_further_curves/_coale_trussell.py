"""Coale and Trussell's model: the share married, times natural fertility under control."""

import numpy as np

from prodemog_core import Array, Curve, Parameter

from ._one_hump import Guess

# Natural fertility n and the pattern of control v, at ages 12.5 to 49.5. They are those of Coale
# and Trussell (1974), read at second hand in Germán Rodríguez's nuptfer.
_AGES = np.arange(12.5, 50)
_NATURAL = (
    0.175, 0.225, 0.275, 0.325, 0.375, 0.421, 0.46, 0.475, 0.477, 0.475, 0.47, 0.465, 0.46,
    0.455, 0.449, 0.442, 0.435, 0.428, 0.42, 0.41, 0.4, 0.389, 0.375, 0.36, 0.343, 0.325,
    0.305, 0.28, 0.247, 0.207, 0.167, 0.126, 0.087, 0.055, 0.035, 0.021, 0.011, 0.003,
)  # fmt: skip
_CONTROL = (
    0, 0, 0, 0, 0, 0, 0, 0, -0.004, -0.03, -0.06, -0.1, -0.15,
    -0.2, -0.25, -0.31, -0.37, -0.44, -0.52, -0.6, -0.68, -0.76, -0.83, -0.9, -0.97, -1.04,
    -1.11, -1.18, -1.25, -1.32, -1.39, -1.46, -1.53, -1.59, -1.64, -1.67, -1.69, -1.7,
)  # fmt: skip
_FIRST_AGE, _LAST_AGE = 11.5, 50.5
_NATURAL_CURVE = np.array([[_FIRST_AGE, *_AGES, _LAST_AGE], [0, *_NATURAL, 0]])
# The mean and standard deviation of age at marriage in Coale and McNeil's standard, from its start.
_STANDARD_MEAN, _STANDARD_SD = 11.36, 6.58


def _coale_trussell(x: Array, M: Array, m: Array, mean: Array, sd: Array) -> Array:
    from scipy.special import gammainc

    # Several times faster than gammaincc, and the digits lost are those of shares below 1e-16.
    married = 1 - gammainc(0.604, np.exp(-1.896 * ((x - mean) / sd + 0.805)))
    natural = np.interp(x, *_NATURAL_CURVE)
    return np.asarray(M * married * natural * np.exp(m * np.interp(x, _AGES, _CONTROL)))


def _guesses(tfr: Array, mean: Array, variance: Array) -> list[Guess]:
    """Marriage some years before the mean age at birth: the stronger the control, the fewer."""
    guesses: list[Guess] = []
    for m, lead, sd in ((1.0, 5, 4.5), (2.5, 0, 7.0)):
        shape = (m, mean - lead, sd)
        area = _coale_trussell(_AGES[:, None], *np.broadcast_arrays(1.0, *shape)).sum(axis=0)
        guesses.append((tfr / area, *shape))
    return guesses


COALE_TRUSSELL = Curve(
    name="coale-trussell",
    summary="Coale and Trussell's model of marriage, natural fertility and birth control.",
    equation="f(x) = M G(x) n(x) exp(m v(x)), with G the share ever married by Coale and McNeil",
    source="Coale and Trussell (1974), Population Index 40(2).",
    formula=_coale_trussell,
    parameters=[
        Parameter("M", 0, meaning="Level of natural fertility, times the share who ever marry"),
        Parameter("m", meaning="Degree of birth control; 0 is natural fertility"),
        Parameter("mean", meaning="Mean age at first marriage", unit="years", plausible=(12, 40)),
        Parameter("sd", 0, meaning="Standard deviation of age at first marriage", unit="years"),
    ],
    guess=_guesses,
    scale="M",
    support=lambda *values: (_FIRST_AGE, _LAST_AGE),
    derived=[
        (
            Parameter("a0", meaning="Age at which marriages begin", unit="years"),
            lambda M, m, mean, sd: mean - _STANDARD_MEAN * sd / _STANDARD_SD,
        ),
        (
            Parameter("k", meaning="Spread of marriage, relative to the Swedish standard"),
            lambda M, m, mean, sd: sd / _STANDARD_SD,
        ),
    ],
)
