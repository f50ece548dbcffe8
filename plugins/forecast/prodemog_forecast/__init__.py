"""Lee-Carter forecasts of mortality."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
