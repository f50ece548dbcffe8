"""Model life tables: Coale-Demeny, United Nations and log-quadratic.

The names in `__all__` serve the plugins that are released with this one, and are not part of
prodemog's frozen interface.
"""

import prodemog_core as prodemog

from ._assess_method import MODEL_TABLES
from ._constants import SECOND_HAND, read_constants
from ._families import FamilyName
from ._fit_method import UN_PATTERN
from ._project_methods import LOG_QUADRATIC, MODEL_TABLE
from ._sets import MODEL_SETS
from ._standard import Standard, model_tables

__all__ = ["SECOND_HAND", "FamilyName", "Standard", "model_tables", "read_constants"]


@prodemog.hookimpl
def project() -> list[object]:
    return [MODEL_TABLE, LOG_QUADRATIC]


@prodemog.hookimpl
def assess() -> list[object]:
    return [MODEL_TABLES]


@prodemog.hookimpl
def fit() -> list[object]:
    return [UN_PATTERN]


@prodemog.hookimpl
def read() -> list[object]:
    return [MODEL_SETS]
