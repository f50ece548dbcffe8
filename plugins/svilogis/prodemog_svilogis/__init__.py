"""SVILOGIS: the logistic curve of a population over time, by the method of areas."""

import prodemog_core as prodemog

from ._method import SVILOGIS


@prodemog.hookimpl
def fit() -> list[object]:
    return [SVILOGIS]
