"""A table of results as an outgoing file: a title, a header, and a record for each row.

The manual names these files and does not show them, so their columns are ours.
"""

from prodemog_core import Result

from ._lines import file_of

LISTING = "LISTING"
_GAP = 2
_HEADINGS = {
    "mean_age": "MED",
    "variance": "DS",
    "skewness": "SKEW",
    "peak_age": "FXM",
    "peak_rate": "F(FXM)",
    "r_xm": "r(XM)",
    "lx": "l(x)",
    "Lx": "L(x)",
}


def listing(result: Result, name: str) -> bytes:
    """Every row of the table, in fixed columns. A dash marks a missing figure."""
    table = result[name]
    # Capitals must not make two columns alike.
    capitals = [column.upper() for column in table.columns]
    columns = []
    for column, cells in table.texts().items():
        if any(cells):
            own = column.upper() if capitals.count(column.upper()) == 1 else column
            texts = [_HEADINGS.get(column, own), *(cell or "-" for cell in cells)]
            align = str.ljust if table[column].dtype == object else str.rjust
            width = max(map(len, texts))
            columns.append([align(text, width) for text in texts])
    records = ((" " * _GAP).join(row).rstrip() for row in zip(*columns, strict=True))
    title = f"{result.verb} {result.method} - {name.replace('_', ' ')}".upper()
    return file_of([title, *records])
