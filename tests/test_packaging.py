"""The root project lists every plugin, and each plugin's own project builds it alone."""

import re
import tomllib
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parent.parent
PLUGINS = sorted(path.parent.name for path in ROOT.glob("plugins/*/pyproject.toml"))


def settings(folder):
    return tomllib.loads((folder / "pyproject.toml").read_text(encoding="utf-8"))


def test_the_root_lists_every_plugin():
    root = settings(ROOT)
    packages = [f"prodemog_{name}" for name in PLUGINS]
    points = {"legacy_io": "legacy_io", **dict(zip(PLUGINS, packages, strict=True))}
    assert root["project"]["entry-points"]["prodemog"] == points
    folders = [f"plugins/{name}/prodemog_{name}" for name in PLUGINS]
    assert root["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"][3:] == folders
    linter = root["tool"]["importlinter"]
    assert linter["root_packages"] == ["prodemog_core", "legacy_io", *packages]
    for contract in linter["contracts"]:
        assert set(packages) <= set(re.findall(r"\w+", str(contract)))


@pytest.mark.parametrize("name", PLUGINS)
def test_a_plugin_is_in_step_with_the_root(name):
    root, own = settings(ROOT), settings(ROOT / "plugins" / name)["project"]
    assert own["version"] == root["project"]["version"]
    assert own["entry-points"]["prodemog"] == {name: f"prodemog_{name}"}
    plugins = {
        each.removeprefix("prodemog-")
        for each in own["dependencies"]
        if each.startswith("prodemog-")
    }
    libraries = {each for each in own["dependencies"] if not each.startswith("prodemog")}
    assert libraries <= set(root["project"]["dependencies"])
    allowed = "\n".join(
        line
        for each in root["tool"]["importlinter"]["contracts"]
        for line in each.get("ignored_imports", ())
    )
    assert set(re.findall(rf"^prodemog_{name}\b\S* -> prodemog_(\w+)$", allowed, re.M)) <= plugins


@pytest.mark.parametrize("name", PLUGINS)
def test_a_plugin_builds_alone_with_all_its_files(name, tmp_path):
    folder = ROOT / "plugins" / name
    [wheel] = WheelBuilder(str(folder)).build(directory=str(tmp_path), versions=["standard"])
    files = (path for path in (folder / f"prodemog_{name}").rglob("*") if path.is_file())
    expected = {
        path.relative_to(folder).as_posix() for path in files if "__pycache__" not in path.parts
    }
    with zipfile.ZipFile(wheel) as archive:
        assert expected <= set(archive.namelist())
