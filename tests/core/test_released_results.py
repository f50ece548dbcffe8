"""What release 1.0.0 wrote still opens and replays. The archive is never made again.

It has every method's example as JSON, its data files, and synthetic batches with failing series.
"""

import tarfile
from pathlib import Path

import pytest

import prodemog_core as prodemog

ARCHIVE = Path(__file__).with_name("stored_results") / "release-1.0.0.tar.xz"
with tarfile.open(ARCHIVE) as archive:
    RESULTS = [Path(name).name for name in archive.getnames() if name.endswith(".json")]

# The columns that a later release has put right, as docs/upgrading.md lists them.
CORRECTED = {"failing-0-fit-beta": ["summary.C"]}
# Series that it could not compute, and that now have figures and add rows.
RECOVERED = {"failing-14-fit-makeham": ("gap Italy 1960-62 female", "")}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(ARCHIVE) as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.mark.filterwarnings("ignore::prodemog_core.ProdemogWarning")
@pytest.mark.parametrize("name", RESULTS)
def test_it_replays(name, folder):
    corrected = CORRECTED.get(name.removesuffix(".json"), ())
    found = prodemog.replay(folder / name)["differences"]
    found = [row for row in found if row["row"] not in RECOVERED.get(Path(name).stem, ())]
    assert [row for row in found if f"{row['table']}.{row['column']}" not in corrected] == []
