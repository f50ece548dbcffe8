"""PARAFUSO: Petrioli's resistance function, and the life table of its five parameters.

The names in `__all__` serve the other mortality plugins. `parameters` are always series × 5.
"""

from ._fitting import fit_fixed_points, fit_least_squares, fixed_points, observed_peak
from ._resistance import (
    PARAMETER_NAMES,
    first_rise,
    is_valid,
    peak,
    resistance,
    shares_alive,
    survival,
    trapezoid_e0,
)
from ._table import ABRIDGED_AGES, life_table

__all__ = [
    "ABRIDGED_AGES",
    "PARAMETER_NAMES",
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
]
