"""Contract suites for plugin authors. Subclass one in a pytest module, and supply its fixture:

class TestMyCurve(CurveContract):
    @pytest.fixture
    def curve(self):
        return my_curve
"""

from ._curve import CurveContract
from ._method import MethodContract
from ._survival_law import SurvivalLawContract

__all__ = ["CurveContract", "MethodContract", "SurvivalLawContract"]
