"""LOTKA: the fertility and mortality tables, the integral over the grid, and its root."""

from collections.abc import Iterator

from prodemog_core import Result

from ._groups import age_groups
from ._style import Column, Series, heading, indicators, number, per_series, ruled, side_by_side

_FIGURES = {
    "r": ("r", 6, "Rate of growth at which the integral is 1."),
    "nrr": ("NRR", 5, "Net reproduction rate."),
    "grr": ("GRR", 5, "Gross reproduction rate."),
    "generation_length": ("T", 3, "Length of a generation."),
    "mean_age_stable": ("MED", 3, "Mean age of childbearing in the stable population."),
    "birth_rate": ("b", 6, "Birth rate of the stable population."),
    "death_rate": ("d", 6, "Death rate of the stable population."),
    "population_mean_age": ("AGE", 3, "Mean age of the stable population."),
    "phi_min": ("MIN", 5, "Minimum of the integral in the table."),
    "phi_max": ("MAX", 5, "Maximum of the integral in the table."),
    "phi_mean": ("MEAN", 5, "Mean of the integral in the table."),
    "phi_stdv": ("STDV", 5, "Standard deviation of the integral in the table."),
}


@per_series
def lines(series: Series, result: Result) -> Iterator[str]:
    rates, grid = series.table("rates"), series.table("grid")
    yield from heading(f"LOTKA'S INTEGRAL EQUATION   {series.name}", result)
    yield "     Daughters per woman, and stationary population."
    columns = [
        Column("Age", rates["age"], 1),
        Column("Fert.rates", rates["rate"], 5),
        Column("Stat.pop.", rates["years_lived"], 5),
        Column("Product", rates["net"], 5),
    ]
    yield from ruled(columns)
    yield from ("", "     The integral according to the rate of population growth.")
    decimals = next((d for d in range(4, 14) if (grid["r"].round(d) == grid["r"]).all()), 14)
    columns = [Column("r", grid["r"], decimals), Column("Integral", grid["phi"], 5)]
    yield from (*ruled(side_by_side(columns)), "")
    figures = [
        (name, number(series.row[key], places), meaning)
        for key, (name, places, meaning) in _FIGURES.items()
        if series.row[key] is not None
    ]
    yield from indicators(figures)
    if "stable" in result.tables:
        stable = series.table("stable")
        yield from ("", "     Stable female population.")
        columns = [Column("Age", age_groups(stable)), Column("%", 100 * stable["share"], 3)]
        yield from ruled(side_by_side(columns))
