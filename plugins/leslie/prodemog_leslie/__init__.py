"""The Leslie matrix and population momentum."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
