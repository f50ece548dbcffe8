"""Result: what every method returns and every renderer takes."""

import html
import json
from collections import UserDict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, cast

import attrs
import numpy as np

from .._base.arrays import Array, frozen_floats
from .._base.chart import Chart
from .._base.errors import ProdemogError, unknown
from .._base.labels import Aliases
from .._base.meanings import Meaning, as_meanings, meaning_of
from .._base.table import Table
from .._data.base import Data

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Built = TypeVar("Built")
# The stage that knows the installed renderers puts its function here, since this one may not.
DRAWING: list[Callable[["Result", dict[str, Any]], Any]] = []

FORMAT_VERSION = 1
_WARNING = "Warning: "


class _OnDemand(UserDict[str, Built]):
    """Things by name. One given as a function is built on first use: long tables cost most."""

    def __init__(self, entries: Mapping[str, Any] | None = None) -> None:
        self.data = dict(entries.data if isinstance(entries, _OnDemand) else entries or {})

    def __getitem__(self, name: str) -> Built:
        if callable(build := self.data[name]):
            with np.errstate(all="ignore"):
                self.data[name] = build()
        return self.data[name]

    def __getstate__(self) -> dict[str, Any]:
        return {"data": dict(self)}


def _tables(tables: Mapping[str, Table | Callable[[], Table]]) -> _OnDemand[Table]:
    return _OnDemand(tables)


def _data(data: Mapping[str, Data | Callable[[], Data]] | None) -> _OnDemand[Data]:
    return _OnDemand(data)


def distinct_texts(texts: str | Sequence[str]) -> tuple[str, ...]:
    """Each text once. A bare string is one text."""
    return (texts,) if isinstance(texts, str) else tuple(dict.fromkeys(texts))


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Result:
    """Named tables, with notes, charts and provenance.

    `summary` has a row a series; its `problem` says why a series could not be computed. `data`
    holds the tables that are also data for another method; either may be given as a function
    that builds it. `main` is the table that a one-table format shows; a page shows `details`
    only on request, and a terminal the `format`. `meanings` adds to the method's own. A fit's
    `evaluator(ages, table)` serves `evaluate`. The framework fills in `verb`, `method`, `options`,
    `provenance` and the inputs' `aliases`, by which a title calls a country by its name.
    """

    tables: _OnDemand[Table] = attrs.field(converter=_tables)
    title: str = ""
    notes: tuple[str, ...] = attrs.field(default=(), converter=distinct_texts)
    warnings: tuple[str, ...] = attrs.field(default=(), converter=distinct_texts)
    charts: tuple[Chart, ...] = attrs.field(default=(), converter=tuple[Chart, ...])
    data: _OnDemand[Data] = attrs.field(default=None, converter=_data)
    main: str = "summary"
    details: tuple[str, ...] = ()
    format: str = "text"
    meanings: Mapping[str, Meaning] = attrs.field(default={}, converter=as_meanings)
    evaluator: Callable[[Array, str | None], Table] | None = None
    verb: str = ""
    method: str = ""
    options: Mapping[str, Any] = attrs.field(factory=dict)
    provenance: Mapping[str, Any] = attrs.field(factory=dict)
    aliases: Mapping[str, Aliases] = attrs.field(factory=dict)
    # A result that was stored without its meanings is not given guessed ones.
    _explained: bool = True

    def __attrs_post_init__(self) -> None:
        for name in ("summary", self.main, *self.data, *(chart.table for chart in self.charts)):
            if name not in self.tables:
                raise ProdemogError(f"The result lacks its table '{name}'.")

    def __repr__(self) -> str:
        return f"<Result of {self.verb} {self.method}: tables {', '.join(self.tables)}>"

    def __str__(self) -> str:
        return "\n".join([self.title, str(self.summary), *self._remarks()])

    def _repr_html_(self) -> str:
        remarks = "".join(f"<p>{html.escape(line)}</p>" for line in self._remarks(*self.notes))
        return f"<p><b>{html.escape(self.title)}</b></p>{self.summary._repr_html_()}{remarks}"

    def _remarks(self, *notes: str) -> list[str]:
        warnings = (_WARNING + warning for warning in self.warnings)
        return [*warnings, *notes, f"Tables: {', '.join(self.tables)}"]

    def __getstate__(self) -> dict[str, Any]:
        # A formula is seldom a function that pickle can name.
        return vars(self) | {"evaluator": None}

    def __iter__(self) -> Iterator[str]:
        return iter(self.tables)

    def __getitem__(self, name: str) -> Table:
        if name not in self.tables:
            raise unknown("table", name, self.tables)
        return self.tables[name]

    @property
    def summary(self) -> Table:
        """The table with a row for each series."""
        return self["summary"]

    def columns(self, table: str = "summary") -> dict[str, Meaning]:
        """The meaning and unit of each column of a table."""
        names, labels = self[table].columns, self[table].labels
        return {name: meaning_of(self.meanings, table, name, name in labels) for name in names}

    def evaluate(self, ages: Any, table: str | None = None) -> Table:
        """The fitted curve or law at any ages, as `table` has it: labels, `age`, `theoretical`."""
        if self.evaluator is None:
            raise ProdemogError("Only a curve or a law, fitted in this process, can be evaluated.")
        points = np.atleast_1d(frozen_floats(ages))
        if points.ndim > 1 or not (points >= 0).all():
            raise ProdemogError("Give the ages as a list of numbers, from 0 up.")
        with np.errstate(all="ignore"):
            return self.evaluator(points, table)

    def figure(self, chart: str | None = None, **options: Any) -> "Figure":
        """The charts, or the one named, as a matplotlib figure to show, change or save."""
        return cast("Figure", DRAWING[0](self, {"chart": chart, **options}))

    def to_json(self, table: str | None = None) -> str:
        """The result as strict JSON, with every table or the one named."""
        tables = {name: self[name] for name in ([table] if table else self.tables)}
        labels = {name: each.labels for name, each in tables.items()}
        display = {"title": self.title, "main": table or self.main, "labels": labels}
        document = {
            "format_version": FORMAT_VERSION,
            "verb": self.verb,
            "method": self.method,
            "options": dict(self.options),
            "tables": {name: each.rows() for name, each in tables.items()},
            "notes": [*self.notes, *(_WARNING + warning for warning in self.warnings)],
            "provenance": {**self.provenance, "display": display},
        }
        if self._explained:
            document["columns"] = {name: self._words(name) for name in tables}
        return json.dumps(document, allow_nan=False, ensure_ascii=False) + "\n"

    def _words(self, table: str) -> dict[str, dict[str, str]]:
        return {k: {"meaning": v.meaning, "unit": v.unit} for k, v in self.columns(table).items()}

    @classmethod
    def from_json(cls, text: str) -> "Result":
        """A stored result: its tables, notes, options and provenance. Replay it for charts."""
        try:
            document = json.loads(text)
            if (version := document["format_version"]) != FORMAT_VERSION:
                found = f"The result has format version {version}"
                known = f"this release reads version {FORMAT_VERSION}"
                raise ProdemogError(f"{found}, and {known}. Upgrade prodemog.")
            provenance = dict(document["provenance"])
            display = provenance.pop("display")
            labels, notes = display["labels"], document["notes"]
            tables = {k: _table_of(rows, labels[k]) for k, rows in document["tables"].items()}
            return cls(
                tables=tables if "summary" in tables else tables | {"summary": Table({})},
                notes=[note for note in notes if not note.startswith(_WARNING)],
                warnings=[n.removeprefix(_WARNING) for n in notes if n.startswith(_WARNING)],
                meanings={
                    f"{name}.{column}": Meaning(**words)
                    for name, own in document.get("columns", {}).items()
                    for column, words in own.items()
                    if column not in tables[name].labels
                },
                explained="columns" in document,
                verb=str(document["verb"]),
                method=str(document["method"]),
                options=dict(document["options"]),
                provenance=provenance,
                title=display["title"],
                main=display["main"],
            )
        except ProdemogError:
            raise
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise ProdemogError("This is not a result saved with --format json.") from None


def _table_of(rows: list[dict[str, Any]], labels: Sequence[str]) -> Table:
    columns = {name: [row[name] for row in rows] for name in (rows[0] if rows else labels)}
    for name, cells in columns.items():
        if any(isinstance(cell, float) for cell in cells):
            columns[name] = [float("nan") if cell is None else cell for cell in cells]
    return Table(columns, labels, len(rows))
