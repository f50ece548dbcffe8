"""Reading a set of model tables that has a row for each: its labels, then m0, m1, m5 ..."""

import csv
import re

import prodemog_core as prodemog
from prodemog_core import Data, LifeTable, ProdemogError

_HEADER = re.compile(rb"[^\n]*\blevel,(?:[^\n]*,)?m0(?:,m\d+)+\r?\n")


def _read(
    source: prodemog.Source, options: prodemog.ReadOptions, kinds: tuple[type[Data], ...]
) -> LifeTable:
    header, *rows = filter(None, csv.reader(source.text.splitlines()))
    first = header.index("m0")
    for row in (row for row in rows if len(row) != len(header)):
        raise ProdemogError(f"The row {','.join(row[:first])} must have {len(header)} cells.")
    ages = [name[1:] for name in header[first:]]
    long = {name: [row[at] for row in rows for _ in ages] for at, name in enumerate(header[:first])}
    long |= {"age": ages * len(rows), "mx": [cell for row in rows for cell in row[first:]]}
    return prodemog.read(long, LifeTable, per=options.per)


MODEL_SETS = prodemog.Reader(
    name="model-table-set",
    summary="A CSV file of model life tables, one a row: family, sex, level, m0, m1, m5 ...",
    detect=lambda source: bool(_HEADER.match(source.content[:4000])),
    read=_read,
    kinds=LifeTable,
)
