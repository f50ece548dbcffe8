"""Series that cannot be computed: each keeps its row and its reason, and a warning counts them."""

from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from .._base.arrays import Array, Column, as_column
from .._base.errors import ProdemogError
from .._base.labels import describe
from .._base.table import Table


class Problems:
    """Why each series with these `labels` cannot be computed. Its first reason is the one kept."""

    def __init__(self, labels: Table, reasons: Column | None = None) -> None:
        self.labels = labels
        self.reasons = np.full(len(labels), None, dtype=object)
        if reasons is not None:
            self.add(reasons.astype(bool), reasons)

    @property
    def ok(self) -> Column:
        """A mask of the series without a problem."""
        return ~self.reasons.astype(bool)

    def add(self, where: Any, reason: str | Column | Callable[[int], str]) -> None:
        """Fail the series under a mask, for a reason: a text, one a series, or one made by row."""
        for row in np.flatnonzero(self.ok & where).tolist():
            given = reason(row) if callable(reason) else reason
            self.reasons[row] = given if isinstance(given, str) else str(given[row])

    def blank(self, values: Any) -> Any:
        """Values with a row a series, with NaN, None or False for those that failed."""
        array = as_column(values)
        if not array.ndim or array.dtype.kind in "iu" or self.ok.all():
            return array
        nothing = {"f": np.nan, "b": False}.get(array.dtype.kind)
        return np.where(self.ok, array.T, np.array(nothing)).T

    def spread(self, values: Array) -> Array:
        """The values of the series that are `ok`, among NaN for the others."""
        whole = np.full((len(self.labels), *np.shape(values)[1:]), np.nan)
        whole[self.ok] = values
        return whole

    def summary(self, keep: Collection[str] = (), /, **figures: Any) -> Table:
        """The labels, the figures and `problem`. All are blanked, but those named to `keep`."""
        shown = {name: v if name in keep else self.blank(v) for name, v in figures.items()}
        return self.labels.beside(**shown, problem=self.reasons)

    def below(self, computed: Table) -> Table:
        """A summary with any number of rows a series, then a row for each series that failed."""
        return computed if self.ok.all() else Table.stack([computed, self.summary().take(~self.ok)])

    def as_warnings(self) -> list[str]:
        """For remarks, collected in the same way but blanking nothing: the first, and a count."""
        rows = self.summary().take(~self.ok)
        others = f" The summary has a remark on {len(rows) - 1} more series." * (len(rows) > 1)
        return [_first_cause(rows, "problem") + others] if len(rows) else []

    def need_one(self) -> None:
        """Raise the first reason if every series has failed, so that what follows has data."""
        accounted(self.summary(), None)


def _returned(aside: Problems, summary: Table) -> Table:
    """The summary with the series that its method was not given: in their places, if it can."""
    whole = aside.below(summary)
    if "converged" in summary and summary["converged"].dtype == bool:
        columns = {name: whole[name] for name in whole.columns}
        whole = Table(columns | {"converged": whole["converged"].astype(bool)}, whole.labels)
    if len(whole) != len(aside.labels) or summary.labels != aside.labels.labels:
        return whole
    return whole.take((~aside.ok).argsort(kind="stable").argsort())


def accounted(summary: Table, aside: Problems | None) -> tuple[Table, list[str]]:
    """The summary with every series in it, and warnings that count the failures."""
    if "problem" not in summary:
        summary = summary.beside(problem=None)
    if aside is not None:
        summary = _returned(aside, summary)
    failed = summary["problem"].astype(bool)
    warnings = [_failures(summary, summary.take(failed))] if failed.any() else []
    if "converged" in summary:
        unsettled = summary.take(~failed & np.equal(summary["converged"], False))
        if len(unsettled):
            cause = _first_cause(unsettled, "remark") if "remark" in summary else ""
            count = f"{len(unsettled)} of {len(summary)}"
            warnings.append(f"{count} fits did not converge. {cause}".strip())
    return summary, warnings


def _first_cause(rows: Table, column: str) -> str:
    """The first row's name, and what a column says of it."""
    first = rows.take([0]).rows()[0]
    name = describe({label: first[label] for label in rows.labels})
    return f"{name or 'The series'}: {first[column].rstrip('.')}." if first[column] else ""


def _failures(summary: Table, failed: Table) -> str:
    """The warning for series that were not computed; an error if there are no others."""
    first, cause = failed.take([0]).rows()[0], _first_cause(failed, "problem")
    if len(failed) == len(summary):
        raise ProdemogError(cause if len(failed) == 1 else f"No series could be computed. {cause}")
    # A projection has a row for each year of a series that it computed, so count no rows there.
    one_row_each = summary.labels and all(first[label] is not None for label in summary.labels)
    share = f"{len(failed)} of {len(summary)}" if one_row_each else len(failed)
    return f"{share} series could not be computed; the summary's problem column says why. {cause}"
