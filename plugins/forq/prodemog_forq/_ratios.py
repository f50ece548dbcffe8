"""What a projection takes from a run of life tables."""

import numpy as np

import prodemog_parafuso as parafuso
from prodemog_core import Array, Stationary, SurvivalRatios, Table

STEP = 5
_AGES = np.arange(0.0, 110, STEP)


def stationary(parameters: Array, q0: Array, labels: Table) -> Stationary:
    """L(x) in the groups 0-4 to 100-104."""
    lived = parafuso.life_table(parameters, labels, _AGES).Lx
    return Stationary(ages=_AGES[:-1], values=lived[:, :-1], q0=q0, labels=labels)


def survival(population: Stationary) -> SurvivalRatios:
    """L(0-4) / (5 l0), then L(x+5) / L(x) for the groups 0-4 to 95-99."""
    lived = population.values
    return SurvivalRatios(
        ages=population.ages[:-1],
        values=lived[:, 1:] / lived[:, :-1],
        births=lived[:, 0] / (STEP * 100_000),
        q0=population.q0,
        labels=population.labels,
    )
