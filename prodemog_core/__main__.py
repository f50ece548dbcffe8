"""The `prodemog` command, which `python -m prodemog_core` also runs."""

import gc
import signal
import sys

from ._base.errors import ENDS_AT_ONCE
from ._cli import main


def start() -> int:
    """Run the command line as a process of its own."""
    # Start-up makes many objects and no garbage, and at the end none needs collecting.
    gc.set_threshold(50_000)
    if ENDS_AT_ONCE:
        # From here on there may be a half-written file to remove.
        signal.signal(signal.SIGINT, signal.default_int_handler)
    status = main()
    gc.freeze()
    return status


if __name__ == "__main__":
    sys.exit(start())
