"""The Coale-Demeny tables, from the regressions of 1983."""

import numpy as np

from prodemog_core import Array

from ._constants import constants

FAMILIES = ("north", "south", "east", "west")
LEVELS = np.arange(1.0, 26)

_HAZARD_AT_105 = {"female": 0.613, "male": 0.551}
_YEARS_LIVED_BY_THE_DYING = 2.6


def probabilities(family: str, sex: str, levels: Array) -> Array:
    """nqx of the groups 0, 1-4 ... 100-104, a row for each level."""
    own = constants("coale-demeny")[family][sex]
    e10 = np.interp(levels, LEVELS, own["e10"])[:, None]
    line = own["A"] + own["B"] * e10
    curve = 10 ** (own["A_log"] + own["B_log"] * e10) / 10_000
    # The line and the curve cross twice. The line serves on the side of high mortality, where
    # the curve is the steeper; the curve on the other side; and their mean in between.
    steep = np.abs(own["B_log"] * curve * np.log(10)) > np.abs(own["B"])
    qx = np.where(line > curve, (line + curve) / 2, np.where(steep, line, curve))
    return np.hstack([qx, _past_80(qx[:, -1:], sex)])


def _past_80(q75: Array, sex: str) -> Array:
    """A Gompertz hazard from the rate of 75-79, at age 77.5, to the authors' value at 105."""
    m75 = q75 / (5 - (5 - _YEARS_LIVED_BY_THE_DYING) * q75)
    rise = np.log((_HAZARD_AT_105[sex] + 1.75 * q75) / m75) / (105 - 77.5)
    cumulated = m75 / rise * np.exp(rise * (np.arange(80, 106, 5) - 77.5))
    return np.asarray(-np.expm1(-np.diff(cumulated, axis=1)))
