"""The sheets of an xlsx workbook."""

import contextlib
import functools
import io
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import attrs

import prodemog_core as prodemog

from ._objects import sheet_of_rows
from ._sheet import MAX_CELLS, Sheet, quoted


def sheets_of_workbook(
    content: bytes, options: prodemog.ReadOptions
) -> dict[str, Callable[[], Sheet]]:
    """By name, a function that loads each visible sheet, or the one that the user named."""
    import openpyxl

    with _parsing():
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        pages = [page for page in book.worksheets if page.sheet_state == "visible"]
    if options.sheet is not None:
        wanted = options.sheet.strip().casefold()
        pages = [page for page in book.worksheets if page.title.strip().casefold() == wanted]
        if not pages:
            raise prodemog.ProdemogError(
                f"There is no sheet '{options.sheet}'. Choose from: {quoted(book.sheetnames)}."
            )
    if not pages:
        raise prodemog.ProdemogError("The workbook shows no sheet of cells.")
    return {page.title: functools.partial(_load, page, options) for page in pages}


def _load(page: Any, options: prodemog.ReadOptions) -> Sheet:
    sheet = sheet_of_rows(_rows(page), options)
    return attrs.evolve(sheet, name=page.title)


def _rows(page: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs record a wrong extent, which would cut the table short.
    page.reset_dimensions()
    cells = 0
    with _parsing():
        for row in page.iter_rows(values_only=True):
            cells += len(row) + 1
            if cells > MAX_CELLS:
                raise prodemog.ProdemogError(
                    f"The sheet is over the limit of {MAX_CELLS:,} cells. Save it as CSV."
                )
            yield row


@contextlib.contextmanager
def _parsing() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops; none bears on the figures.
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except prodemog.ProdemogError:
        raise
    except Exception:  # openpyxl lets out whatever its zip and XML layers raise.
        raise prodemog.ProdemogError(
            "The workbook is damaged. Open it in a spreadsheet program and save it again."
        ) from None
