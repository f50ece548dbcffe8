"""Every series gets its row in the summary, and every failure is counted in a warning."""

import attrs
import numpy as np

from .._base.arrays import Column
from .._base.errors import ProdemogError
from .._base.labels import describe
from .._base.table import Table


@attrs.frozen(eq=False)
class SetAside:
    """An input's labels, and the problem of each series that its method was not given."""

    labels: Table
    problems: Column

    def returned_to(self, summary: Table) -> Table:
        """The summary with a row for each of them: in its place, if it has a row a series."""
        faulty = self.problems.astype(bool)
        rows = self.labels.beside(problem=self.problems).take(faulty)
        if "converged" in summary and summary["converged"].dtype == bool:
            rows = rows.beside(converged=False)
        whole = Table.stack([summary, rows])
        if len(whole) != len(faulty) or summary.labels != self.labels.labels:
            return whole
        return whole.take(faulty.argsort(kind="stable").argsort())


def accounted(summary: Table, aside: SetAside | None) -> tuple[Table, list[str]]:
    """The summary with every series in it, and warnings that count the failures."""
    if "problem" not in summary:
        summary = summary.beside(problem=None)
    if aside is not None:
        summary = aside.returned_to(summary)
    failed = summary["problem"].astype(bool)
    warnings = [_failures(summary, summary.take(failed))] if failed.any() else []
    if "converged" in summary:
        unsettled = summary.take(~failed & np.equal(summary["converged"], False))
        if len(unsettled):
            cause = _first_cause(unsettled, "remark") if "remark" in summary else ""
            warnings.append(
                f"{len(unsettled)} of {len(summary)} fits did not converge. {cause}".strip()
            )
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
