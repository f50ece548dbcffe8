"""The published constants, read when first needed."""

import functools

from prodemog_model_tables import read_constants

constants = functools.partial(read_constants, __file__)
