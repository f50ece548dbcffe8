"""Writes the synthetic samples of PROJECT, and those of LOTKA and the pyramids that follow.

Mortality is Siler's law and fertility a gamma curve, both falling; the population starts stable.
"""

from pathlib import Path

import numpy as np

import prodemog_core as prodemog

PLUGINS = Path(__file__).parents[2]
YEARS = np.arange(2000, 2075, 5)
AGES = np.r_[0, 1, 5:105:5]
FERTILE = np.arange(10, 50, 5)


def death_rates(year, sex):
    middle, progress = AGES + np.diff(AGES, append=105) / 2, (year - 2000) / 70
    young = 0.13 * np.exp(-1.1 * middle) + 0.003
    old = 6e-5 * np.exp(0.093 * middle)
    return (young * 0.15**progress + old * 0.55**progress) * {"female": 1, "male": 1.2}[sex]


def birth_rates(year):
    shape = (FERTILE - 9.5) ** 6 * np.exp(-(FERTILE - 9.5) / 2.6)
    return (1.9 + 3.1 * np.exp(-(((year - 2000) / 28) ** 2))) * shape / shape.sum() / 5


def years_lived(sex):
    table = prodemog.LifeTable.from_mx(AGES, death_rates(2000, sex), labels={"sex": [sex]})
    return table.at_ages(np.arange(0, 105, 5)).Lx[0] / 100_000


def write(plugin, name, header, rows):
    path = PLUGINS / plugin / f"prodemog_{plugin}" / "samples" / f"synthetic-{name}.csv"
    path.write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
    return path


def region():
    """An ageing region with a baby boom behind it. Its births and deaths are Poisson draws."""
    random, ages = np.random.default_rng(2025), np.arange(101)
    siler = 0.004 * np.exp(-2.5 * ages) + 1e-4 + 9e-6 * np.exp(0.106 * (ages + 0.5))
    mx = np.array([siler, 1.5 * siler])
    cohorts = 1 - 0.22 * np.exp(-((ages / 22) ** 2)) + 0.25 * np.exp(-(((ages - 57) / 11) ** 2))
    shape = cohorts * np.exp(-0.25 * (ages / 80) ** 4 - mx.cumsum(axis=1)) * [[1], [1.04]]
    shape[:, -1] *= 2
    people = random.multinomial(300_000, shape.ravel() / shape.sum()).reshape(2, -1)
    curve = np.exp(-(((ages[15:50] - 30.3) / 7.6) ** 2))
    births = random.poisson(1.55 * curve / curve.sum() * people[0, 15:50])
    names = [*map(str, range(100)), "100+"]
    for name, header, columns in (
        ("population", "female,male", (names, *people)),
        ("births", "births", (ages[15:50], births)),
        ("deaths", "deaths_female,deaths_male", (names, *random.poisson(mx * people))),
    ):
        rows = [",".join(map(str, (2025, *row))) for row in zip(*columns, strict=True)]
        write("projection", f"region-{name}", f"year,age,{header}", rows)


def main():
    region()
    ages = np.arange(0, 105, 5)
    stable = {
        sex: births * years_lived(sex) * np.exp(-0.026 * (ages + 2.5))
        for sex, births in (("female", 200_000), ("male", 210_000))
    }
    population = [
        f"2000,{sex},{age},{count:.0f},{int(age == ages[-1])}"
        for sex, counts in stable.items()
        for age, count in zip(ages, counts, strict=True)
    ]
    fertility = [
        f"{year},{age},{rate:.5f}"
        for year in YEARS
        for age, rate in zip(FERTILE, birth_rates(year), strict=True)
    ]
    mortality = [
        f"{year},{age},{female:.6f},{male:.6f}"
        for year in YEARS
        for age, female, male in zip(AGES, *(death_rates(year, s) for s in stable), strict=True)
    ]
    inputs = [
        write("projection", "population", "year,sex,age,count,open_ended", population),
        write("projection", "fertility", "year,age,rate", fertility),
        write("projection", "mortality", "year,age,mx_female,mx_male", mortality),
    ]
    maternity = zip(FERTILE, birth_rates(2000) / 2.05, years_lived("female")[2:10], strict=True)
    rows = [f"{age + 2.5},{rate:.5f},{lived:.5f}" for age, rate, lived in maternity]
    write("lotka", "maternity", "age,rate,Lx", rows)
    rows = [
        f"{row['year']},{row['sex']},{row['age']},{row['count']:.0f},{row['open_ended']:d}"
        for row in prodemog.project("population", *inputs)["population"]
        if row["year"] in (2000, 2050)
    ]
    write("pyramid", "ages", "year,sex,age,count,open_ended", rows)


if __name__ == "__main__":
    main()
