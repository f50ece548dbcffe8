"""PYRAMA and PYRAMQ: the two distributions of a pyramid, as counts and percent values."""

from collections.abc import Iterator

from prodemog_core import Result

from ._groups import age_groups, count_decimals
from ._style import Column, Series, heading, per_series, ruled


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    shares, row = series.table("shares"), series.row
    yield from heading(f"AGE PYRAMID   {series.name}", result)
    yield from (f"     Left:  {row['left']}", f"     Right: {row['right']}")
    columns = [Column("Age", [*age_groups(shares), "Total"])]
    for side in ("left", "right"):
        counts, percents = shares[f"{side}_count"], shares[side]
        columns += [
            Column("Population", [*counts, counts.sum()], count_decimals(counts)),
            Column("%", [*percents, percents.sum()], 3),
        ]
    yield from ruled(columns, over=[("", 1), ("Left", 2), ("Right", 2)])
