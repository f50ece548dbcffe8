"""FORQ: survival ratios for a projection, along a path of model life tables."""

import prodemog_core as prodemog

from ._method import FORQ


@prodemog.hookimpl
def project() -> list[object]:
    return [FORQ]
