"""Model life tables: Coale-Demeny, United Nations and log-quadratic."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
