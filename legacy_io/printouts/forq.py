"""FORQ: the values chosen, and the table of year, Q0, XM and E0 (manual, section 16)."""

from collections.abc import Iterator

import numpy as np

from prodemog_core import Result

from ._style import Column, heading, ruled, side_by_side
from .models import SEXES, origin, table_18


def lines(result: Result) -> Iterator[str]:
    summary = result.summary
    first, last = summary.take([0, -1]).rows()
    model = f"{SEXES[first['sex']]}, {str(result.options['level']).upper()} MORTALITY"
    yield from heading(f"FORQ   {model}   {first.get('country', '')}", result)
    for words, value in (
        ("Starting year of the projections", first["year"]),
        ("Starting value of QO (per 1000)", 1000 * first["q0"]),
        ("Final value of QO (per 1000)", 1000 * last["q0"]),
        ("Starting value of XM", first["xm"]),
        ("Estimated final value of XM", last["xm"]),
        ("Quinquennial periods of the projection", last["step"]),
    ):
        yield f"     {words + ' ':.<60} {value:>6g}"
    q0 = 1000 * summary["q0"]
    # The manual's Q0 are whole; other steps keep the decimals that tell them apart.
    decimals = next((d for d in (0, 1) if np.allclose(q0.round(d), q0)), 2)
    columns = [
        Column("Year", summary["year"], 0),
        Column("Q0", q0, decimals),
        Column("XM", summary["xm"], 2),
        Column("E0", summary["e0"], 2),
    ]
    yield from ("", *ruled(side_by_side(columns)))
    if "limits" in result.tables:
        yield from table_18(result["limits"])
    yield from origin(result)
