"""Tables as people have them: downloads, CSV in any dialect, workbooks and Python objects.

Every source becomes a Sheet of cells, then a Grid of figures, then data:

    source to Sheet   _sources chooses among _text (with _scanning), _workbook and _objects, after
                      _containers has unpacked the file. _header finds the column names and _body
                      collects the rows below them into a _sheet.
    single cells      _ages, _numbers, _column_names and _titles say what a text means, in the
                      words of _vocabulary.
    Sheet to Grid     _reading runs these steps. _column_roles and _figures sort the columns, and
                      _rows the rows. _choosing picks one of the _recipes. _series finds the
                      labels, _grid spreads the figures, and _age_scheme leaves one run of ages.
    Grid to data      _building makes each data type, with _fertility, _life_tables and _units.
"""

import prodemog_core as prodemog

from ._containers import is_container


def _read(
    source: prodemog.Source, options: prodemog.ReadOptions, kinds: tuple[type[prodemog.Data], ...]
) -> prodemog.Data:
    from ._sources import read_source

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
