"""PARAFUSO: Petrioli's resistance function, and the life table of its five parameters.

The names in `__all__` serve the mortality plugins that are released with this one, and are not
part of prodemog's frozen interface. `parameters` are always series × 5.
"""

import prodemog_core as prodemog

from ._columns import COLUMNS
from ._fixed_points import fit_fixed_points, fixed_points, observed_peak
from ._least_squares import fit_least_squares
from ._method import PARAFUSO
from ._report import CHARTS, E0_NOTE, figures, with_resistance
from ._resistance import (
    PARAMETER_NAMES,
    first_rise,
    is_valid,
    linked_parameters,
    resistance,
    shares_alive,
)
from ._table import life_table

__all__ = [
    "CHARTS",
    "COLUMNS",
    "E0_NOTE",
    "PARAMETER_NAMES",
    "figures",
    "first_rise",
    "fit_fixed_points",
    "fit_least_squares",
    "fixed_points",
    "is_valid",
    "life_table",
    "linked_parameters",
    "observed_peak",
    "resistance",
    "shares_alive",
    "with_resistance",
]


@prodemog.hookimpl
def project() -> list[object]:
    return [PARAFUSO]
