"""Tables from text files: long CSV with label columns, an age and a value."""

import prodemog_core as prodemog

from ._long import read_long


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Reader(
            name="table", summary="Long CSV.", detect=lambda _: True, read=read_long, fallback=True
        )
    ]
