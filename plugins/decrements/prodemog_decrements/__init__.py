"""Multiple decrements and continuation rates."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
