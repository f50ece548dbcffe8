"""What a projection takes from a run of life tables."""

import numpy as np

import prodemog_parafuso as parafuso
from prodemog_core import Array, Stationary, SurvivalRatios, Table

STEP = 5
_AGES = np.arange(0.0, 110, STEP)


def for_projection(
    parameters: Array, q0: Array, labels: Table
) -> tuple[SurvivalRatios, Stationary]:
    """L(0-4) / (5 l0) and L(x+5) / L(x) for 0-4 to 95-99; and L(x) for 0-4 to 100 and over."""
    tables = parafuso.life_table(parameters, labels).at_ages(_AGES)
    lived = tables.Lx[:, :-1]
    ratios = SurvivalRatios(
        ages=_AGES[:-2],
        values=lived[:, 1:] / lived[:, :-1],
        births=lived[:, 0] / (STEP * tables.radix),
        q0=q0,
        labels=labels,
    )
    people = tables.at_ages(_AGES[:-1]).Lx
    return ratios, Stationary(ages=_AGES[:-1], values=people, q0=q0, labels=labels)
