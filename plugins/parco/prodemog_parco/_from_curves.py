"""Links from fitted parameters: Petrioli's (1996) eq. 32, 35, 43 and 46, and their like.

On its own transform, a curve is a straight line in some function of age. Two such lines link by
eq. 1, whatever that function is.
"""

from collections.abc import Callable
from typing import Literal

import attrs
import numpy as np
from numpy import log

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, ProdemogError, Table

from ._transforms import Name

CurveName = Literal["gompertz", "weibull", "logistic", "log-logistic"]

# The intercept and slope, from the curve's own A and B.
LINES: dict[tuple[CurveName, Name], Callable[[Array, Array], tuple[Array, Array]]] = {
    ("gompertz", "force"): lambda a, b: (-log(log(a) * log(b)), -log(b)),
    ("gompertz", "double-log"): lambda a, b: (log(-log(a)), log(b)),
    ("weibull", "force"): lambda a, b: (-log(a * b), 1 - b),
    ("weibull", "double-log"): lambda a, b: (log(a), b),
    ("logistic", "logit"): lambda a, b: (-b, -a),
    ("log-logistic", "logit"): lambda a, b: (b * log(a), -b),
}


def link_of_curves(
    curve: CurveName, transform: Name, base: Fertility, rates: Fertility
) -> tuple[Array, Array]:
    """A and B for each series; NaN where the curve's fit does not converge."""
    if (curve, transform) not in LINES:
        fitting = " or ".join(name for owner, name in LINES if owner == curve)
        raise ProdemogError(
            f"The {curve} curve is no straight line on the {transform} scale. "
            f"Give --transform {fitting}."
        )
    both = attrs.evolve(rates, values=np.vstack([base.values, rates.values]), labels=Table({}))
    fits = prodemog.fit(curve, both).summary
    if not fits["converged"][0]:
        raise ProdemogError(f"The {curve} curve cannot be fitted to the base, {base.name(0)}.")
    parameters = (np.where(fits["converged"], fits[name], np.nan) for name in "AB")
    intercept, slope = LINES[curve, transform](*parameters)
    b = slope[1:] / slope[0]
    return intercept[1:] - b * intercept[0], b
