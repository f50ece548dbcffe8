"""LOGIT: the link between a base and a reference life table, by both paths (manual, 6.1)."""

from collections.abc import Iterator

from prodemog_core import Result

from ._style import Column, Series, heading, indicators, names, number, parameter, per_series, ruled

_SCALES = {
    "logit": ("LOGITS", "LN [Q(x) / P(x)]", "X"),
    "force": ("LN MU", "LN [MU(x)]", "X"),
    "double-log": ("DOUBLE LOGS", "LN [-LN P(x)]", "LN X"),
    "resistance": ("LOGITS", "LN [P(x) / Q(x)]", "X"),
}


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    name, formula, axis = _SCALES[result.options["transform"]]
    base = result["base"].rows()[0]
    row = series.row
    yield from heading(f"LOGIT   {series.name}", result)
    yield f"     Base table: {names(result['base'])[0] or 'as given'}.   Y = {formula}"
    yield from ("", f"     First path:  Yb = A + B {axis};  Yi = C + D {axis}")
    yield _figures(row, A="base_intercept", B="base_slope", C="intercept", D="slope")
    yield _figures(row, a="a_lines", b="b_lines")
    how = "Given link" if result.options["parameters"] else "Second path"
    yield from ("", f"     {how}:  Yi = a + b Yb", _figures(row, a="a", b="b", RR="rr"), "")
    link, survivors = series.table("link"), series.table("survivors")
    columns = [
        Column("Age", link["age"]),
        Column("Base", link["base"], 6),
        Column("Observed", link["observed"], 6),
        Column("First\npath", link["theoretical_lines"], 6),
        Column(how.replace(" ", "\n"), link["theoretical"], 6),
    ]
    yield from ruled(columns, over=[("", 1), (name, 4)])
    yield ""
    columns = [
        Column("Age", survivors["age"]),
        Column("Base", survivors["base"], 0),
        Column("Observed", survivors["observed"], 0),
        Column("Theoretic", survivors["theoretical"], 0),
    ]
    yield from ruled(columns, over=[("", 1), ("SURVIVORS", 3)])
    yield ""
    figures = [
        ("E(0)", number(row["e0_observed"], 2), "observed"),
        ("E(0)", number(row["e0"], 2), "theoretical"),
    ]
    for k in range(1, 6):
        if (key := f"P{k}") in row:
            figures.append((f"P({k})", parameter(row[key], 5), f"base {parameter(base[key], 5)}"))
    yield from indicators(figures)


def _figures(row: dict[str, float], **columns: str) -> str:
    return "     " + "".join(f"{k}= {number(row[c], 6):>9}    " for k, c in columns.items())
