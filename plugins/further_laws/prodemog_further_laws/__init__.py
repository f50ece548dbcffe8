"""Four laws of mortality that PRODEMOG did not have, declared as any plugin would."""

import prodemog_core as prodemog

from ._laws import LAWS


@prodemog.hookimpl
def fit() -> list[object]:
    return [*LAWS]
