"""Population scenarios: variants and trajectories."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
