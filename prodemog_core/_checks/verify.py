"""verify: recompute the golden cases of every plugin."""

from .._base.errors import ProdemogError, unknown
from .._base.progress import progress
from .._base.table import Table
from .._run.provenance import provenance
from .._run.registry import installed, registry
from .._run.run import run
from .._spec.declarations import GoldenCase
from .._spec.result import Result


def verify(*cases: str) -> Result:
    """Recompute the golden `cases` named, or all. `summary` says whether each one `holds`.

    >>> verify("togo-1961").summary["holds"]
    array([ True])
    """
    known = installed(GoldenCase)
    for name in set(cases) - set(known):
        raise unknown("golden case", name, known)
    if not any(map(registry().family_of, known.values())):
        raise ProdemogError("No installed plugin reads golden cases. Install prodemog-published.")
    names = list(dict.fromkeys(cases or known))
    done = [run("verify", known[name]) for name in progress(names, "Verifying")]
    tables = {t: Table.stack([each[t] for each in done]).without("problem") for t in done[0]}
    title, record = "Published figures, recomputed", provenance({})
    return Result(title=title, tables=tables, main="figures", verb="verify", provenance=record)
