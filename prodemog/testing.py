"""The contract suites of `prodemog_core.testing`."""

from prodemog_core.testing import *  # noqa: F403
from prodemog_core.testing import __all__ as __all__
