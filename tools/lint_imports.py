"""Run import-linter, on contracts that follow from what each plugin declares it depends on."""

import sys
import tempfile
import tomllib
from pathlib import Path

from importlinter.cli import lint_imports

ROOT = Path(__file__).resolve().parent.parent
STAGES = ["_cli | testing", "_checks", "_run", "_spec", "_solver", "_data", "_base"]


def plugins() -> dict[str, list[str]]:
    """Each plugin's package, and those of the plugins that it declares."""
    found = {}
    for path in (ROOT / "legacy_io" / "pyproject.toml", *ROOT.glob("plugins/*/pyproject.toml")):
        project = tomllib.loads(path.read_text(encoding="utf-8"))["project"]
        [package] = project["entry-points"]["prodemog"].values()
        needs = (each.split(">")[0].replace("-", "_") for each in project["dependencies"])
        found[package] = [n for n in needs if n.startswith("prodemog_") and n != "prodemog_core"]
    return found


def settings() -> str:
    """The contracts, as TOML."""
    own = plugins()
    declared = [f"{package}.** -> {other}" for package in own for other in own[package]]
    return f"""
[tool.importlinter]
root_packages = {["prodemog_core", *own]}

[[tool.importlinter.contracts]]
name = "Plugins import the core, and each other only where they declare it"
type = "layers"
layers = {[" | ".join(own), "prodemog_core"]}
ignored_imports = {declared}
unmatched_ignored_imports_alerting = "none"

[[tool.importlinter.contracts]]
name = "Plugins use the core's public names alone"
type = "forbidden"
source_modules = {list(own)}
forbidden_modules = ["prodemog_core.*"]
allow_indirect_imports = true

[[tool.importlinter.contracts]]
name = "The core's lower stages import no higher one"
type = "layers"
containers = ["prodemog_core"]
layers = {STAGES}

[[tool.importlinter.contracts]]
name = "No modules import each other in a circle"
type = "acyclic_siblings"
ancestors = {["prodemog_core", *own]}
"""


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "contracts.toml"
        path.write_text(settings(), encoding="utf-8")
        sys.exit(lint_imports(config_filename=str(path), no_cache=True))
