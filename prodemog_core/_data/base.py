"""What every data type shares: many labelled series, their origin, and selection."""

import html
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar, Self, TypeVar

import attrs
import numpy as np

from .._base.arrays import Array, Column, frozen_floats, frozen_rows
from .._base.errors import ProdemogError
from .._base.labels import COLLECTIONS, Aliases, describe, label_for, matching
from .._base.limits import MAX_SERIES
from .._base.meanings import Meaning
from .._base.table import Table

# Marks a field that has a row for each series. Without the mark, its shape decides.
PER_SERIES = {"per_series": True}
_AXES = ("ages", "years")


@attrs.frozen
class Origin:
    """Where data came from, with enough detail to read and select them again."""

    name: str
    sha256: str
    reading: Mapping[str, Any] = attrs.field(factory=dict)
    selections: tuple[Mapping[str, Any], ...] = ()


def optional(convert: Callable[[Any], Array] = frozen_rows) -> Any:
    """A field with a row for each series, or None."""
    converter = attrs.converters.optional(convert)
    return attrs.field(default=None, converter=converter, metadata=PER_SERIES)


def _as_labels(labels: Table | Mapping[str, Any]) -> Table:
    return (labels if isinstance(labels, Table) else Table(labels)).as_labels()


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Data:
    """Many series of one kind: a row of `values` and a row of `labels` for each.

    NaN marks a missing value. `layout` names the file layout that the data came from or are
    meant for, and `notes` record what the reader decided. `aliases` gives a label's other names,
    by which it can be selected too: `{"country": {"Italy": ("035",)}}`. `faults` says for each
    series why it could not be read, or None: methods set such a series aside.
    """

    kind: ClassVar[str] = "data"
    value_name: ClassVar[str] = "value"
    signed: ClassVar[bool] = False

    values: Array = attrs.field(converter=frozen_rows, metadata=PER_SERIES)
    labels: Table = attrs.field(default=Table({}), converter=_as_labels)
    title: str = ""
    layout: str = ""
    notes: tuple[str, ...] = ()
    aliases: Mapping[str, Aliases] = attrs.field(factory=dict)
    origins: tuple[Origin, ...] = ()
    faults: Column | None = None
    _whole: "Data | Callable[[], Data] | None" = None
    # The values that `origins` account for; see `is_as_read`.
    _vouched: Array | None = None

    def __attrs_post_init__(self) -> None:
        count = len(self.values)
        if self.values.ndim != 2 or not self.values.size:
            raise ProdemogError(f"The {self.kind} need a row of values for each series.")
        if count > MAX_SERIES:
            raise ProdemogError(f"{count:,} series are over the limit of {MAX_SERIES:,}.")
        if not self.labels.columns:
            numbered = {"series": np.arange(1, count + 1)} if count > 1 else {}
            object.__setattr__(self, "labels", Table(numbered, list(numbered), count))
        if len(self.labels) != count:
            raise ProdemogError(f"There are {len(self.labels)} labels for {count} series.")
        self._check_shape()
        self._refuse(np.isinf(self.values), "is infinite")
        if not self.signed:
            self._refuse(self.values < 0, "is negative")

    def _check_shape(self) -> None:
        """Check the columns of `values` against the type's own axis."""

    def _place(self, column: int) -> str:
        """Where a column of `values` stands, for a message."""
        return ""

    def _needed(self) -> Mapping[str, Array]:
        """The arrays in which no value may be missing, by name."""
        return {self.value_name: self.values}

    def _meanings(self) -> dict[str, Meaning]:
        """What the columns of `table` mean, beyond the shared meanings."""
        return {}

    def _refuse(self, wrong: Column, complaint: str, name: str = "", values: Any = None) -> None:
        for row, column in np.argwhere(wrong)[:1] if wrong.any() else ():
            value = (self.values if values is None else values)[row, column]
            figure = f"{name or self.value_name} {value:g}{self._place(column)}"
            raise ProdemogError(f"The {figure} of {self.name(row)} {complaint}.")

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} series of {self.values.shape[1]} values>"

    def _repr_html_(self) -> str:
        first = self.take([0]).table()._repr_html_()
        return f"<p>{len(self):,} series of {html.escape(self.kind)}. The first:</p>{first}"

    def name(self, row: int) -> str:
        """One series' name, such as "Italy 1960". A country's number gives way to its name."""
        [labels], country = self.labels.take([row]), self.label_name("country") or ""
        if str(code := labels.get(country)).isdigit():
            names = self.aliases.get(country, {}).get(code, ())
            labels[country] = next((name for name in names if not name.isdigit()), code)
        return describe(labels) or "the series"

    def label_name(self, role: str) -> str | None:
        """What the file calls its "country", "year", "sex" or other label; None if it has none."""
        return label_for(self.labels, role)

    def label(self, role: str) -> Column | None:
        """Each series' label in a role, whatever the file calls it."""
        name = self.label_name(role)
        return None if name is None else self.labels[name]

    @property
    def source(self) -> str:
        """The files that the data came from, for a message."""
        return " and ".join(origin.name for origin in self.origins) or f"the {self.kind}"

    @property
    def whole(self) -> Self:
        """The data as they were before any selection. The rest of a large file is read now."""
        if callable(self._whole):
            object.__setattr__(self, "_whole", self._whole())
        return self._whole if isinstance(self._whole, type(self)) else self

    def table(self) -> Table:
        """The data as a long table."""
        return self.labels.expand(**{self.value_name: self.values})

    def missing(self) -> Column:
        """A mask of the values that should be there and are not."""
        return np.asarray(np.isnan(list(self._needed().values())).any(axis=0))

    def problems(self) -> Column:
        """For each series, why it cannot be used as it stands, or None."""
        missing = self.missing()
        reasons = np.full(len(self), None, dtype=object)
        for row in np.flatnonzero(missing.any(axis=1)):
            at = int(missing[row].argmax())
            gaps = (name for name, values in self._needed().items() if np.isnan(values[row, at]))
            reasons[row] = f"the {next(gaps, self.value_name)}{self._place(at)} is missing"
        return np.where(self._faults.astype(bool), self._faults, reasons)

    @property
    def _faults(self) -> Column:
        return np.full(len(self), None) if self.faults is None else np.asarray(self.faults, object)

    def take(self, rows: Any) -> Self:
        """The series at a list of positions, in a slice, or under a mask."""
        parts = _taken(self._per_series(), rows)
        parts["faults"] = _taken(self._faults, rows) if self._faults[rows].any() else None
        return attrs.evolve(self, labels=self.labels.take(rows), whole=self._whole or self, **parts)

    def select(self, **wanted: Any) -> Self:
        """The series with these labels: `select(country="Italy", year="1930-1939")`.

        A value may be a list. `country`, `year` and `sex` find the file's own column.
        """
        chosen = self
        for role, value in wanted.items():
            if value is not None:
                many = isinstance(value, COLLECTIONS)
                step = {role: [str(item) for item in value] if many else str(value)}
                noted = (attrs.evolve(o, selections=(*o.selections, step)) for o in chosen.origins)
                part = chosen.take(matching(chosen.labels, role, value, self.source, self.aliases))
                chosen = vouched(attrs.evolve(part, origins=tuple(noted)), chosen)
        return chosen

    def _alike(self, **changes: Any) -> Self:
        """The same data in another form, which replay comes to by itself."""
        return vouched(attrs.evolve(self, **changes), self)

    def _own(self) -> list[Any]:
        """The fields that hold figures, and are set."""
        common = attrs.fields_dict(Data).keys() - {"values"}
        fields = (f for f in attrs.fields(type(self)) if f.name not in common and f.init)
        return [each for each in fields if getattr(self, each.name) is not None]

    def _per_series(self) -> dict[str, Any]:
        """The parts with a row for each series, by the names that make the data anew."""
        own = {f.alias: (f, getattr(self, f.name)) for f in self._own() if f.name not in _AXES}
        marks = {name: field.metadata.get("per_series") for name, (field, _) in own.items()}
        unmarked = {name: _shape(own[name][1]) for name, mark in marks.items() if mark is None}
        doubtful = [name for name, shape in unmarked.items() if shape == self.values.shape[1:]]
        # A flat array as long as a series is its axis, unless something else already is.
        rivals = len(doubtful) + any(hasattr(self, name) for name in _AXES) > 1
        if rivals and len(self) == self.values.shape[1]:
            raise ProdemogError(
                f"It is not clear whether '{doubtful[-1]}' of {type(self).__name__} has a "
                'value for each series. Give its field metadata={"per_series": True}, or False.'
            )
        marks |= {n: s[:1] == (len(self),) and n not in doubtful for n, s in unmarked.items()}
        return {name: own[name][1] for name, mark in marks.items() if mark}

    def _form(self) -> dict[str, Any]:
        """What data must share to be joined: their kind, their columns, and their constants."""
        parts = self._per_series()
        names = [sorted(part) if isinstance(part, Mapping) else n for n, part in parts.items()]
        others = [field.name for field in self._own() if field.alias not in parts]
        constants = {name: np.asarray(getattr(self, name)).tolist() for name in others}
        return {"kind": self.kind, "columns": names, **constants}

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """The series of several files together. They must be of one kind, on the same ages."""
        first = parts[0]
        if len(parts) == 1:
            return first
        for part in parts[1:]:
            theirs = part._form()
            if differing := [key for key, own in first._form().items() if theirs.get(key) != own]:
                raise ProdemogError(
                    f"{first.source} and {part.source} cannot be used together: they differ in "
                    f"their {differing[0]}. Give them one at a time."
                )
        labels = Table.stack([part.labels for part in parts])
        if not all(part.labels.columns for part in parts) or len(labels.groups()) < len(labels):
            files = np.repeat([part.source for part in parts], [len(part) for part in parts])
            labels = labels.beside(file=files)
        arrays = _joined([part._per_series() for part in parts])
        if any(part.faults is not None for part in parts):
            arrays["faults"] = _joined([part._faults for part in parts])
        joined = attrs.evolve(
            first,
            labels=labels,
            notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
            aliases=_merged([part.aliases for part in parts]),
            origins=tuple(origin for part in parts for origin in part.origins),
            whole=partial(_joined_wholes, parts) if any(part._whole for part in parts) else None,
            **arrays,
        )
        return vouched(joined, *parts)


Kind = TypeVar("Kind", bound=Data)


def _shape(part: Any) -> tuple[int, ...]:
    if isinstance(part, Mapping):
        return _shape(next(iter(part.values()), None))
    return (len(part),) if isinstance(part, list | tuple) else getattr(part, "shape", ())


def _taken(part: Any, rows: Any) -> Any:
    if isinstance(part, Mapping):
        return {name: _taken(each, rows) for name, each in part.items()}
    if isinstance(part, list | tuple):
        return type(part)(part[row] for row in np.arange(len(part))[rows])
    return part[rows]


def _joined(parts: list[Any]) -> Any:
    if isinstance(parts[0], Mapping):
        return {name: _joined([part[name] for part in parts]) for name in parts[0]}
    return sum(parts[1:], parts[0]) if isinstance(parts[0], list | tuple) else np.concatenate(parts)


def _joined_wholes(parts: Sequence[Data]) -> Data:
    return type(parts[0]).join([part.whole for part in parts])


def whole_where_possible(points: Array) -> Column:
    """Ages or years for a table: whole numbers where they all are."""
    return points.astype(int) if (points % 1 == 0).all() else points


def rates_of(events: Any, exposures: Any) -> Array:
    """Events per person-year. Where nobody was exposed, the rate is missing."""
    events, exposures = frozen_rows(events), frozen_rows(exposures)
    if events.shape != exposures.shape or (exposures < 0).any():
        raise ProdemogError("Each count needs an exposure of 0 or more beside it.")
    return np.asarray(events / np.where(exposures > 0, exposures, np.nan))


def _merged(all_aliases: Sequence[Mapping[str, Aliases]]) -> dict[str, Aliases]:
    merged: dict[str, Aliases] = {}
    for aliases in all_aliases:
        merged |= {name: {**merged.get(name, {}), **own} for name, own in aliases.items()}
    return merged


def is_as_read(data: Data) -> bool:
    """Whether reading, joining and selecting as the origins say gives these very values."""
    return data._vouched is data.values


def vouched(data: Kind, *made_from: Data) -> Kind:
    """Mark data that were just made by a step that replay repeats."""
    if all(map(is_as_read, made_from)):
        object.__setattr__(data, "_vouched", data.values)
    return data


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class ByAge(Data):
    """Series by age. `ages` holds the exact age at which each group starts."""

    _one_width: ClassVar[bool] = False

    ages: Array = attrs.field(converter=frozen_floats)

    def _check_shape(self) -> None:
        if self.ages.shape != (count := self.values.shape[1],):
            raise ProdemogError(f"There are {self.ages.size} ages for {count} values a series.")
        if not np.isfinite(self.ages).all() or self.ages[0] < 0:
            raise ProdemogError("Ages must be numbers, from 0 up.")
        steps = np.diff(self.ages)
        if (back := np.flatnonzero(steps <= 0)).size:
            before, after = self.ages[back[0] : back[0] + 2]
            raise ProdemogError(f"Ages must rise, but {before:g} is followed by {after:g}.")
        if self._one_width and steps.size and (uneven := np.flatnonzero(steps != steps.min())).size:
            before, after = self.ages[uneven[0] : uneven[0] + 2]
            raise ProdemogError(
                f"The {self.kind} go from age {before:g} to {after:g}, but elsewhere in steps of "
                f"{steps.min():g}. Fill the gap, or give groups of one width."
            )

    def _check_counts(self, *names: str) -> None:
        """Forget counts and their exposures once `values` are no longer their rates."""
        events, exposures = (getattr(self, name) for name in names)
        holds = np.shape(events) == np.shape(exposures) == self.values.shape
        if not holds or (np.abs(rates_of(events, exposures) - self.values) > 1e-12).any():
            for name in names:
                object.__setattr__(self, name, None)

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """The series of several files together. Counts that only some have are NaN for the rest."""
        given = {name: np.ndim(each) for part in parts for name, each in part._per_series().items()}

        def filled(part: Self) -> Self:
            absent = [name for name in given if getattr(part, name, 0) is None]
            gaps = {name: np.full(part.values.shape[: given[name]], np.nan) for name in absent}
            return part._alike(**gaps) if gaps else part

        return super().join([filled(part) for part in parts])

    def _on_ages(self, ages: Array, **changes: Any) -> Self:
        """The same series on a longer or a shorter run of their ages, with NaN at new ones."""
        if len(ages) == len(self.ages):
            return self
        more = ((0, 0), (0, max(len(ages) - len(self.ages), 0)))
        by_age = {name: part for name, part in self._per_series().items() if np.ndim(part) == 2}
        for name, part in by_age.items():
            changes[name] = np.pad(part[:, : len(ages)], more, constant_values=np.nan)
        return self._alike(ages=ages, **changes)

    def _place(self, column: int) -> str:
        return f" at age {self.ages[column]:g}"

    @property
    def age_column(self) -> Column:
        """`ages` for a table: whole numbers where they all are."""
        return whole_where_possible(self.ages)

    def table(self) -> Table:
        """The data as a long table."""
        return self.labels.expand(age=self.age_column, **{self.value_name: self.values})
