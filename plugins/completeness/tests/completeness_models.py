"""Populations whose mortality is known. Run this file to write the synthetic samples.

A `level` of mortality is a multiple of a Siler law, which owes nothing to the standards; or it is
a function that gives the survivors.
"""

from pathlib import Path

import numpy as np

STEP = 0.1
AGES = np.arange(0, 120, STEP) + STEP / 2


def hazard(ages, level):
    return np.log(survivors(ages - 1e-4, level) / survivors(ages + 1e-4, level)) / 2e-4


def survivors(ages, level):
    if callable(level):
        return level(ages)
    young, old = 0.12 / 0.9 * -np.expm1(-0.9 * ages), 0.00012 / 0.085 * np.expm1(0.085 * ages)
    return np.exp(-level * (young + 0.002 * ages + old))


def grouped(values, open_age):
    return np.add.reduceat(values * STEP, np.arange(0, open_age + 1, 5) * round(1 / STEP))


def age_groups(open_age):
    return [*(f"{age}-{age + 4}" for age in range(0, open_age, 5)), f"{open_age}+"]


def population(level=1.0, r=0.02, registered=0.75, second=1.0, bend=0.0, open_age=85):
    """Censuses ten years apart, and yearly deaths. With a `bend`, births slow from 30 years ago."""

    def alive(year):
        born = year - AGES
        births = 50_000 * np.exp(r * born - bend * np.maximum(born + 30, 0) ** 2 / 80)
        return births * survivors(AGES, level)

    deaths = np.mean([alive(year + 0.5) for year in range(10)], axis=0) * hazard(AGES, level)
    return {
        "age": age_groups(open_age),
        "count1": grouped(alive(0), open_age),
        "count2": second * grouped(alive(10), open_age),
        "deaths": registered * grouped(deaths, open_age),
    }


def one_census(level=1.0, r=0.02, registered=0.75, open_age=85):
    alive = 50_000 * np.exp(-r * AGES) * survivors(AGES, level)
    deaths = registered * grouped(alive * hazard(AGES, level), open_age)
    return {"age": age_groups(open_age), "count": grouped(alive, open_age), "deaths": deaths}


def life_table(level=1.0, open_age=85):
    lx = survivors(np.arange(0, open_age + 1, 5.0), level)
    following = np.append(lx[1:], 0)
    ax = (grouped(survivors(AGES, level), open_age) - 5 * following) / (lx - following)
    return {"age": age_groups(open_age), "lx": 100_000 * lx, "ax": ax}


def stacked(label, parts):
    """Several populations in one long table."""
    columns = {
        name: np.concatenate([p[name] for p in parts.values()])
        for name in next(iter(parts.values()))
    }
    return {label: np.repeat(list(parts), [len(p["age"]) for p in parts.values()]), **columns}


if __name__ == "__main__":
    folder = Path(__file__).parents[1] / "prodemog_completeness" / "samples"
    samples = {
        "two-censuses": population(second=0.96),
        "stable-census": {name: one_census()[name] for name in ("age", "count")},
        "stable-mortality": life_table(),
    }
    for name, columns in samples.items():
        cells = [
            each if key == "age" else [f"{v:.{4 * (key == 'ax')}f}" for v in each]
            for key, each in columns.items()
        ]
        rows = [["sex", *columns], *(["female", *row] for row in zip(*cells, strict=True))]
        (folder / f"synthetic-{name}.csv").write_text("".join(",".join(r) + "\n" for r in rows))
