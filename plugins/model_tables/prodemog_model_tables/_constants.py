"""The published constants, read when first needed."""

import functools
import tomllib
from pathlib import Path
from typing import Any

import numpy as np

SECOND_HAND = "The constants were read at second hand, and not compared with the publication."


@functools.cache
def read_constants(file: str, name: str) -> dict[str, Any]:
    """The tables of constants/NAME.toml beside a module's `file`, with arrays for their lists."""

    def arrays(table: dict[str, Any]) -> dict[str, Any]:
        return {k: arrays(v) if isinstance(v, dict) else np.array(v) for k, v in table.items()}

    path = Path(file).parent / "constants" / f"{name}.toml"
    return arrays(tomllib.loads(path.read_text(encoding="utf-8")))


constants = functools.partial(read_constants, __file__)
