"""Andreev and Kingkade's a0, the part of a year lived by infants who die."""

import attrs
import numpy as np

from prodemog_core import Array, LifeTable, ProdemogError

# Andreev and Kingkade (2015), as the Human Mortality Database uses them; read at second hand.
# Each row is the m0 from which a line holds, its intercept and its slope.
_FEMALE = ((0.0, 0.14903, -2.05527), (0.01724, 0.04667, 3.88089), (0.06891, 0.31411, 0.0))
_MALE = ((0.0, 0.14929, -1.99545), (0.023, 0.02832, 3.26021), (0.08307, 0.29915, 0.0))
_BOYS = 1.05 / 2.05
_ROUNDS = 12


def a0_of(m0: Array, male_share: Array | float) -> Array:
    """a0 at these infant death rates."""

    def along(lines: tuple[tuple[float, float, float], ...]) -> Array:
        starts, intercepts, slopes = np.transpose(lines)
        line = np.searchsorted(starts, m0, side="right") - 1
        return np.asarray(intercepts[line] + slopes[line] * m0)

    return (1 - male_share) * along(_FEMALE) + male_share * along(_MALE)


def with_a0(tables: LifeTable) -> LifeTable:
    """The tables with this a0. The other groups keep their ax."""
    if tables.ages[:2].tolist() != [0, 1]:
        raise ProdemogError(
            f"--a0 needs the first year of life as a group, but {tables.source} starts with "
            f"ages {tables.ages[0]:g} and {tables.ages[1]:g}."
        )
    if tables.basis == "Lx":
        tables = tables.at_ages(tables.ages)
    sexes = tables.label("sex")
    names = [""] * len(tables) if sexes is None else sexes.tolist()
    male_share = np.array([{"female": 0, "male": 1}.get(name, _BOYS) for name in names])
    a0, q0 = a0_of(tables.mx[:, 0], male_share), tables.qx[:, 0]
    # From q0, m0 itself depends on a0. The lines do not quite meet, so the rounds are counted.
    for _ in range(0 if tables.basis == "mx" else _ROUNDS):
        a0 = a0_of(q0 / (1 - (1 - a0) * q0), male_share)
    ax = np.full(tables.values.shape, np.nan) if tables.given_ax is None else tables.given_ax
    return attrs.evolve(tables, given_ax=np.column_stack([a0, ax[:, 1:]]))
