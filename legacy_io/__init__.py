"""PRODEMOG's data files, country codes and printouts.

what a file is   _layouts describes each; _codes, _countries and _titles hold its labels, and
                 _numbers its figures. CENSA's several lines a series are in _census.
reading          _detection finds the layout, _sections the title, header and records, and
                 _records each field. _reading makes the data.
writing          _arranging brings data onto a layout's ages, and _writing sets the lines.
                 A table that is not data goes to _listing.
printouts        a module for each of PRODEMOG's programs. _lines serves them and _writing.
"""

import prodemog_core as prodemog

from .printouts import PRINTOUTS, printout


def _detect(source: prodemog.Source) -> bool:
    from ._detection import layout_of

    return layout_of(source) is not None


def _read(
    source: prodemog.Source, options: prodemog.ReadOptions, kinds: tuple[type[prodemog.Data], ...]
) -> prodemog.Data:
    from . import _reading

    return _reading.read(source, options)


def _render(result: prodemog.Result, options: prodemog.RenderOptions) -> str | bytes:
    table = options.table or ("data" if result.verb == "convert" else None)
    if table is None and options.layout is None:
        return printout(result)
    from ._listing import LISTING, listing

    # What a method computed can always be listed; a converted file must stay one that can be read.
    unnamed = table not in result.data and result.verb != "convert"
    if table and (options.layout.upper() == LISTING if options.layout else unnamed):
        return listing(result, table)
    if table not in result.data:
        fault = f"The table '{table}' is not" if table else "--layout needs a table that is"
        offer = " or ".join(f"--table {name}" for name in result.data)
        raise prodemog.ProdemogError(
            f"{fault} data that PRODEMOG could read. "
            + (f"Give {offer}." if offer else "This result has none; try --format csv.")
        )
    from . import _writing

    assert table is not None
    inputs = result.provenance.get("inputs", ())
    data = result.data[table]
    readings = [*(each["reading"] for each in inputs), *(each.reading for each in data.origins)]
    return _writing.write(data, options.layout, {each.get("country_codes") for each in readings})


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Reader(
            name="legacy",
            summary="PRODEMOG's fixed-width data files (.DOC).",
            detect=_detect,
            read=_read,
            kinds=(
                prodemog.Fertility, prodemog.LifeTable, prodemog.Population, prodemog.Trend,
                prodemog.SurvivalRatios, prodemog.Stationary,
            ),
        )
    ]  # fmt: skip


@prodemog.hookimpl
def render() -> list[object]:
    return [
        prodemog.Renderer(
            name="legacy",
            summary="PRODEMOG's printout, or with --table a PRODEMOG data file.",
            render=_render,
            extensions=(".doc",),
        ),
        *PRINTOUTS,
    ]
