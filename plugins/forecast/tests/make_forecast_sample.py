"""Writes the synthetic sample: Poisson deaths about a Lee-Carter surface. Run it as a script."""

from pathlib import Path

import numpy as np

AGES = np.array([0, 1, *range(5, 101, 5)])
YEARS = np.arange(1970, 2021)


def lines():
    chance = np.random.default_rng(1970)
    widths = np.diff(AGES, append=105)
    x = AGES + widths / 2
    shared = np.cumsum(1 + chance.normal(0, 1.1, len(YEARS)))
    decline = 0.008 + 0.032 * np.exp(-x / 14) + 0.011 * np.exp(-(((x - 68) / 20) ** 2))
    counts = []
    for senescence, hump in ((2.4e-5, 0.0002), (4.4e-5, 0.0009)):
        start = 0.075 * np.exp(-2.5 * x) + 0.0009 * np.exp(-x / 6) + 0.0002
        start += hump * np.exp(-(np.log(x / 24) ** 2) * 5)
        start += 1 / (1 + np.exp(-0.1 * x) / senescence)
        own = np.zeros(len(YEARS))
        for year in range(1, len(YEARS)):
            own[year] = 0.7 * own[year - 1] + chance.normal(0, 0.7)
        rates = start * np.exp(-decline * (shared + own)[:, None])
        alive = np.exp(-(np.cumsum(rates * widths, axis=1) - rates * widths / 2))
        exposures = np.round(300_000 * widths * alive, -1)
        counts += [chance.poisson(rates * exposures), exposures.astype(int)]
    yield "year,age,deaths_female,exposure_female,deaths_male,exposure_male"
    for t, year in enumerate(YEARS):
        for place, age in enumerate(AGES):
            yield ",".join(map(str, [year, age, *(each[t, place] for each in counts)]))


if __name__ == "__main__":
    folder = Path(__file__).parents[1] / "prodemog_forecast" / "samples"
    (folder / "synthetic-deaths-by-year.csv").write_text("\n".join(lines()) + "\n")
