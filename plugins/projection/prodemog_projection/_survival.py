"""Mortality in both of its forms, ratios and life tables, whichever of them was given."""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, LifeTable, ProdemogError, SurvivalRatios

from ._components import STEP


@attrs.frozen(eq=False)
class Survival:
    """The same series as ratios and as life tables."""

    ratios: SurvivalRatios
    tables: LifeTable

    @classmethod
    def of(cls, mortality: SurvivalRatios | LifeTable) -> "Survival":
        """Complete the form that was given with the other."""
        if isinstance(mortality, LifeTable):
            return cls(mortality.survival_ratios(), mortality)
        if len(mortality.ages) < 2 or mortality.ages[:2].tolist() != [0, STEP]:
            raise ProdemogError(
                f"The survival ratios in {mortality.source} must be for the five-year groups "
                "0-4, 5-9 and so on."
            )
        lived = STEP * np.column_stack([mortality.births, mortality.values[:, :-1]]).cumprod(axis=1)
        # The last ratio goes on for ever, as it does in the projection's open group.
        lived[:, -1] /= np.maximum(1 - mortality.values[:, -1], 1e-9)
        lived[mortality.births == 0] = np.nan
        return cls(mortality, LifeTable.from_years_lived(mortality.ages, lived))

    @property
    def oldest(self) -> int:
        """The age at which the last group with a ratio starts."""
        return int(self.ratios.ages[-1])

    def moving(self, rows: NDArray[np.int_], open_ages: NDArray[np.int_]) -> Array:
        """The ratios of these rows (population × period × sex) up to each population's open age.

        A group that is open before the ratios end survives as all of that age and over do.
        """
        ages = self.ratios.ages
        beyond = self.tables.Tx[:, np.isin(self.tables.ages, ages)]
        staying = np.nan_to_num(beyond[:, 1:] / beyond[:, :-1])
        staying = np.column_stack([staying, self.ratios.values[:, -1]])
        is_open = ages == open_ages[:, None, None, None]
        ratios = np.where(is_open, staying[rows], self.ratios.values[rows])
        return ratios[..., ages <= open_ages.max()]
