"""How the printouts of the population programs show age groups and counts of people."""

from typing import Any

from prodemog_core import Table


def age_groups(table: Table) -> list[str]:
    """Names such as 7, 5-9 and 85+. The last group is open unless `open_ended` denies it."""
    ages = table["age"].tolist()
    ends = [*ages[1:], 2 * ages[-1] - ages[-2] if len(ages) > 1 else ages[-1] + 1]
    names = [
        f"{age:g}" if end - age <= 1 else f"{age:g}-{end - 1:g}"
        for age, end in zip(ages, ends, strict=True)
    ]
    if "open_ended" not in table or table["open_ended"][-1]:
        names[-1] = f"{ages[-1]:g}+"
    return names


def count_decimals(counts: Any) -> int:
    """None for people, and three for counts in thousands or millions."""
    return 0 if counts.sum() >= 1e5 or (counts.sum() >= 1e3 and (counts % 1 == 0).all()) else 3
