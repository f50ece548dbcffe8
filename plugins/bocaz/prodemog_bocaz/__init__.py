"""Methods that Bocaz (1975) reports from CELADE: parities and rates, and both looking ahead.

The names in `__all__` serve the plugin historical, whose projections have the same form.
"""

import prodemog_core as prodemog

from ._fertility_method import FERTILITY
from ._mortality_method import MORTALITY
from ._parities_method import PARITIES
from ._timeline import STEP, course_chart, periods_option, undated

__all__ = ["STEP", "course_chart", "periods_option", "undated"]

_SAMPLES = {
    "synthetic-parities": "Mean parities that Italy's annual rates of 1930 imply (Petrioli 1996, "
    "Table 7).",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [PARITIES]


@prodemog.hookimpl
def project() -> list[object]:
    return [FERTILITY, MORTALITY]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES)]
