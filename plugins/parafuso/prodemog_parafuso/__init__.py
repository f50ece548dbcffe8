"""PARAFUSO: Petrioli's resistance function, and the life table of its five parameters.

The names in `__all__` serve the other mortality plugins. `parameters` are always series × 5.
"""

import prodemog_core as prodemog

from ._fixed_points import fit_fixed_points, fixed_points, observed_peak
from ._least_squares import fit_least_squares
from ._method import PARAFUSO
from ._report import CHARTS, E0_NOTE, figures, with_resistance
from ._resistance import (
    PARAMETER_NAMES,
    first_rise,
    is_valid,
    peak,
    resistance,
    shares_alive,
    survival,
    trapezoid_e0,
    yearly_change,
)
from ._table import ABRIDGED_AGES, life_table

__all__ = [
    "ABRIDGED_AGES",
    "CHARTS",
    "E0_NOTE",
    "PARAMETER_NAMES",
    "figures",
    "first_rise",
    "fit_fixed_points",
    "fit_least_squares",
    "fixed_points",
    "is_valid",
    "life_table",
    "observed_peak",
    "peak",
    "resistance",
    "shares_alive",
    "survival",
    "trapezoid_e0",
    "with_resistance",
    "yearly_change",
]


@prodemog.hookimpl
def project() -> list[object]:
    return [PARAFUSO]
