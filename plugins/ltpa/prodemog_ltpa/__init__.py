"""LTPA: the resistance parameters of an abridged life table, and its survivors to age 105."""

import prodemog_core as prodemog

from ._method import LTPA


@prodemog.hookimpl
def fit() -> list[object]:
    return [LTPA]
