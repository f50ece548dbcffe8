"""Warnings for figures that no human population has had."""

import prodemog_core as prodemog

from ._check import warnings


@prodemog.hookimpl
def assess() -> list[object]:
    return [prodemog.Check("plausibility", warnings)]
