"""Comparing mortality: decomposition, standardisation, healthy life and inequality."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
