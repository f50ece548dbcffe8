"""Build every wheel: the bundle, the core, legacy_io and each plugin.

python tools/build_wheels.py [FOLDER]
"""

import sys
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).resolve().parent.parent


def parts() -> list[Path]:
    """The folders of the distributions that together make the bundle."""
    plugins = sorted(path.parent for path in ROOT.glob("plugins/*/pyproject.toml"))
    return [ROOT / "prodemog_core", ROOT / "legacy_io", *plugins]


def build(project: Path, folder: Path) -> Path:
    """One project's wheel, in a folder."""
    [wheel] = WheelBuilder(str(project)).build(directory=str(folder), versions=["standard"])
    return Path(wheel)


if __name__ == "__main__":
    for project in (ROOT, *parts()):
        print(build(project, Path(sys.argv[1] if sys.argv[1:] else "dist").resolve()))
