"""The Leslie matrix and population momentum."""

import prodemog_core as prodemog

from ._leslie import LESLIE
from ._momentum import MOMENTUM


@prodemog.hookimpl
def assess() -> list[object]:
    return [LESLIE, MOMENTUM]
