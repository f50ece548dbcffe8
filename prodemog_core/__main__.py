"""`python -m prodemog_core` is the `prodemog` command."""

import sys

from ._cli import main

sys.exit(main())
