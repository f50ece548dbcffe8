"""Fertility from a census or a survey."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
