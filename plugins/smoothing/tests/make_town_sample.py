"""Prints the sample synthetic-town: one year's deaths among 24,000 people, from a known law."""

import numpy as np

AGES = np.arange(111)
OPEN_AGE = 95


def true_rates(sex):
    level, hump = {"female": (1.0e-5, 1e-4), "male": (2.2e-5, 5e-4)}[sex]
    x = AGES + 0.5
    child = 0.004 * (AGES == 0) + 3e-4 * np.exp(-x / 3) + 6e-5
    old = level * np.exp(0.102 * x)
    return child + hump * np.exp(-8 * np.log(x / 24) ** 2) + old / (1 + old)


def text():
    random, lines = np.random.default_rng(2025), ["sex,age,deaths,exposure"]
    for sex in ("female", "male"):
        rates = true_rates(sex)
        alive = np.exp(rates / 2 - rates.cumsum() - 0.003 * AGES)
        people = random.poisson(12_000 * alive / alive.sum())
        counts = np.add.reduceat([random.poisson(people * rates), people], AGES[: OPEN_AGE + 1], 1)
        for age, (deaths, exposure) in enumerate(counts.T):
            lines.append(f"{sex},{age}{'+' * (age == OPEN_AGE)},{deaths},{exposure}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(text(), end="")
