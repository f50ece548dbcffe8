"""FERPA: the indicators of the manual's section 5.2.1, a line for each schedule."""

from collections.abc import Iterator

from prodemog_core import Result, Table

from ._style import Column, heading, indicators, names, ruled

_SHAPE = (
    ("TFR", "tfr", 4, "Total fertility rate."),
    ("MED", "mean_age", 3, "Mean age at childbirth."),
    ("DS", "variance", 3, "Empirical variance."),
    ("STDV", "stdv", 3, "Standard deviation."),
    ("IAS", "ias", 5, "Skewness: third central moment / DS^2."),
    ("SKEW", "skewness", 4, "Usual skewness: third central moment / DS^1.5."),
    ("FXM", "peak_age", 1, "Age of the highest rate."),
    ("F(FXM)", "peak_rate", 5, "The highest rate."),
)
_PARITIES = ("p1", "p2", "p3", "p4", "pr1", "pr2", "pr3")


def lines(result: Result) -> Iterator[str]:
    yield from heading("FERPA   PARAMETERS OF THE FERTILITY RATES", result)
    yield from parameters(result.summary)
    yield from legend()


def not_computed(summary: Table) -> Iterator[str]:
    """The reason for each series that has no figures."""
    for name, problem in zip(names(summary), summary["problem"], strict=True):
        if problem:
            yield f"     {name}: not computed: {problem}."


def parameters(table: Table) -> Iterator[str]:
    """A table of indicators: level and shape first, then the parities."""
    series = Column("Series", names(table))
    yield from ruled([series, *(Column(name, table[key], d) for name, key, d, _ in _SHAPE)])
    yield from ruled([series, *(Column(key.upper(), table[key], 4) for key in _PARITIES)])
    if "problem" in table:
        yield from not_computed(table)
    yield ""


def legend() -> list[str]:
    """What the headings stand for."""
    meanings = [
        *((name, meaning) for name, _, _, meaning in _SHAPE),
        ("P1..P4", "Average parities at 15-19, 20-24, 25-29 and 30-34."),
        ("PR1..PR3", "P2/P1, P3/P2 and P4/P3."),
    ]
    return indicators([(name, meaning, "") for name, meaning in meanings])
