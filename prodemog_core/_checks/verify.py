"""verify: recompute the golden cases, and count what they prove."""

from collections import Counter
from typing import Any

import attrs

from .._base.errors import ProdemogError, unknown
from .._base.progress import progress
from .._base.table import Table
from .._run.provenance import provenance
from .._run.registry import installed
from .._spec.declarations import GoldenCase
from .._spec.result import Result
from .golden_case import LABELS, Case


def verify(*cases: str) -> Result:
    """Recompute the golden `cases` named, or all. `summary` says whether each one `holds`.

    >>> verify("togo-1961").summary["holds"]
    array([ True])
    """
    known = installed(GoldenCase)
    for name in set(cases) - set(known):
        raise unknown("golden case", name, known)
    if not known:
        raise ProdemogError("No installed plugin has a golden case. Install prodemog-published.")
    summary, figures = [], []
    for name in progress(list(dict.fromkeys(cases or known)), "Verifying"):
        case = Case.read(known[name].folder)
        checks = list(case.checks())
        counts = Counter(check.label for check in checks)
        figures += [{"case": name, **attrs.asdict(check)} for check in checks]
        summary.append(
            {
                "case": name,
                "figures": len(checks),
                "holds": all(check.holds for check in checks),
                "labels": ", ".join(f"{counts[each]} {each}" for each in LABELS if counts[each]),
                "source": case.source,
                **{label: counts[label] for label in LABELS},
                "to_the_digit": sum(check.to_the_digit for check in checks),
                "collection": known[name].collection,
            }
        )
    return Result(
        title="Published figures, recomputed",
        tables={"summary": _table(summary), "figures": _table(figures)},
        main="figures",
        verb="verify",
        provenance=provenance({}),
    )


def _table(rows: list[dict[str, Any]]) -> Table:
    return Table({name: [row[name] for row in rows] for name in rows[0]}, ["case"])
