"""Populations whose fertility is known. Run this file to write the synthetic samples."""

from pathlib import Path

import numpy as np

AGES = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
INTERVALS = np.array([0, 0.1, 0.4, 0.3, 0.2])


def csv(columns):
    rows = zip(*np.broadcast_arrays(*columns.values()), strict=True)
    return "\n".join([",".join(columns), *(",".join(map(str, row)) for row in rows), ""]).encode()


def census(cumulated, reported=1.0, lag=0.5):
    """What a census finds where `cumulated(age)` has always been the mean parity at each age."""
    ages = np.arange(15, 50, 0.05).reshape(7, -1) + 0.025
    rates = (cumulated(ages - lag + 0.5) - cumulated(ages - lag - 0.5)).mean(axis=1)
    return {"age": AGES, "parity": cumulated(ages).mean(axis=1), "rate": reported * rates}


def birth_process(stopping=0.86, orders=12):
    """Women by age and parity under constant rates, month by month; and their final parities."""
    women, states = np.eye(orders)[0], []
    for month in range(14 * 12, 50 * 12):
        age = month / 12
        hazard = 0.33 * np.exp(-(((age - 26) / 11) ** 2)) * np.clip((age - 15) / 5, 0, 1)
        moving = women * hazard * np.append(stopping ** np.arange(orders - 1), 0) / 12
        women = women - moving + np.roll(moving, 1)
        states.append(women)
    reached = np.array(states)[:, ::-1].cumsum(axis=1)[:, ::-1]
    births = (reached[12:] - reached[:-12]).reshape(7, 60, orders).mean(axis=1)
    counts = np.reshape(states[12:], (7, 60, orders)).mean(axis=1)
    columns = {
        "age": np.repeat(AGES, orders),
        "children": np.tile(np.arange(orders), 7),
        "count": np.rint(50_000 * counts).astype(int).ravel(),
        "births": np.rint(50_000 * births).astype(int).ravel(),
    }
    return columns, reached[-1]


def births_by_order(ratios, first_year=1990):
    """Births that follow from `ratios` (years × orders), after irregular first births."""
    years = len(ratios)
    births = [20_000 + 300 * np.arange(years) + 900 * np.sin(np.arange(years))]
    for ratio in ratios.T:
        padded = np.pad(births[-1], (len(INTERVALS) - 1, 0), mode="edge")
        births.append(ratio * np.convolve(padded, INTERVALS, "valid"))
    return {
        "year": np.repeat(first_year + np.arange(years), len(births)),
        "order": np.tile(np.arange(len(births)) + 1, years),
        "births": np.rint(births).astype(int).T.ravel(),
    }


def marital_births(level, control, seed):
    natural = np.array([0.460, 0.431, 0.395, 0.322, 0.167, 0.024])
    rates = level * natural * np.exp(-control * np.array([0, 0.279, 0.667, 1.042, 1.414, 1.671]))
    exposure = np.array([900, 1600, 1800, 1700, 1500, 1200])
    births = np.random.default_rng(seed).poisson(rates * exposure)
    return {"age": AGES[1:], "births": births, "exposure": exposure}


if __name__ == "__main__":
    folder = Path(__file__).parents[1] / "prodemog_census_fertility" / "samples"
    women = birth_process()[0]
    older = (women["count"] > 0) & (women["age"] >= "30")
    falling = np.array([0.88, 0.7, 0.55, 0.45]) - 0.01 * np.arange(8)[:, None]
    samples = {
        "women-by-parity": {name: each[older] for name, each in women.items()},
        "birth-orders": births_by_order(falling),
        "marital-births": marital_births(0.9, 0.6, seed=1),
    }
    for name, columns in samples.items():
        (folder / f"synthetic-{name}.csv").write_bytes(csv(columns))
