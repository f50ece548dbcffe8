"""Tabulation: a plugin's own data type, with several columns by age or by something else."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from .._base.arrays import Array, frozen_floats, frozen_rows
from .._base.errors import ProdemogError
from .._base.meanings import Meaning
from .._base.table import Table
from .base import Data, whole_where_possible


@attrs.define(eq=False)
class Field:
    """A column of a `Tabulation`: its `meaning`, its `unit`, and other `names` that files give it.

    On the data it reads as a series × points array, all NaN if it is absent and not `required`.
    """

    meaning: str
    unit: str = ""
    names: tuple[str, ...] | list[str] = attrs.field(default=(), kw_only=True)
    required: bool = attrs.field(default=True, kw_only=True)
    signed: bool = attrs.field(default=False, kw_only=True)
    _name: str = attrs.field(default="", init=False)

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, data: "Tabulation | None", owner: type) -> Array:
        if data is None:
            return self  # type: ignore[return-value]
        return data.columns.get(self._name, np.full(data.values.shape, np.nan))


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Tabulation(Data):
    """Subclass this with a `kind` and a `Field` for each column, and offer it in the `read` hook.

    The columns run `by` age, or by the column named (or one of its `by_names`). A group runs from
    `starts` to `ends`, and an open one has no end. If `others` gives their meaning, a file's
    further columns of figures are kept too, and if `signed_others` may be negative. `columns`
    holds all that were given, by name.
    """

    by: ClassVar[str] = "age"
    by_names: ClassVar[tuple[str, ...]] = ()
    others: ClassVar[str] = ""
    signed_others: ClassVar[bool] = False
    fields: ClassVar[dict[str, Field]] = {}
    signed = True

    starts: Array = attrs.field(converter=frozen_floats, metadata={"per_series": False})
    ends: Array = attrs.field(converter=frozen_floats, metadata={"per_series": False})
    columns: Mapping[str, Array] = attrs.field(metadata={"per_series": True})

    def __init_subclass__(cls) -> None:
        own = {name: each for name, each in vars(cls).items() if isinstance(each, Field)}
        cls.fields = cls.fields | own
        for name in cls.fields.keys() & {*dir(Tabulation), *attrs.fields_dict(Tabulation), cls.by}:
            raise ProdemogError(f"{cls.__name__} cannot have a column '{name}': the name is taken.")

    @classmethod
    def of(cls, starts: Any, columns: Mapping[str, Any], ends: Any = None, **more: Any) -> Self:
        """From arrays, with `labels` and the like. Without `ends`, the last two groups match."""
        starts, arrays = frozen_floats(starts), {k: frozen_rows(v) for k, v in columns.items()}
        if ends is None:
            ends = np.append(starts[1:], 2 * starts[-1] - starts[-2] if starts[1:].size else np.inf)
        first = next(iter(arrays.values()), ())
        return cls(starts=starts, ends=ends, columns=arrays, values=first, **more)

    def _check_shape(self) -> None:
        for name in (n for n, each in self.fields.items() if each.required > (n in self.columns)):
            raise ProdemogError(f"The {self.kind} need a column '{name}'.")
        if not (np.diff(self.starts) > 0).all():
            raise ProdemogError(f"In the {self.kind}, {self.by} must rise.")
        for name, values in self.columns.items():
            field = self.fields.get(name, Field(self.others, signed=self.signed_others))
            if not field.meaning or values.shape != (len(self), len(self.starts)):
                raise ProdemogError(f"'{name}' is no column of this size in the {self.kind}.")
            self._refuse(np.isinf(values), "is infinite", name, values)
            self._refuse((values < 0) & (not field.signed), "is negative", name, values)

    def _place(self, column: int) -> str:
        return f" at {self.by} {self.starts[column]:g}"

    def _needed(self) -> Mapping[str, Array]:
        required = {n: self.columns[n] for n, each in self.fields.items() if each.required}
        return required or self.columns

    def _meanings(self) -> dict[str, Meaning]:
        fields = {name: self.fields.get(name, Field(self.others)) for name in self.columns}
        axis = {self.by: Meaning(f"{self.by.capitalize()} at the start of the group", role="axis")}
        own = {name: Meaning(each.meaning, each.unit) for name, each in fields.items()}
        return own if self.by in ("age", "year") else own | axis

    def table(self) -> Table:
        """The columns as a long table."""
        return self.labels.expand(**{self.by: whole_where_possible(self.starts)}, **self.columns)
