"""Model life tables: Coale-Demeny, United Nations and log-quadratic.

The names in `__all__` serve the plugins that are released with this one, and are not part of
prodemog's frozen interface.
"""

import prodemog_core as prodemog

from ._assess_method import MODEL_TABLES
from ._families import FamilyName
from ._fit_method import UN_PATTERN
from ._project_methods import LOG_QUADRATIC, MODEL_TABLE
from ._standard import Standard, model_tables

__all__ = ["FamilyName", "Standard", "model_tables"]


@prodemog.hookimpl
def project() -> list[object]:
    return [MODEL_TABLE, LOG_QUADRATIC]


@prodemog.hookimpl
def assess() -> list[object]:
    return [MODEL_TABLES]


@prodemog.hookimpl
def fit() -> list[object]:
    return [UN_PATTERN]
