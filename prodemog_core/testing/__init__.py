"""Contract suites for plugin authors. Subclass one in a pytest module, and supply its fixture:

class TestMyCurve(CurveContract):
    @pytest.fixture
    def curve(self):
        return my_curve
"""

from typing import Any

from .._run.registry import Registry, _installed
from ._method import MethodContract

__all__ = ["CurveContract", "MethodContract", "SurvivalLawContract"]


def __getattr__(name: str) -> Any:
    """A curve's or a law's contract comes with the plugin that fits it, whose tables it reads."""
    built_in = (plugin for plugin in _installed() if plugin.built_in)
    for family in Registry(built_in).families if name in __all__ else ():
        if family.contract and family.contract.__name__ == name:
            return family.contract
    raise AttributeError(f"No installed plugin has a contract named {name}.")
