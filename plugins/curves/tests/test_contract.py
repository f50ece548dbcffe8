import pytest

import prodemog_core as prodemog
from prodemog_core.testing import CurveContract
from prodemog_curves import CURVES


class TestTheSeventeen(CurveContract):
    @pytest.fixture(params=CURVES, ids=lambda curve: curve.name)
    def curve(self, request):
        return request.param


def test_all_seventeen_are_installed():
    assert len({curve.name for curve in CURVES} & prodemog.methods("fit").keys()) == 17
