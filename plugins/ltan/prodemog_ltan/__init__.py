"""LTAN: single-year survivors from an abridged life table."""

import prodemog_core as prodemog

from ._interpolation import single_years
from ._method import LTAN, charts, survivors

__all__ = ["charts", "single_years", "survivors"]


@prodemog.hookimpl
def fit() -> list[object]:
    return [LTAN]
