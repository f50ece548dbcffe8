"""One of the nine families of model tables: a sex at a level of mortality."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, Self

import attrs
import numpy as np

import prodemog_parafuso as parafuso
from prodemog_core import Array, ProdemogError, Table, option

from . import _relations as relations
from ._table_18 import published_range, table_18

COEFFICIENTS_FILE = Path(__file__).parent / "data" / "coefficients.csv"
Q0_RANGE = (0.0001, 0.5)


@attrs.frozen
class ModelOptions:
    """The options that choose a model."""

    sex: Literal["female", "male", "both", "unisex"] = option(
        "female", help="The model's sex. PRODEMOG's unisex is both."
    )
    level: Literal["high", "medium", "low"] = option(
        "medium", help="The level of mortality after infancy, for a given Q0."
    )


@attrs.frozen(eq=False)
class Model:
    """A model's coefficients, and `how` they were obtained. Q0 and XM are always arrays."""

    sex: str
    level: str
    coefficients: Array
    basis: str
    how: str

    @classmethod
    def of(cls, options: ModelOptions) -> Self:
        """The model that the options name."""
        sex = "both" if options.sex == "unisex" else options.sex
        with COEFFICIENTS_FILE.open(encoding="utf-8") as file:
            rows = {(row["sex"], row["level"]): row for row in csv.DictReader(file)}
        row = rows[sex, options.level]
        coefficients = np.array([float(row[name]) for name in relations.COEFFICIENT_NAMES])
        return cls(sex, options.level, coefficients, row["basis"], row["how"])

    def parameters(self, q0: Array, xm: Array, places: Sequence[str] = ()) -> Array:
        """The five parameters of each table. An invalid one is refused, by its name in `places`."""
        parameters = relations.parameters(self.coefficients, q0, xm)
        for row in np.flatnonzero(~parafuso.is_valid(parameters))[:1]:
            age = parafuso.first_rise(parameters)[row]
            why = f" (survivors would rise after age {age:g})" if np.isfinite(age) else ""
            low, high = self.valid_range(q0[[row]])
            raise ProdemogError(
                f"XM {xm[row]:g} gives no valid table at Q0 {q0[row]:g}"
                f"{places[row] if places else ''}{why}. There, choose an XM from {low[0]:g} to "
                f"{high[0]:g}."
            )
        return parameters

    def valid_range(self, q0: Array) -> tuple[Array, Array]:
        """The first unbroken run of whole XM that give a valid table."""
        return relations.valid_range(self.coefficients, q0)

    def published_range(self, q0: Array) -> tuple[Array, Array]:
        """The limits of XM in the manual's Table 18."""
        return published_range(self.sex, q0)

    def limits(self) -> Table:
        """Table 18, beside the range in which this model is valid."""
        low, high = self.valid_range(table_18()["q0"])
        return table_18().beside(valid_from=low.astype(int), valid_to=high.astype(int))

    def warnings(self, q0: Array, xm: Array, places: Sequence[str] = ()) -> list[str]:
        """A warning if any XM is outside Table 18."""
        low, high = self.published_range(q0)
        outside = np.flatnonzero((xm < low - 1e-9) | (xm > high + 1e-9))
        others = f" In all, {len(outside)} of the {len(xm)} tables are." * (len(outside) > 1)
        return [
            f"XM {xm[row]:g} at Q0 {q0[row]:g}{places[row] if places else ''} is outside the "
            f"manual's Table 18, which gives {low[row]:g} to {high[row]:g}.{others} Mortality at "
            "old ages may be implausible."
            for row in outside[:1]
        ]

    def notes(self, q0: Array) -> list[str]:
        """Where the model comes from, and where these Q0 go beyond what is published."""
        notes = [
            f"The manual does not print the model's coefficients. These were {self.how}."
            if self.basis == "calibrated"
            else "This model is a reconstruction, and its figures are not PRODEMOG's: the "
            f"coefficients were re-{self.how}."
        ]
        if self.basis == "calibrated" and q0.max() > relations.LAST_LINEAR_Q0:
            notes.append("Above a Q0 of 0.15, the relation that gives r(10) is a reconstruction.")
        first, last = table_18()["q0"][[0, -1]]
        if q0.min() < first or q0.max() > last:
            notes.append(f"Table 18 covers Q0 from {first} to {last}; its nearest row is used.")
        if self.level != "medium":
            notes.append("Table 18 is for the medium level, and only a guide to this one.")
        return notes
