"""What a projection in five-year steps takes from life tables."""

from typing import TYPE_CHECKING

import numpy as np

from .population import SurvivalRatios

if TYPE_CHECKING:
    from .life_table import LifeTable


def survival_ratios(tables: "LifeTable") -> SurvivalRatios:
    """The ratios of tables that start at birth. An incomplete one has every ratio missing."""
    grouped = tables.at_ages(np.arange(0, tables.ages[-1] + 1, 5))
    with np.errstate(all="ignore"):
        ratios = grouped.Lx[:, 1:] / grouped.Lx[:, :-1]
        ratios[:, -1] = grouped.Tx[:, -1] / grouped.Tx[:, -2]
    ratios = np.where(grouped.lx[:, :-1] == 0, 0, np.minimum(ratios, 1))
    notes = tables.notes
    if 1 in tables.ages:
        q0 = 1 - tables.lx_at([1])[:, 0] / tables.radix
    else:
        # Infants who die live about 0.2 years, and children of 1 to 4 about 2.45.
        q0 = grouped.qx[:, 0] * np.clip((2.45 - grouped.ax[:, 0]) / 2.25, 0.5, 0.9)
        notes = (*notes, "The life table has no age 1, so q0 is estimated from ages 0-4.")
    incomplete = tables.missing().any(axis=1)
    ratios[incomplete] = np.nan
    return SurvivalRatios(
        ages=grouped.ages,
        values=np.column_stack([ratios, ratios[:, -1]]),
        births=np.where(incomplete, 0, np.minimum(grouped.Lx[:, 0] / (5 * tables.radix), 1)),
        q0=np.where(incomplete, 0, q0),
        labels=tables.labels,
        title=tables.title,
        notes=notes,
        origins=tables.origins,
    )
