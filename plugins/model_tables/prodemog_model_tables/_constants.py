"""The published constants, read when first needed."""

import functools
import tomllib
from pathlib import Path
from typing import Any

SECOND_HAND = "The constants were read at second hand, and not compared with the publication."


@functools.cache
def constants(name: str) -> dict[str, Any]:
    """The tables of one file in the folder `constants`."""
    path = Path(__file__).parent / "constants" / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))
