"""The published constants, read when first needed."""

import functools
import tomllib
from pathlib import Path
from typing import Any

import numpy as np

SECOND_HAND = "The constants were read at second hand, and not compared with the publication."


@functools.cache
def read_constants(path: Path) -> dict[str, Any]:
    """The tables of a TOML file, with arrays for their lists."""

    def arrays(table: dict[str, Any]) -> dict[str, Any]:
        return {k: arrays(v) if isinstance(v, dict) else np.array(v) for k, v in table.items()}

    return arrays(tomllib.loads(path.read_text(encoding="utf-8")))


@functools.cache
def constants(name: str) -> dict[str, Any]:
    """Those of one file in the folder `constants`."""
    return read_constants(Path(__file__).parent / "constants" / f"{name}.toml")
