"""The declarations of the seventeen curves."""

from typing import Any

import attrs
import numpy as np

from prodemog_core import Array, Parameter

from . import _formulas as formulas
from ._arithmetic import ManualCurve, from_b, legacy_beta, legacy_gamma_curve
from ._columns import PARAMETERS

A, B, C = (Parameter(name, lower=0) for name in "ABC")
# Where ln A runs in step with B, the valley of the search is straight only if B stays linear.
LINEAR_B = Parameter("B", lower=0, transform=(np.asarray, lambda z: np.where(z > 0, z, np.nan)))
_DOUBLE_LOG = (lambda value: np.log(-np.log(value)), lambda z: np.exp(-np.exp(z)))


def _above_zero(*values: Array) -> tuple[float, float]:
    return 0.0, np.inf


def _across_threshold(x: Array, A: Array, B: Array, C: Array) -> list[tuple[Array, Array, Array]]:
    """The sum of squares has a kink wherever B passes an age, and may dip again beyond it."""
    nearest, width = x[np.abs(x[:, None] - B).argmin(axis=0)], x[1] - x[0]
    # In half widths past the nearest age. Five-year groups leave room for more dips.
    offsets = (1.0,) if width == 1 else (0.2, 1.0, -2.2)
    places = (nearest + np.sign(nearest - B) * offset * width / 2 for offset in offsets)
    return [(A - 0.7 * (place - B), place, C) for place in places]


def _curve(name: str, section: int, summary: str, equation: str, **details: Any) -> ManualCurve:
    """A curve whose formula and guess are the functions NAME and NAME_moments of `_formulas`."""
    function = name.replace("-", "_")
    defaults = {
        "formula": getattr(formulas, function),
        "guess": getattr(formulas, f"{function}_moments", None),
        "parameters": (A, B, C),
        "total": "C",
        "exact_moments": True,
    }
    source = f"Petrioli (2000), PRODEMOG 3.0 manual, section 12.{section}."
    curve = ManualCurve(
        name=name, summary=summary, equation=equation, source=source, **(defaults | details)
    )
    explained = zip(curve.parameters, PARAMETERS[name], strict=True)
    parameters = [attrs.evolve(p, meaning=m.meaning, unit=m.unit) for p, m in explained]
    return attrs.evolve(curve, parameters=parameters)


CURVES = (
    _curve(
        "beta", 1, "A beta density between the ages U and V.",
        "f(x) = C/(V-U) t^(A-1) (1-t)^(B-1) Γ(A+B)/(Γ(A) Γ(B)), t = (x-U)/(V-U)",
        lower=10, upper=55, holds_total=True, legacy_formula=legacy_beta,
        gammas=lambda A, B, C: {"A": A, "B": B, "A+B": A + B},
    ),
    _curve(
        "frechet", 2, "The Frechet distribution.", "F(x) = C exp(-A x^-B)",
        parameters=(A, LINEAR_B, C), support=_above_zero,
    ),
    _curve(
        "gamma", 3, "A gamma density.", "f(x) = C A^B x^(B-1) exp(-A x) / Γ(B)",
        support=_above_zero, legacy_formula=legacy_gamma_curve, gammas=lambda A, B, C: {"B": B},
    ),
    _curve(
        "gompertz", 5, "Gompertz's curve of cumulated fertility.", "F(x) = C A^(B^x)",
        parameters=(*(Parameter(name, 0, 1, transform=_DOUBLE_LOG) for name in "AB"), C),
        shift=24, holds_total=True,
    ),
    _curve(
        "gumbel", 6, "The Gumbel distribution: Gompertz's curve in other terms.",
        "F(x) = C exp(-exp(-(x-N)/M))", parameters=(Parameter("M", lower=0), "N", C),
    ),
    _curve(
        "hadwiger", 7, "Hadwiger's function: the inverse Gaussian in other terms.",
        "f(x) = A/sqrt(π x³) exp(A C - A²/x - B x)",
        parameters=(A, B, "C"), support=_above_zero, total=None, scale="C",
        rescale=lambda factor, A, B, C: C + np.log(factor) / A,
    ),
    _curve(
        "inverse-gaussian", 4, "An inverse Gaussian density.",
        "f(x) = C sqrt(A/(2π x³)) exp(-A (x-B)²/(2 B² x)). The manual's Table 17 has N for A, "
        "and M for B.", support=_above_zero, synonyms={"n": "a", "m": "b"},
    ),
    _curve(
        "logistic", 8, "The logistic distribution.", "F(x) = C/(1 + exp(-A x - B))",
        parameters=(A, "B", C),
    ),
    _curve(
        "log-logistic", 9, "The log-logistic distribution.", "F(x) = C/(1 + (x/A)^-B)",
        support=_above_zero,
    ),
    _curve(
        "log-normal", 10, "A log-normal density.",
        "f(x) = C/(B x sqrt(2π)) exp(-(ln x - A)²/(2 B²))",
        parameters=("A", B, C), support=_above_zero,
    ),
    _curve(
        "maxwell-boltzmann", 11, "A Maxwell-Boltzmann density that starts at age B.",
        "f(x) = (C/A) sqrt(2/π) z² exp(-z²/2), z = (x-B)/A",
        parameters=(A, "B", C), support=from_b,
    ),
    _curve(
        "normal", 12, "A normal density.", "f(x) = C/(B sqrt(2π)) exp(-(x-A)²/(2 B²))",
        parameters=("A", B, C),
    ),
    _curve(
        "rayleigh", 13, "A Rayleigh density that starts at age B.",
        "f(x) = C (x-B)/A² exp(-(x-B)²/(2 A²))",
        parameters=(A, "B", C), support=from_b, retries=_across_threshold,
    ),
    _curve(
        "reduced-resistance", 14, "Petrioli's resistance function, reduced to three parameters.",
        "f(x) = C x^A (V-x)^B",
        parameters=("A", "B", C), upper=55, support=lambda A, B, C, V: (0.0, V),
        total=None, scale="C",
    ),
    _curve(
        "slackened-reproduction", 15,
        "Petrioli's slackened reproduction, read back from a damaged equation.",
        "f(x) = [1 - (x-U)²/(V-U)²] [1 - exp(-(V-x)^B (x-U)^C / A)]",
        guess=formulas.slackened_reproduction_guess, exact_moments=False,
        parameters=(A, "B", "C"), lower=10, upper=55, total=None,
    ),
    _curve(
        "vapor-pressure", 16, "The vapor pressure model: an inverse gamma density.",
        "f(x) = exp(A + B/x + C ln x)",
        parameters=("A", "B", "C"), support=_above_zero, total=None, scale="A",
        rescale=lambda factor, A, B, C: A + np.log(factor),
    ),
    _curve(
        "weibull", 17, "A Weibull distribution, counted back from age V.",
        "F(x) = C exp(-A (V-x)^B)", parameters=(A, LINEAR_B, C), upper=55,
    ),
)  # fmt: skip
