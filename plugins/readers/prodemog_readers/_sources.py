"""Each format is turned into sheets, which are then all read alike."""

import attrs

import prodemog_core as prodemog

from ._containers import is_container, is_workbook, unpacked
from ._declared import declared_among, names_of
from ._objects import sheet_of_object
from ._reading import read_sheet
from ._recipes import Kinds
from ._sheet import NoTableError
from ._text import sheet_of_text
from ._workbook import sheets_of_workbook


def read_source(
    source: prodemog.Source, options: prodemog.ReadOptions, kinds: Kinds
) -> prodemog.Data:
    """The data in a Python object, a workbook or a text, which may be packed."""
    if source.value is not None:
        return read_sheet(sheet_of_object(source.value, _telling(options, kinds)), options, kinds)
    if is_container(source.content) and not is_workbook(source.content):
        source = attrs.evolve(source, content=unpacked(source.content))
    if is_workbook(source.content):
        return _read_workbook(source, options, kinds)
    # A source keeps its decoded text; a copy of it lets that go once the lines are split.
    sheet = sheet_of_text(attrs.evolve(source).text, _telling(options, kinds))
    return read_sheet(sheet, options, kinds)


def _telling(options: prodemog.ReadOptions, kinds: Kinds) -> prodemog.ReadOptions:
    """The options for finding a header, which the wanted types' own column names show too."""
    names = [name for kind in kinds and declared_among(kinds) for name in names_of(kind)]
    return attrs.evolve(options, column={name: name for name in names} | (options.column or {}))


def _read_workbook(
    source: prodemog.Source, options: prodemog.ReadOptions, kinds: Kinds
) -> prodemog.Data:
    """The first sheet that holds what is wanted. A fault in that sheet is not passed over."""
    sheets = sheets_of_workbook(source.content, _telling(options, kinds))
    refusals: list[tuple[str, NoTableError]] = []
    found: list[tuple[str, prodemog.Data]] = []
    for name, load in sheets.items():
        try:
            data = read_sheet(load(), options, kinds)
        except NoTableError as error:
            refusals.append((name, error))
            continue
        except prodemog.ProdemogError as error:
            raise prodemog.ProdemogError(f"Sheet '{name}': {error}") from None
        # A saved result starts with its summary, whose totals would pass for a trend.
        if isinstance(data, kinds) if kinds else not isinstance(data, prodemog.Trend):
            found.insert(0, (name, data))
            break
        found.append((name, data))
    names = ", ".join(sheets)
    if not found:
        name, refusal = refusals[0]
        others = f" No other sheet serves ({names}); see why with --sheet." * (len(sheets) > 1)
        raise prodemog.ProdemogError(f"Sheet '{name}': {refusal}{others}")
    name, data = found[0]
    if len(sheets) == 1:
        return data
    note = f"Sheet '{name}' was read; --sheet takes another ({names})."
    return attrs.evolve(data, notes=(note, *data.notes))
