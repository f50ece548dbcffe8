"""The quality of age reporting in a census."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
