"""`python -m prodemog`."""

import sys

from prodemog_core.__main__ import start

if __name__ == "__main__":
    sys.exit(start())
