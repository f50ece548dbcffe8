"""The contract suites of `prodemog_core.testing`."""

from prodemog_core.testing import MethodContract as MethodContract
from prodemog_core.testing import __all__ as __all__
from prodemog_core.testing import __getattr__ as __getattr__
