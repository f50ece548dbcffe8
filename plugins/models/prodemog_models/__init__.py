"""MODELS: Petrioli's model life tables. The names in `__all__` serve FORQ."""

import prodemog_core as prodemog

from ._columns import COLUMNS
from ._method import MODELS
from ._model import Q0_RANGE, Model, ModelOptions

__all__ = ["COLUMNS", "Q0_RANGE", "Model", "ModelOptions"]


@prodemog.hookimpl
def project() -> list[object]:
    return [MODELS]
