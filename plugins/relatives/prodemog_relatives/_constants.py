"""The published constants, read when first needed."""

from pathlib import Path
from typing import Any

from prodemog_model_tables import read_constants


def constants(name: str) -> dict[str, Any]:
    """The tables of one file in the folder `constants`, with arrays for their lists."""
    return read_constants(Path(__file__).parent / "constants" / f"{name}.toml")
