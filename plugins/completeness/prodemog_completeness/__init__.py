"""The completeness of death registration, and checks on a census."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
