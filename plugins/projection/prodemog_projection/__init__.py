"""PROJECT: the projection of a population by age and sex."""

from pathlib import Path

import prodemog_core as prodemog

from ._method import PROJECTION

_SAMPLES = {
    "synthetic-population": "A made-up young population by sex and five-year group, in 2000.",
    "synthetic-fertility": "Made-up fertility rates for 2000 to 2070, falling from a TFR of 5.",
    "synthetic-mortality": "Made-up death rates by sex for 2000 to 2070, falling steadily.",
}


@prodemog.hookimpl
def project() -> list[object]:
    return [PROJECTION]


@prodemog.hookimpl
def read() -> list[object]:
    folder = Path(__file__).parent / "samples"
    return [prodemog.Sample(name, text, folder / f"{name}.csv") for name, text in _SAMPLES.items()]
