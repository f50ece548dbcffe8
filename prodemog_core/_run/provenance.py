"""What a result records of how it was made."""

import functools
import platform
from collections.abc import Mapping
from importlib import metadata
from typing import Any

import attrs

from .._data.base import Data, Origin, is_as_read
from .read import IN_MEMORY, values_hash

VERSION = "1.1.0"
# An installed distribution's version, found without importing it.
_version = functools.cache(metadata.version)


def provenance(inputs: Mapping[str, Data], distribution: str = "") -> dict[str, Any]:
    """The versions in use, and each input's name, hash, reading options and selections."""
    versions = {"prodemog": VERSION, "numpy": _version("numpy"), "scipy": _version("scipy")}
    versions["python"] = platform.python_version()
    if distribution:
        name, _, number = distribution.rpartition(" ")
        versions[name] = number
    records = [{"role": role, **each} for role, data in inputs.items() for each in _records(data)]
    return {"versions": versions, "inputs": records}


def _records(data: Data) -> list[dict[str, Any]]:
    """Data that were changed after reading cannot be had from their files again."""
    if data.origins and is_as_read(data):
        # A file such as a scenario names others, which its reader has opened.
        named = getattr(data, "named_files", ())
        others = [record | {"named_as": name} for name, each in named for record in _records(each)]
        return [attrs.asdict(origin) for origin in data.origins] + others
    made_from = {"made_from": [origin.name for origin in data.origins]} if data.origins else {}
    return [attrs.asdict(Origin(IN_MEMORY, values_hash(data))) | made_from]
