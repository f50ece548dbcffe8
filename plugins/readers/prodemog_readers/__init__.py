"""Tables as people have them: downloads, CSV in any dialect, workbooks and Python objects."""

import prodemog_core as prodemog

from ._formats import READERS


@prodemog.hookimpl
def read() -> list[object]:
    return [*READERS]
