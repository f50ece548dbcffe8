"""Tables as people have them: downloads, CSV in any dialect, workbooks and Python objects."""

import prodemog_core as prodemog

from ._containers import is_container


def _read(
    source: prodemog.Source, options: prodemog.ReadOptions, kinds: tuple[type[prodemog.Data], ...]
) -> prodemog.Data:
    from ._formats import read_source

    return read_source(source, options, kinds)


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Reader(
            name="table",
            summary="CSV, TSV and spaced text, long or wide: HFD, HMD, Eurostat, ISTAT, SSA, WPP.",
            detect=lambda source: True,
            read=_read,
            fallback=True,
        ),
        prodemog.Reader(
            name="workbook",
            summary="An xlsx workbook, or a table packed as .gz or .zip.",
            detect=lambda source: is_container(source.content),
            read=_read,
        ),
        prodemog.Reader(
            name="python",
            summary="In Python: a dict, rows, an array, or a pandas or polars frame.",
            detect=lambda source: source.value is not None,
            read=_read,
        ),
    ]
