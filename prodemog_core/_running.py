"""Running a method: arguments in, a Result with its provenance out."""

import functools
import platform
from collections.abc import Mapping
from importlib import metadata
from typing import Any

import attrs
import numpy as np

from ._data.base import Data, Origin
from ._declarations import Method
from ._errors import ProdemogError, unknown
from ._inputs import SelectOptions, gather, screen, select
from ._labels import describe
from ._options import Option, build, declared
from ._plugins import find_method, registry
from ._reading import IN_MEMORY, values_hash
from ._result import Result
from ._source import ReadOptions
from ._table import Table


def shared_options(method: Method) -> dict[str, tuple[Option, ...]]:
    """The options for selecting and for reading that a method takes beside its own."""
    own = {each.name for each in method.declared_options}
    selects = any(not each.flag_only for each in method.inputs)
    groups = {"select": SelectOptions if selects else None, "read": ReadOptions}
    return {
        group: tuple(each for each in declared(options) if each.name not in own)
        if options and method.inputs
        else ()
        for group, options in groups.items()
    }


def run(verb: str, method: object, /, *inputs: Any, **arguments: Any) -> Result:
    """Run a method. The keywords are its command-line flags, with underscores.

    An input is data, or anything that `read` takes. `method` is a name or a declaration.
    """
    found = find_method(verb, method)
    given = _sorted_arguments(found, arguments)
    options: Any = build(found.options, given["options"])
    where = build(SelectOptions, {"where": given["select"].pop("where", None)}).where
    data = gather(found, inputs, given["inputs"], given["read"])
    data = select(found, data, given["select"] | (where or {}))
    usable, aside = screen(found, data)
    # A series that fails shows as NaN and gets its `problem`, so numpy need not speak as well.
    with np.errstate(all="ignore"):
        result: Result = found.run(
            **{each.name: usable.get(each.name) for each in found.inputs}, options=options
        )
    summary, warnings = _accounted(result.summary, aside)
    return attrs.evolve(
        result,
        tables=result.tables.entries | {"summary": summary},
        title=result.title or found.summary.rstrip("."),
        notes=(*(note for each in data.values() for note in each.notes), *result.notes),
        warnings=(*result.warnings, *warnings),
        verb=verb,
        method=found.name,
        options=attrs.asdict(options),
        provenance=provenance(data, _distribution(verb, found)),
    )


def _sorted_arguments(method: Method, arguments: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    shared = shared_options(method)
    groups = {each.name: group for group, options in shared.items() for each in options}
    groups |= {each.name: "options" for each in method.declared_options}
    files = {each.name for each in method.inputs}
    given: dict[str, dict[str, Any]] = {"options": {}, "inputs": {}, "select": {}, "read": {}}
    for name, value in arguments.items():
        # An input and an option may share a name: a number, or a file with one for each series.
        if name in files and not (name in groups and _is_number(value)):
            given["inputs"][name] = value
        elif name not in groups:
            raise unknown("option", name, [*groups, *files])
        elif value is not None:
            given[groups[name]][name] = value
    return given


def _is_number(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError):
        return False
    return True


def _accounted(summary: Table, aside: Table | None) -> tuple[Table, list[str]]:
    """The summary with every series in it, and warnings that count the failures."""
    if "problem" not in summary:
        summary = summary.beside(problem=None)
    if aside is not None:
        summary = Table.stack([summary, aside])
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


def _distribution(verb: str, method: Method) -> str:
    offer = registry().methods.get(verb, {}).get(method.name)
    return registry().plugins[offer.plugin].distribution if offer and offer.item is method else ""


@functools.cache
def version(distribution: str = "prodemog") -> str:
    """An installed distribution's version, found without importing it."""
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "unknown"


def provenance(inputs: Mapping[str, Data], distribution: str = "") -> dict[str, Any]:
    """The versions in use, and each input's name, hash, reading options and selections."""
    versions = {name: version(name) for name in ("prodemog", "numpy", "scipy")}
    versions["python"] = platform.python_version()
    if distribution:
        name, _, number = distribution.rpartition(" ")
        versions[name] = number
    return {
        "versions": versions,
        "inputs": [
            {"role": role, **attrs.asdict(origin)}
            for role, data in inputs.items()
            for origin in data.origins or [Origin(IN_MEMORY, values_hash(data))]
        ],
    }


def fit(method: object, /, *inputs: Any, **arguments: Any) -> Result:
    """Fit a curve, a law or a table: `fit("beta", "TAFE1.DOC", year=1960)`."""
    return run("fit", method, *inputs, **arguments)


def link(method: object, /, *inputs: Any, **arguments: Any) -> Result:
    """Relate series to one another: `link("parco", rates, base=1930)`."""
    return run("link", method, *inputs, **arguments)


def project(method: object, /, *inputs: Any, **arguments: Any) -> Result:
    """Build model tables or look ahead: `project("models", q0=0.1, xm=50)`."""
    return run("project", method, *inputs, **arguments)


def assess(method: object, /, *inputs: Any, **arguments: Any) -> Result:
    """Measure or compare: `assess("curves", rates)`."""
    return run("assess", method, *inputs, **arguments)
