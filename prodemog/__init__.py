"""prodemog: formal demography. This is the short name of `prodemog_core`, and has its names."""

from prodemog_core import *  # noqa: F403
from prodemog_core import __all__ as __all__
