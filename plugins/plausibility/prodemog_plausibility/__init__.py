"""Warnings for figures that no human population has had."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
