"""PROJECT: for each year the population by age and sex, and the period that follows it."""

from collections.abc import Iterator
from typing import Any

import prodemog_core as prodemog
from prodemog_core import Result, Table

from ._groups import age_groups, count_decimals
from ._style import Column, Series, for_each_series, heading, indicators, number, ruled

_RATIOS = {
    "young_dependency_ratio": ("DY", "Ages 0-14 per 100 of ages 15-64."),
    "old_dependency_ratio": ("DO", "Ages 65 and over per 100 of ages 15-64."),
    "dependency_ratio": ("DT", "Dependency ratio: the sum of the two."),
}
_EVENTS = {"births": "Births.", "deaths": "Deaths.", "migrants": "Net migrants."}
_RATES = {
    "birth_rate": ("b", "Yearly birth rate per 1000."),
    "death_rate": ("d", "Yearly death rate per 1000."),
    "growth_rate": ("r", "Yearly rate of growth per 1000."),
}


def lines(result: Result) -> Iterator[str]:
    step = result.options.get("step", 5)
    classes = "single years of age" if step == 1 else "quinquennial age classes"

    def of_year(series: Series) -> Iterator[str]:
        people = {name["sex"]: rows for name, rows in series.table("population").groups(["sex"])}
        decimals = count_decimals(people["female"]["count"])
        yield f"     Population by {classes}.   {series.name}"
        yield from _population(people, series.table("shares"), decimals)
        ratios = [
            (name, number(100 * series.row[key], 2), meaning)
            for key, (name, meaning) in _RATIOS.items()
            if series.row[key] is not None
        ]
        total = "POP", number(series.row["total"], decimals), "Total population."
        yield from indicators([*ratios, total])
        for period in series.table("periods"):
            yield from ("", f"     Period {period['year']}-{period['year'] + step}.")
            yield from _period(period, decimals)
            for labels, table in series.table("life_table").groups(["sex"]):
                yield from ("", f"     Life table of the period, {prodemog.describe(labels)}s.")
                yield from _life_table(table)

    yield from heading("PROJECT - PROJECTION OF POPULATION FOR AGE CLASSES", result)
    yield from for_each_series(result, of_year)


def _population(people: dict[str, Table], shares: Table, decimals: int) -> list[str]:
    sexes = sorted(people, reverse=True)
    counts = {f"{sex.title()}s": people[sex]["count"] for sex in sexes}
    if len(sexes) > 1:
        counts["Total"] = counts["Males"] + counts["Females"]
    columns = [
        Column("Age", [*age_groups(people["female"]), "Total"]),
        *(Column(name, [*count, count.sum()], decimals) for name, count in counts.items()),
        *(Column(f"% {s[0].upper()}", [*shares[s], shares[s].sum()], 3) for s in sexes),
    ]
    return ruled(columns)


def _period(row: dict[str, Any], decimals: int) -> list[str]:
    figures = [(key[0].upper(), number(row[key], decimals), text) for key, text in _EVENTS.items()]
    figures += [
        (name, number(row[key] and 1000 * row[key], 2), text)
        for key, (name, text) in _RATES.items()
    ]
    figures.append(("TFR", number(row["tfr"], 4), "Total fertility rate."))
    figures += [
        (f"E0{sex[0].upper()}", number(row[f"e0_{sex}"], 2), f"Expectation of life, {sex}s.")
        for sex in ("male", "female")
        if f"e0_{sex}" in row
    ]
    return indicators(figures)


def _life_table(table: Table) -> list[str]:
    decimals = {"lx": 0, "dx": 0, "qx": 5, "mx": 5, "Lx": 0, "Tx": 0, "ex": 2}
    columns = [Column(f"{name[0]}(x)", table[name], places) for name, places in decimals.items()]
    return ruled([Column("Age", age_groups(table)), *columns])
