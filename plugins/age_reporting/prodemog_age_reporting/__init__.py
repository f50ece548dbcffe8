"""One report on how well a census records age and sex."""

import prodemog_core as prodemog

from ._method import AGES


@prodemog.hookimpl
def assess() -> list[object]:
    return [AGES]
