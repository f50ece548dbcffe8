"""Fertility schedules."""

from typing import Any, Self

import attrs
import numpy as np

from .._base.arrays import Array, frozen_floats, frozen_rows
from .._base.errors import ProdemogError
from .._base.meanings import Meaning
from .._base.table import Table
from .base import PER_SERIES, ByAge, optional, rates_of


def _group_starts(ages: Any) -> Array:
    given = frozen_floats(ages)
    if given.ndim != 1 or len(given) < 2:
        raise ProdemogError("A fertility schedule needs rates at two ages or more.")
    if not np.isfinite(given).all() or (given % 1 == 0).all():
        return given
    starts = given - np.diff(given).min() / 2
    if (starts % 1 != 0).any():
        raise ProdemogError(
            "Ages must be completed years (15, 16 ... or 15, 20 ...) or the mid-points of their "
            f"groups (15.5, 16.5 ... or 17.5, 22.5 ...), not {given[0]:g}, {given[1]:g} ..."
        )
    return frozen_floats(starts)


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Fertility(ByAge):
    """Births per woman and year, in age groups of one width.

    Give `ages` as completed years (15, 16 ...) or as mid-ages (15.5, 16.5 ...). Rates made
    `from_births` keep their `births` and `exposures`; otherwise those are None.
    """

    kind = "fertility rates"
    value_name = "rate"
    _one_width = True

    ages: Array = attrs.field(converter=_group_starts)
    births: Array | None = optional()
    exposures: Array | None = optional()

    @classmethod
    def from_births(cls, ages: Any, births: Any, exposures: Any, **fields: Any) -> Self:
        """From births and the years that women lived."""
        rates = rates_of(births, exposures)
        return cls(ages=ages, values=rates, births=births, exposures=exposures, **fields)

    def _check_shape(self) -> None:
        super()._check_shape()
        self._check_counts("births", "exposures")
        self._refuse(self.values > 1, "is over one birth per woman a year, as if per 1000")

    @property
    def width(self) -> float:
        """Years in each age group."""
        return float(self.ages[1] - self.ages[0])

    @property
    def mid_ages(self) -> Array:
        """The middle of each age group."""
        return self.ages + self.width / 2

    @property
    def tfr(self) -> Array:
        """Each series' total fertility rate."""
        return np.asarray(self.width * self.values.sum(axis=1))

    def moments(self) -> dict[str, Array]:
        """Each series' `tfr`, `mean_age`, `variance`, `ias` and `skewness`.

        `ias` is PRODEMOG's asymmetry: the third central moment over the variance squared.
        """
        with np.errstate(all="ignore"):
            total = self.values.sum(axis=1)
            centre = self.mid_ages.mean()
            powers = ((self.mid_ages - centre) ** power for power in (1, 2, 3))
            first, second, third = (np.einsum("sn,n->s", self.values, p) / total for p in powers)
            spread = (self.values > 0).sum(axis=1) > 1
            variance = np.where(spread, second - first**2, 0 * first)
            third = np.where(spread, third - 3 * first * second + 2 * first**3, np.nan)
            asymmetry = {"ias": third / variance**2, "skewness": third / variance**1.5}
        return {"tfr": self.tfr, "mean_age": centre + first, "variance": variance, **asymmetry}

    def _meanings(self) -> dict[str, Meaning]:
        return {
            "age": Meaning("Age at the middle of the age group", "years", "axis"),
            "data.Lx": Meaning("Person-years lived in the age group, nLx", "per birth"),
        }

    def table(self) -> Table:
        """The rates at their mid-ages, as a long table."""
        return self.labels.expand(age=self.mid_ages, rate=self.values)


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Maternity(Fertility):
    """Fertility rates beside `years_lived`: a life table's Lx in each group, per birth."""

    kind = "rates with a stationary population"

    years_lived: Array = attrs.field(converter=frozen_rows, metadata=PER_SERIES)

    def _check_shape(self) -> None:
        super()._check_shape()
        if self.years_lived.shape != self.values.shape or not (self.years_lived >= 0).all():
            raise ProdemogError("Every rate needs a stationary population of 0 or more beside it.")

    def table(self) -> Table:
        """The rates and the stationary population at their mid-ages, as a long table."""
        return self.labels.expand(age=self.mid_ages, rate=self.values, Lx=self.years_lived)


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Parities(ByAge):
    """Mean children ever born to the women of each age group."""

    kind = "mean parities"
    value_name = "parity"
    _one_width = True
