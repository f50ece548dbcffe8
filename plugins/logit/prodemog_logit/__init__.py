"""LOGIT: the straight line that links two life tables, on the logit and three other scales."""

import prodemog_core as prodemog

from ._method import LOGIT


@prodemog.hookimpl
def link() -> list[object]:
    return [LOGIT]
