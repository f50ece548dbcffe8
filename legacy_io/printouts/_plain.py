"""The printout of a method that PRODEMOG did not have: each of its tables, between rules."""

from collections.abc import Iterator

from prodemog_core import Result

from ._style import Column, heading, indicators, ruled


def lines(result: Result) -> Iterator[str]:
    yield from heading(result.title, result)
    for name, table in result.tables.items():
        columns = {column: cells for column, cells in table.texts().items() if any(cells)}
        if not columns:
            continue
        if len(table) == 1:
            yield from indicators([(column, cells[0], "") for column, cells in columns.items()])
        else:
            yield f"     {name.replace('_', ' ').capitalize()}"
            yield from ruled([Column(column, cells) for column, cells in columns.items()])
        yield ""
