"""Model life tables: Coale-Demeny, United Nations and log-quadratic.

The names in `__all__` are what the methods for incomplete records share: standards, and age groups.
They serve the plugins that are released with this one, and are not part of prodemog's frozen
interface.
"""

import prodemog_core as prodemog

from ._assess_method import MODEL_TABLES
from ._constants import SECOND_HAND, read_constants
from ._families import FamilyName
from ._fit_method import UN_PATTERN
from ._groups import Groups, fail_at
from ._project_methods import LOG_QUADRATIC, MODEL_TABLE
from ._sets import MODEL_SETS
from ._standard import Standard, Standards, model_tables

__all__ = [
    "SECOND_HAND",
    "FamilyName",
    "Groups",
    "Standard",
    "Standards",
    "fail_at",
    "model_tables",
    "read_constants",
]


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
