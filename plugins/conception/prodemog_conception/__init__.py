"""Conception and birth intervals."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
