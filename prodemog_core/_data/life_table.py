"""Life tables, single-year or abridged."""

from functools import cached_property
from typing import Any, Literal, Self

import attrs
import numpy as np

from .._arrays import Array, frozen_floats, frozen_rows
from .._table import Table
from .base import PER_SERIES, ByAge

RADIX = 100_000.0
COLUMNS = ("lx", "dx", "qx", "mx", "ax", "Lx", "Tx", "ex")


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class LifeTable(ByAge):
    """Life tables whose last age group is open. `values` holds the column named by `basis`."""

    kind = "life tables"

    basis: Literal["lx", "qx", "mx"] = "lx"
    given_ax: Array | None = attrs.field(
        default=None, converter=attrs.converters.optional(frozen_rows), metadata=PER_SERIES
    )
    open_mx: Array | None = attrs.field(
        default=None, converter=attrs.converters.optional(frozen_floats), metadata=PER_SERIES
    )
    rule: str | None = None

    @classmethod
    def from_lx(cls, ages: Any, lx: Any, **fields: Any) -> Self:
        return cls(ages=ages, values=lx, basis="lx", **fields)

    @classmethod
    def from_qx(cls, ages: Any, qx: Any, **fields: Any) -> Self:
        return cls(ages=ages, values=qx, basis="qx", **fields)

    @classmethod
    def from_mx(cls, ages: Any, mx: Any, **fields: Any) -> Self:
        return cls(ages=ages, values=mx, basis="mx", **fields)

    @cached_property
    def lx(self) -> Array:
        return np.asarray(RADIX * self.values / self.values[:, :1])

    def table(self) -> Table:
        return self.labels.expand(age=self.age_column, **{self.basis: self.values})
