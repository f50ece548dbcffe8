"""Fixtures for every test folder."""

import shlex
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from prodemog_core._cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session")
def real_data():
    """The folder of public data that is kept beside the checkout, and not in it."""
    folder = Path(__file__).parent.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real data in ../shared/data are not on this machine")
    return folder


@pytest.fixture
def cli(capsysbinary):
    """Run a prodemog command line in this process. Further arguments are added unsplit."""

    def run(line, *more):
        status = main([*shlex.split(line), *map(str, more)])
        out, err = capsysbinary.readouterr()
        return Outcome(status, out.decode(errors="replace"), err.decode())

    return run
