"""Scenarios: what trajectories cost, and the memory for many regions. All data are synthetic."""

import tempfile
from pathlib import Path

import numpy as np
from commands import PRODEMOG, measured
from schedules import machine

import prodemog_core as prodemog

SCENARIO = """
ahead = 75
population = "population.csv"
fertility = { base = "fertility.csv", tfr = { 2060 = 1.7 }, mean_age = { 2060 = 32.5 } }
mortality = { base = "mortality.csv", e0_female = { 2100 = 92 }, e0_male = { 2100 = 89 } }
migration.net = 500
variants.low.fertility.tfr = { 2060 = 1.3 }
variants.high.fertility.tfr = { 2060 = 2.1 }
"""


def write_regions(folder, count):
    """The sample region, at other sizes and levels of fertility and mortality."""
    base, random = prodemog.project("scenario", "sample:synthetic-region"), np.random.default_rng(1)
    inputs = {
        "population": ("female,male", range(101), base.data["population"].values[:2], 3),
        "fertility": ("asfr", range(15, 50), base.data["base_fertility"].values, 1.3),
        "mortality": ("mx_female,mx_male", range(101), base.data["base_mortality"].mx, 1.3),
    }
    for name, (header, ages, values, spread) in inputs.items():
        with (folder / f"{name}.csv").open("w") as file:
            file.write(f"region,year,age,{header}\n")
            for region, scale in enumerate(spread ** random.uniform(-1, 1, count)):
                for age, row in zip(ages, scale * values.T, strict=True):
                    file.write(f"R{region},2025,{age},{','.join(f'{v:.6f}' for v in row)}\n")
    (folder / "regions.toml").write_text(SCENARIO)


def main():
    print(machine())
    sample = [PRODEMOG, "project", "scenario", "sample:synthetic-region", "--format", "csv"]
    plain = measured(sample, 2)[0]
    for count in (1000, 10_000):
        seconds, memory = measured([*sample, "--trajectories", str(count)], 1 + (count == 1000))
        print(
            f"{count:,} trajectories over 30 years: {seconds:.2f} s, {seconds / plain:.1f} times "
            f"the {plain:.2f} s without them, {memory:.0f} MB"
        )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        scenario = ["scenario", folder / "regions.toml"]
        files = [folder / f"{each}.csv" for each in ("population", "fertility", "mortality")]
        for count, title, words in (
            (20, "three variants", scenario),
            (200, "three variants", scenario),
            (200, "nine variants", [*scenario, "--un-variants"]),
            (200, "three variants, as HTML", [*scenario, "-o", folder / "report.html"]),
            (200, "three variants, as JSON", [*scenario, "-o", folder / "result.json"]),
            (200, "project population", ["population", *files, "--step", "1", "--ahead", "75"]),
        ):
            write_regions(folder, count)
            seconds, memory = measured([PRODEMOG, "project", *words], 1)
            print(f"{count} regions to 2100, {title}: {seconds:.1f} s, {memory:.0f} MB")


if __name__ == "__main__":
    main()
