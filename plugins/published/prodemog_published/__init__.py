"""The figures printed in PRODEMOG's manual and its companion papers, for `verify`."""

from pathlib import Path

import prodemog_core as prodemog

_HERE = Path(__file__).parent


@prodemog.hookimpl
def verify() -> list[object]:
    # A wheel holds a copy of the checkout's golden folder.
    golden = _HERE / "cases" if (_HERE / "cases").is_dir() else _HERE.parents[2] / "golden"
    folders = sorted(path.parent for path in golden.glob("*/case.toml"))
    return [prodemog.GoldenCase(folder.name, folder, "PRODEMOG") for folder in folders]
