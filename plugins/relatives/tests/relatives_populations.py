"""Exact populations with known mortality, integrated in quarter-years.

They come in two designs. The "standard" one has the shapes that the methods assume: Brass's
levels of the model table at e0 = 60, and the relational Gompertz standards of fertility. The
"other" one has the model tables of each e0 themselves, and births that follow gamma curves.
"""

import functools
import itertools

import attrs
import numpy as np

from prodemog_model_tables import Standard, model_tables
from prodemog_relatives._kin import births_with_mean_age

STEP = 0.25
AGES = np.arange(10 + STEP / 2, 80, STEP)
LEVELS = {50: 0.3, 60: 0.0, 70: -0.4}


@functools.cache
def _table(family, sex, e0):
    return Standard.from_table(model_tables(family, sex, e0=e0), family, sex)


@attrs.frozen
class Population:
    """Its Brass level was higher by `decline` for each year into the past."""

    design: str
    sex: str
    e0: int
    decline: float = 0.0
    family: str = "west"
    shift: float = 0.0

    def period(self, ages, years_ago=0.0):
        """l(x) by the rates of one date. Half of the infants who die do so in the first 5 weeks."""
        e0, alpha = (60, LEVELS[self.e0]) if self.design == "standard" else (self.e0, 0)
        alpha = alpha + self.shift + self.decline * years_ago
        dead = 1 - _table(self.family, self.sex, e0).survivors(alpha, ages)
        return 1 - dead * np.minimum(ages, 1) ** 0.3

    def frozen_at(self, years_ago):
        """The population that has always had the rates of one date."""
        return attrs.evolve(self, decline=0.0, shift=self.shift + self.decline * years_ago)

    def surviving(self, start, years):
        """The share alive now, of those who were aged `start` this many `years` ago."""
        # Short steps at first, for a child's risks change fast.
        parts, alive = np.linspace(0, 1, 13 if self.decline else 2) ** 2, 1.0
        for before, after in itertools.pairwise(parts):
            ago = years * (1 - (before + after) / 2)
            ends = [self.period(start + years * part, ago) for part in (before, after)]
            alive = alive * ends[1] / ends[0]
        return alive

    def births(self, sex, mean_age):
        """The shares of births at AGES, with this mean."""
        if self.design == "standard":
            return births_with_mean_age(sex, mean_age)[0].repeat(4) / 4
        first, deviation, last = (13, 6.5, 50) if sex == "female" else (15, 9.0, 80)
        shape, past = ((mean_age - first) / deviation) ** 2, np.maximum(AGES - first, 0)
        density = past ** (shape - 1) * np.exp(-past * shape / (mean_age - first)) * (last > AGES)
        return density / density.sum()


def _group(start):
    return start + np.arange(0.5, 5)[:, None]


def _columns(starts, **columns):
    return {"age": [f"{start}-{start + 4}" for start in starts], **columns}


def children(population, mean_age):
    """Mean children born and dead, under a constant TFR of 6."""
    births, since = 6 * population.births("female", mean_age), np.arange(15.5, 50)[:, None] - AGES
    born = births * (since > 0)
    dead = born * (1 - population.surviving(0.0, np.maximum(since, 0)))
    parity, dead = (each.sum(axis=1).reshape(7, -1).mean(axis=1) for each in (born, dead))
    return _columns(range(15, 50, 5), parity=parity, dead=dead, mean_age=[births @ AGES / 6] * 7)


def parents(population, mean_age):
    """The shares of people aged 5-9 ... 50-54 whose parent of the population's sex is alive."""
    births, starts = population.births(population.sex, mean_age), range(5, 55, 5)
    before = 0.75 if population.sex == "male" else 0
    alive = [
        (population.surviving(AGES - before, _group(s) + before) @ births).mean() for s in starts
    ]
    return _columns(starts, alive=alive, mean_age=[births @ AGES] * len(alive))


def first_marriages(smam):
    """Coale and McNeil's shares of first marriages at AGES, with 0.6 of the standard's spread."""
    z = (AGES - smam) / (0.6 * 6.58) + 0.805
    density = np.exp(-1.145 * z - np.exp(-1.896 * z))
    return density / density.sum()


def spouses(population, women, men):
    """The shares of the ever married aged 20-24 ... 55-59 whose first spouse is alive.

    Spouses differ in age by the difference of the two SMAM.
    """
    own, theirs = (women, men) if population.sex == "male" else (men, women)
    starts, alive = range(20, 60, 5), []
    for start in starts:
        since = _group(start) - AGES
        weights = first_marriages(own) * (since > 0)
        living = population.surviving(AGES + theirs - own, np.maximum(since, 0))
        alive.append((weights * living).sum() / weights.sum())
    return _columns(starts, alive=alive)


def districts(inputs):
    """Several inputs as one long table."""
    stacked = {name: np.concatenate([each[name] for each in inputs]) for name in inputs[0]}
    names = [f"d{number}" for number, each in enumerate(inputs) for _ in each["age"]]
    return {"district": names, **{name: values.tolist() for name, values in stacked.items()}}
