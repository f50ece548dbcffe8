"""Deaths and exposures within a range of ages."""

import attrs
import numpy as np

from prodemog_core import Array, LifeTable, ProdemogError

from ._ages import open_ages
from ._pairing import Mask
from ._rates import gathered


@attrs.frozen(eq=False)
class Counts:
    """Deaths and exposures within the ages wanted. Unless `counted`, they are a life table's."""

    ages: Array
    opens: Array
    deaths: Array
    exposures: Array
    counted: Mask

    @classmethod
    def of(cls, tables: LifeTable, low: float, high: float) -> "Counts":
        """Those of the ages from `low` to below `high`."""
        opens, nothing = open_ages(tables), np.full(tables.values.shape, np.nan)
        deaths, exposures = (nothing if c is None else c for c in (tables.deaths, tables.exposures))
        counted = np.asarray(~np.isnan(deaths).all(axis=1))
        if not counted.all():
            rates = tables.values if tables.basis == "mx" else tables.mx
            lived = np.where(tables.ages == opens[:, None], tables.Tx, tables.Lx)
            # Where no table can be built, a group's own rate still stands.
            lived = np.where(lived > 0, lived, 1e-9)
            rates = np.where(np.isnan(rates) & (tables.ages >= opens[:, None]), tables.mx, rates)
            deaths = np.where(counted[:, None], deaths, rates * lived)
            exposures = np.where(counted[:, None], exposures, lived)
        own, kept = tables.ages <= opens[:, None], (tables.ages >= low) & (tables.ages < high)
        deaths, exposures = (np.where(own, each, 0)[:, kept] for each in (deaths, exposures))
        return cls(tables.ages[kept], opens, deaths, exposures, counted)

    def on(self, limits: Array, opens: Array) -> tuple[Array, Array]:
        """Deaths and exposures between these limits."""
        deaths = gathered(self.deaths, self.ages, limits, opens)
        return deaths, gathered(self.exposures, self.ages, limits, opens)

    def only_counted(self, figures: dict[str, Array]) -> dict[str, Array]:
        """The figures, blank for series without counts."""
        return {name: np.where(self.counted, each, np.nan) for name, each in figures.items()}


def need_limits(ages: Array, low: float, high: float, what: str) -> None:
    """Refuse a range of ages that would split a group."""
    for age, flag, less in ((low, "--from-age", 0), (high, "--to-age", 1)):
        if np.isfinite(age) and age not in ages:
            fitting = ages[1:] if less else ages[ages >= age]
            near = fitting[np.abs(fitting - age).argmin()] if fitting.size else ages[-1]
            raise ProdemogError(
                f"No age group of {what} {'ends' if less else 'starts'} at {age - less:g}, and "
                f"none is split. Try {flag} {near - less:g}."
            )
