"""Prints the sample synthetic-census: a stable population in which adults round their ages."""

import numpy as np

AGES = np.arange(111)
OPEN_AGE = 85


def true_counts(sex):
    ageing = {"female": 0.092, "male": 0.095}[sex]
    hazard = 0.06 * np.exp(-AGES) + 0.003 + 6e-5 * np.exp(ageing * AGES)
    births = {"female": 100_000, "male": 105_000}[sex]
    return births * np.exp(-0.022 * AGES - hazard.cumsum())


def reported(counts):
    heaped = counts.copy()
    for step, most in ((10, 0.15), (5, 0.3), (2, 0.12)):
        moving = counts * most * np.clip((AGES - 3) / 30, 0, 1)
        for nudge in (-0.1, 0.1):
            np.add.at(heaped, step * np.round((AGES + nudge) / step).astype(int), moving / 2)
        heaped -= moving
    return heaped


def text():
    lines = ["sex,age,count,open_ended"]
    for sex in ("female", "male"):
        counts = np.add.reduceat(reported(true_counts(sex)), AGES[: OPEN_AGE + 1])
        lines += [f"{sex},{age},{n:.0f},{int(age == OPEN_AGE)}" for age, n in enumerate(counts)]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(text(), end="")
