"""Zaba's ratio method for the relational Gompertz model, G(F(x)/TFR) = α + β Y(x).

The standard Y is Booth's, as Zaba modified it (Moultrie et al. 2013), read at second hand.
"""

from typing import Any

import attrs
import numpy as np

from prodemog_core import Array

# Y at the exact ages that are needed: the ends of the groups, and a year before them.
_STANDARD = {
    15: -1.75210, 19: -0.85927, 20: -0.69130, 24: -0.10783, 25: 0.02564, 29: 0.56101, 30: 0.70000,
    34: 1.30627, 35: 1.47872, 39: 2.33992, 40: 2.62602, 44: 4.25499, 45: 4.80970,
}  # fmt: skip
# The standard's mean parities at 15-19 ... 40-44, as shares of its TFR.
_STANDARD_PARITIES = np.array([0.05217, 0.25495, 0.49570, 0.70668, 0.86813, 0.96790])


def gompit(share: Any) -> Array:
    """G(p) = −ln(−ln p)."""
    return np.asarray(-np.log(-np.log(share)))


def share_of(gompits: Any) -> Array:
    """The inverse of `gompit`."""
    return np.asarray(np.exp(-np.exp(-gompits)))


def _standard_at(ages: Any) -> Array:
    return np.asarray(np.interp(ages, list(_STANDARD), list(_STANDARD.values())))


@attrs.frozen(eq=False)
class Points:
    """Values cumulated over age, and the `standard` Y for them, at 15-19 ... 40-44.

    Each of the groups 15-19 ... 35-39 gives a point, by its ratio to the next.
    """

    cumulated: Array
    standard: Array

    @property
    def g(self) -> Array:
        """Zaba's g: the abscissa of each point."""
        a, b = self.standard[:-1], self.standard[1:]
        return np.asarray((b * np.exp(a) - a * np.exp(b)) / (np.exp(a) - np.exp(b)))

    @property
    def y(self) -> Array:
        """Zaba's z − e: the ordinates, NaN where the ratio is not between 0 and 1."""
        shares = share_of(self.standard)
        z = gompit(self.cumulated[:, :-1] / self.cumulated[:, 1:])
        return np.where(np.isfinite(z), z - gompit(shares[:-1] / shares[1:]) + self.g, np.nan)

    @property
    def curvature(self) -> float:
        """Zaba's c: the second-order term, which is nearly constant over ages 15-29."""
        a, b = self.standard[:3], self.standard[1:4]
        return float(np.mean((a - b) ** 2 * np.exp(a + b) / (np.exp(a) - np.exp(b)) ** 2))

    def totals(self, alpha: Array, beta: Array) -> Array:
        """The TFR that each point's group implies."""
        reached = share_of(alpha[:, None] + beta[:, None] * self.standard[:-1])
        return np.asarray(self.cumulated[:, :-1] / reached)


def recent_points(rates: Array, age_at: str) -> Points:
    """The F points. At the interview, mothers are half a year older than at the birth."""
    ends = np.arange(20, 50, 5) - (0.5 if age_at == "interview" else 0)
    return Points(5 * rates[:, :-1].cumsum(axis=1), _standard_at(ends))


def parity_points(parities: Array) -> Points:
    """The P points."""
    return Points(parities[:, :-1], gompit(_STANDARD_PARITIES))


def schedule(alpha: Array, beta: Array, tfr: Array) -> Array:
    """The model's rates at 10-14 ... 45-49."""
    reached = share_of(alpha[:, None] + beta[:, None] * _standard_at(np.arange(15, 50, 5)))
    return np.asarray(tfr[:, None] * np.diff(reached, prepend=0, append=1) / 5)
