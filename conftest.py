"""Fixtures for every test folder."""

import functools
import re
import shlex
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from prodemog_core import naming_flags
from prodemog_core._cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

NUMBER = re.compile(r"(\d+(?:\.\d+)?(?:E[-+]\d+)?)")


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
def searched_regression(file_regression):
    """Pin a printout whose figures come from a search, which ends a little differently on each
    processor. The words and columns must be the same, and the figures agree to four digits.
    """

    def agree(obtained, expected):
        new, old = (NUMBER.split(Path(name).read_text("utf-8")) for name in (obtained, expected))
        assert new[::2] == old[::2]
        for found, pinned in zip(new[1::2], old[1::2], strict=True):
            unit = 10.0 ** Decimal(pinned).as_tuple().exponent if "." in pinned else 1
            assert float(found) == pytest.approx(float(pinned), rel=1e-4, abs=1.01 * unit)
            assert len(found) == len(pinned)

    return functools.partial(file_regression.check, encoding="utf-8", check_fn=agree)


@pytest.fixture
def cli(capsysbinary):
    """Run a prodemog command line in this process. Further arguments are added unsplit."""

    def run(line, *more):
        status = main([*shlex.split(line), *map(str, more)])
        out, err = capsysbinary.readouterr()
        return Outcome(status, out.decode(errors="replace"), err.decode())

    return run


@pytest.fixture
def with_flags():
    """For tests that call Python, and check an error in the command line's words."""
    with naming_flags():
        yield
