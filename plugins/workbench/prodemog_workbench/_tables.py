"""One page of a result's table."""

import math
from collections.abc import Sequence

import attrs

from prodemog_core import Result

PAGE_ROWS = 40
MOST_ROWS_AT_ONCE = 2000
_WIDE = 95
_LATER = {"constant": 1, "diagnostic": 2, "search": 2}


@attrs.frozen(kw_only=True)
class Column:
    """A column's name and meaning, and how it is set."""

    name: str
    is_text: bool
    meaning: str
    unit: str


@attrs.frozen(kw_only=True)
class TablePage:
    """The rows on one page as text. `first` counts from 1; `page` is 0 where all are shown."""

    name: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    total: int
    first: int
    page: int
    pages: int
    is_open: bool

    @property
    def is_wide(self) -> bool:
        """Whether it needs the paper's long side."""
        return sum(max(map(len, cells)) + 1 for cells in zip(*self.rows, strict=True)) > _WIDE

    @property
    def fits_one_page(self) -> bool:
        """Whether all rows can be shown at once, to print them."""
        return self.total <= MOST_ROWS_AT_ONCE


def table_page(result: Result, name: str, wanted: str | None = None) -> TablePage:
    """A table's page by its number, "all" rows, or else the first page."""
    # Labels that the whole result shares stand in its title.
    table, shared = result[name], result.summary.shared_labels().items()
    table = table.without(*(k for k, v in shared if k in table.labels and (table[k] == v).all()))
    pages = max(math.ceil(len(table) / PAGE_ROWS), 1)
    is_small = len(table) <= MOST_ROWS_AT_ONCE
    page = 0 if wanted == "all" and is_small else min(_page_number(wanted), pages)
    rows = slice((page - 1) * PAGE_ROWS, page * PAGE_ROWS) if page else slice(0, None)
    # Rounded as a whole where that is cheap, so that decimals stay the same from page to page.
    texts = (table if is_small else table.take(rows)).texts()
    cells = {key: each[rows] if is_small else each for key, each in texts.items() if any(each)}
    meanings = result.columns(name)
    cells = dict(sorted(cells.items(), key=lambda each: _LATER.get(meanings[each[0]].role, 0)))
    is_short = len(result.summary) == 1 and len(table) <= PAGE_ROWS
    return TablePage(
        name=name,
        columns=[
            Column(
                name=key,
                is_text=table[key].dtype.kind not in "iuf",
                meaning="" if key in table.labels else meanings[key].meaning,
                unit=meanings[key].unit,
            )
            for key in cells
        ],
        rows=list(zip(*cells.values(), strict=True)),
        total=len(table),
        first=rows.start + 1,
        page=page,
        pages=pages,
        is_open=wanted is not None or name == "summary" or (name == result.main and is_short),
    )


def _page_number(text: str | None) -> int:
    try:
        return max(int(text or 1), 1)
    except ValueError:
        return 1
