"""Warnings for figures that no human population has had, and for samples among real data."""

import prodemog_core as prodemog

from ._check import warnings
from ._samples import mixed


@prodemog.hookimpl
def assess() -> list[object]:
    return [prodemog.Check("samples", mixed), prodemog.Check("plausibility", warnings)]
