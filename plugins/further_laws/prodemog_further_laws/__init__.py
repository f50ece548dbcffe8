"""Laws of mortality that PRODEMOG did not have, declared as any plugin would."""

import prodemog_core as prodemog

from . import _adult, _heligman_pollard, _whole_life

LAWS = (*_adult.LAWS, *_whole_life.LAWS, *_heligman_pollard.LAWS)


@prodemog.hookimpl
def fit() -> list[object]:
    return [*LAWS]
