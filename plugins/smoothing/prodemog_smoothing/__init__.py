"""Graduation and TOPALS."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
