"""Population scenarios: variants and trajectories."""

import prodemog_core as prodemog

from ._counts import BirthCounts, DeathCounts
from ._method import SCENARIO
from ._scenario import READER
from ._writing import RENDERER, TEMPLATE


@prodemog.hookimpl
def project() -> list[object]:
    return [SCENARIO]


@prodemog.hookimpl
def read() -> list[object]:
    words = "A scenario for the made-up region: three variants from 2025 to 2055."
    sample = prodemog.Sample("synthetic-region", words, TEMPLATE)
    return [READER, BirthCounts, DeathCounts, sample]


@prodemog.hookimpl
def render() -> list[object]:
    return [RENDERER]
