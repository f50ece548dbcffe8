"""PARCO: links between fertility schedules, the way back, and truncated schedules completed."""

import prodemog_core as prodemog

from ._link_method import PARCO
from ._project_method import WAY_BACK
from ._truncated_method import TRUNCATED


@prodemog.hookimpl
def link() -> list[object]:
    return [PARCO, TRUNCATED]


@prodemog.hookimpl
def project() -> list[object]:
    return [WAY_BACK]
