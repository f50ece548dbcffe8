"""FERPA: the indicators of a fertility schedule. Other plugins may use `indicators`."""

import prodemog_core as prodemog

from ._columns import COLUMNS
from ._indicators import indicators
from ._method import FERPA

__all__ = ["COLUMNS", "indicators"]


@prodemog.hookimpl
def assess() -> list[object]:
    return [FERPA]
