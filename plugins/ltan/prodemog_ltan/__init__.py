"""LTAN: single-year survivors from an abridged life table. `__all__` serves other plugins."""

import prodemog_core as prodemog

from ._interpolation import by_open_age, single_years
from ._method import CHARTS, COLUMNS, LTAN, survivors

__all__ = ["CHARTS", "COLUMNS", "by_open_age", "single_years", "survivors"]


@prodemog.hookimpl
def fit() -> list[object]:
    return [LTAN]
