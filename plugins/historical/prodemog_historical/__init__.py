"""Reconstructions of historical models in Bocaz (1975)."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
