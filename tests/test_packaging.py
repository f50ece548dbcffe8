"""The root project bundles every part, and each part's own project builds it alone."""

import tomllib
import zipfile

import pytest

import prodemog
import prodemog_core
from tools.build_wheels import ROOT, build, parts

PLUGINS = [folder.name for folder in parts()[2:]]


def settings(folder):
    return tomllib.loads((folder / "pyproject.toml").read_text(encoding="utf-8"))


def files_in(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {name for name in archive.namelist() if ".dist-info/" not in name}


def test_the_root_lists_every_plugin():
    root = settings(ROOT)
    points = {"legacy_io": "legacy_io", **{name: f"prodemog_{name}" for name in PLUGINS}}
    assert root["project"]["entry-points"]["prodemog"] == points
    folders = [f"plugins/{name}/prodemog_{name}" for name in PLUGINS]
    assert root["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"][3:] == folders


@pytest.mark.parametrize("folder", parts(), ids=lambda folder: folder.name)
def test_a_part_is_in_step_with_the_root(folder):
    root, own = settings(ROOT)["project"], settings(folder)["project"]
    assert own["version"] == root["version"] == prodemog.__version__
    assert own["keywords"] == root["keywords"]
    points = own.get("entry-points", {}).get("prodemog", {})
    assert points.items() <= root["entry-points"]["prodemog"].items()
    assert "prodemog" not in own["dependencies"], "a part needs the core, and not the bundle"
    assert bool(points) == any(each.startswith("prodemog-core") for each in own["dependencies"])
    libraries = {each for each in own["dependencies"] if not each.startswith("prodemog")}
    assert libraries <= set(root["dependencies"])


def test_the_parts_hold_the_bundles_files_once_each_and_lack_none(tmp_path):
    bundle = files_in(build(ROOT, tmp_path))
    assert sorted(name for each in parts() for name in files_in(build(each, tmp_path))) == sorted(
        bundle
    )
    assert {name.split("/")[0] for name in bundle if not name.startswith("prodemog")} == {
        "legacy_io"
    }
    for name in PLUGINS:
        folder = ROOT / "plugins" / name
        files = (path for path in (folder / f"prodemog_{name}").rglob("*") if path.is_file())
        kept = (path for path in files if "__pycache__" not in path.parts)
        assert {path.relative_to(folder).as_posix() for path in kept} <= bundle
    assert "prodemog_published/cases/togo-1961/case.toml" in bundle


def test_the_short_name_has_the_cores_names():
    assert all(getattr(prodemog, name) is getattr(prodemog_core, name) for name in prodemog.__all__)
