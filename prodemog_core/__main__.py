"""The `prodemog` command, which `python -m prodemog_core` also runs."""

import gc
import sys

from ._cli import main


def start() -> int:
    """Run the command line as a process of its own."""
    # Start-up makes many objects and no garbage, and at the end none needs collecting.
    gc.set_threshold(50_000)
    status = main()
    gc.freeze()
    return status


if __name__ == "__main__":
    sys.exit(start())
