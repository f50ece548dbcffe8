"""Writes the plugin's synthetic samples into the folder named."""

import sys
from pathlib import Path

import numpy as np


def schedule(ages, tfr, mean, spread):
    shape = np.exp(-((np.log((ages + 0.5 - 8) / (mean - 8)) * (mean - 8) / spread) ** 2) / 2)
    return tfr * shape / shape.sum()


def postponed(year, middle, pace):
    """The share of the postponement that is done, and its yearly change."""
    done = 1 / (1 + np.exp((middle - year) / pace))
    return done, done * (1 - done) / pace


def birth_orders():
    """Each order's quantum stays the same, so the adjusted TFR should be 1.85 throughout."""
    ages, lines = np.arange(15, 50), ["year,order,age,asfr"]
    for year in range(2000, 2016):
        done, speed = postponed(year, 2007, 2.5)
        for order, tfr, mean, rise in (
            ("1", 0.88, 25, 2.2),
            ("2", 0.65, 28, 1.8),
            ("3+", 0.32, 31, 1),
        ):
            rates = schedule(ages, tfr * (1 - rise * speed), mean + rise * done, 4)
            groups = zip(ages[::5], rates.reshape(-1, 5).mean(axis=1), strict=True)
            lines += [f"{year},{order},{age},{rate:.5f}" for age, rate in groups]
    return lines


def periods():
    ages, years = np.arange(15, 50), np.arange(1970, 2025)
    done, speed = postponed(years, 2002, 8)
    totals = (2.1 - 0.35 * done) * (1 - 5 * speed)
    rates = np.array([schedule(ages, t, 25 + 5 * d, 5) for t, d in zip(totals, done, strict=True)])
    rows = (
        f"{y}," + ",".join(f"{r:.4f}" for r in own) for y, own in zip(years, rates, strict=True)
    )
    return ["Age-specific fertility rates", "year," + ",".join(map(str, ages)), *rows]


def migrants():
    random, x, lines = np.random.default_rng(7), np.arange(90) + 0.5, ["sex,age,migrants"]
    for sex, mu in (("female", 20), ("male", 22)):
        work = 0.06 * np.exp(-0.1 * (x - mu) - np.exp(-0.4 * (x - mu)))
        retirement = 0.006 * np.exp(-0.25 * (x - 64) - np.exp(-0.5 * (x - 64)))
        counts = random.poisson(60_000 * (0.02 * np.exp(-0.1 * x) + work + retirement + 0.0005))
        lines += [f"{sex},{age},{count}" for age, count in enumerate(counts)]
    return lines


SAMPLES = {"postponement": birth_orders, "periods": periods, "migrants": migrants}

if __name__ == "__main__":
    for name, lines in SAMPLES.items():
        Path(sys.argv[1], f"synthetic-{name}.csv").write_text("\n".join(lines()) + "\n")
