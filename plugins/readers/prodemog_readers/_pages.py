"""A source's pages: the sheets of a workbook, the files of an archive, or the one table it is."""

import functools
from collections.abc import Callable

import attrs

import prodemog_core as prodemog

from ._cells.containers import WORKBOOK_STARTS, Packed, is_workbook, unpacked
from ._cells.cubes import is_cube, sheet_of_cube
from ._cells.objects import sheet_of_object
from ._cells.sheet import Sheet
from ._cells.statistics import frames_of, program_of
from ._cells.text import sheet_of_text
from ._cells.window import Window
from ._cells.workbook import sheets_of_workbook
from ._words.texts import quoted

Pages = dict[str, Callable[[], Sheet]]
SEXES = "sexes"  # As a wish for a sheet: those that differ only in the sex that they are named for.


def pages_of(source: prodemog.Source, window: Window, with_hidden: bool) -> Pages:
    """By name, a function that loads each page, once."""
    if source.value is not None:
        pages: Pages = {"": lambda: sheet_of_object(source.value, window)}
    elif is_workbook(source.content):
        pages = sheets_of_workbook(source.content, window, with_hidden)
    elif len(files := unpacked(source.content)) == 1:
        pages = _of_file(next(iter(files.values())), source, window, with_hidden)
    elif files:
        pages = {
            name: lambda file=file: next(iter(_of_file(file, source, window, False).values()))()  # type: ignore[misc]
            for name, file in files.items()
        }
    else:
        raise prodemog.ProdemogError("This archive is empty.")
    return {name: functools.cache(load) for name, load in pages.items()}


def _of_file(file: Packed, source: prodemog.Source, window: Window, with_hidden: bool) -> Pages:
    start = file.start()
    if start.startswith(WORKBOOK_STARTS) and is_workbook(whole := file.whole()):
        return sheets_of_workbook(whole, window, with_hidden)
    if program_of(start):
        return {
            name: lambda name=name, frame=frame: attrs.evolve(  # type: ignore[misc]
                sheet_of_object(frame, window), name=name
            )
            for name, frame in frames_of(file.whole()).items()
        }
    if is_cube(start):
        return {"": lambda: sheet_of_cube(attrs.evolve(source, content=file.whole()).text)}
    return {"": lambda: sheet_of_text(file, source, window)}


def sheet_wish(options: prodemog.ReadOptions) -> str | None:
    """The sheets that the user names, where the choice is not left to the reader."""
    return None if options.sheet == SEXES else options.sheet


def named(pages: Pages, wish: str) -> list[str]:
    """The pages that `--sheet` names: one, several, or all."""
    known = {name.strip().casefold(): name for name in pages}
    if wish.strip().casefold() in known:
        return [known[wish.strip().casefold()]]
    words = [word.strip().casefold() for word in wish.split(",")]
    if words == ["all"]:
        return list(pages)
    if not known.keys() >= set(words):
        raise prodemog.ProdemogError(f"There is no sheet '{wish}'. Choose from: {quoted(pages)}.")
    return [known[word] for word in words]
