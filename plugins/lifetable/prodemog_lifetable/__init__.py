"""Life tables from survivors, probabilities, rates, or deaths and exposures."""

from pathlib import Path

from prodemog_core import Sample, hookimpl

_SAMPLES = Path(__file__).parent / "samples"


@hookimpl
def read() -> list[Sample]:
    """Offer the life tables printed in Petrioli (1996)."""
    return [
        Sample(
            "italy-females",
            "Survivors of Italian females, 1960-62 and 1970-72 (Petrioli 1996, Table 2).",
            _SAMPLES / "italy-females.csv",
        ),
        Sample(
            "italy-males-1950-53",
            "Survivors of Italian males, 1950-53 (Petrioli 1996, Table 1).",
            _SAMPLES / "italy-males-1950-53.csv",
        ),
    ]
