"""Running a method: arguments in, a Result with its provenance out."""

import re
from collections.abc import Mapping
from os.path import isfile
from typing import Any

import attrs
import numpy as np

from .._base.errors import ProdemogError, unknown
from .._base.options import Option, build, declared
from .._data.base import _merged
from .._data.tabulation import Tabulation
from .._spec.declarations import Check, Method
from .._spec.problems import accounted
from .._spec.result import Result
from .._spec.source import ReadOptions, SelectOptions
from .inputs import gather, screen
from .provenance import provenance
from .registry import find_method, installed, registry

_LIKE_A_PATH = re.compile(r"^-$|[:/\\]|\.[A-Za-z]")
_SCALAR_SLIPS = ("Python scalars", "truth value of an array")


def shared_options(method: Method) -> dict[str, tuple[Option, ...]]:
    """The options for selecting and for reading that a `method` takes beside its own.

    >>> shared_options(prodemog.methods("fit")["beta"])["select"][0].flag
    '--country'
    """
    own = {each.name for each in method.declared_options}
    selects = any(not each.flag_only for each in method.inputs)
    offered = {
        "select": declared(SelectOptions) if selects else (),
        "read": declared(ReadOptions) if method.inputs else (),
    }
    return {group: tuple(o for o in each if o.name not in own) for group, each in offered.items()}


def run(verb: str, method: object, /, *inputs: Any, **arguments: Any) -> Result:
    """Run a `method` of a `verb`, given its name or its declaration.

    `inputs` are data, or anything that `read` takes. `arguments` are its flags, with underscores.

    >>> run("fit", "beta", "sample:italy-1930-1965", year=1960, total="free").method
    'beta'
    """
    found = find_method(verb, method)
    given = _sorted_arguments(found, arguments)
    options: Any = build(found.options, given["options"])
    where = build(SelectOptions, {"where": given["select"].pop("where", None)}).where
    wanted = [*given["select"].items(), *(where or {}).items()]
    data = gather(found, inputs, given["inputs"], given["read"], wanted)
    usable, aside = screen(found, data)
    handed = {each.name: usable.get(each.name) for each in found.inputs}
    distribution = _distribution(verb, found)
    try:
        # A series that fails shows as NaN and gets its `problem`, so numpy need not speak too.
        with np.errstate(all="ignore"):
            result: Result = found.run(**handed, options=options)
    except ProdemogError:
        raise
    except Exception as error:
        error.add_note(f"It arose in {verb} {found.name}, of {distribution or 'your own code'}.")
        if any(words in str(error) for words in _SCALAR_SLIPS):
            error.add_note("A formula gets arrays: use numpy for math, and np.where for if.")
        raise
    summary, warnings = accounted(result.summary, aside)
    own_types = (each for each in data.values() if isinstance(each, Tabulation))
    given_meanings = {name: m for each in own_types for name, m in each._meanings().items()}
    result = attrs.evolve(
        result,
        tables=result.tables.data | {"summary": summary},
        title=result.title or found.title or found.summary.rstrip("."),
        meanings={**given_meanings, **found.columns, **result.meanings},
        notes=(*(note for each in data.values() for note in each.notes), *result.notes),
        warnings=(*result.warnings, *warnings),
        aliases=_merged([result.aliases, *(each.aliases for each in data.values())]),
        verb=verb,
        method=found.name,
        options=attrs.asdict(options),
        provenance=provenance(data, distribution),
    )
    checks = installed(Check).values()
    with np.errstate(all="ignore"):
        doubts = [warning for check in checks for warning in check.warnings(result, usable)]
    charts = (*result.charts, *(chart for check in checks for chart in check.charts(result)))
    return attrs.evolve(result, warnings=(*result.warnings, *doubts), charts=charts)


def _sorted_arguments(method: Method, arguments: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    shared = shared_options(method)
    groups = {each.name: group for group, options in shared.items() for each in options}
    groups |= {each.name: "options" for each in method.declared_options}
    files = {each.name for each in method.inputs}
    choices = {each.name: each.choices for each in method.declared_options}
    given: dict[str, dict[str, Any]] = {"options": {}, "inputs": {}, "select": {}, "read": {}}
    for name, value in arguments.items():
        # An input and an option may share a name: a number or a choice, or else a file.
        if name in files and (name not in groups or _is_input(value, choices.get(name, ()))):
            given["inputs"][name] = value
        elif name not in groups:
            raise unknown("option", name, [*groups, *files])
        elif value is not None:
            given[groups[name]][name] = value
    return given


def _is_input(value: Any, choices: tuple[str, ...]) -> bool:
    """Whether a value is data or a file's name, and no number or choice, however mistyped."""
    try:
        float(value)
    except (TypeError, ValueError):
        if not isinstance(value, str):
            return True
        return value not in choices and (isfile(value) or bool(_LIKE_A_PATH.search(value)))
    return False


def _distribution(verb: str, method: Method) -> str:
    offer = registry().methods.get(verb, {}).get(method.name)
    return registry().plugins[offer.plugin].distribution if offer and offer.item is method else ""


def fit(method: object, /, *inputs: Any, **arguments: Any) -> Result:
    """Fit a curve, a law or a table. `method`, `inputs` and `arguments` are as for `run`.

    >>> fit("beta", "sample:italy-1960").summary["A"].round(3)
    array([5.303])
    """
    return run("fit", method, *inputs, **arguments)


def link(method: object, /, *inputs: Any, **arguments: Any) -> Result:
    """Relate series to one another. `method`, `inputs` and `arguments` are as for `run`.

    >>> link("parco", "sample:italy-five-year", year=1945, base=1930).summary["B"].round(3)
    array([1.038])
    """
    return run("link", method, *inputs, **arguments)


def project(method: object, /, *inputs: Any, **arguments: Any) -> Result:
    """Build model tables or look ahead. `method`, `inputs` and `arguments` are as for `run`.

    >>> project("models", q0=0.15, xm=62).summary["e0"].round(2)
    array([42.31])
    """
    return run("project", method, *inputs, **arguments)


def assess(method: object, /, *inputs: Any, **arguments: Any) -> Result:
    """Measure or compare. `method`, `inputs` and `arguments` are as for `run`.

    >>> assess("ferpa", "sample:italy-1960").summary["tfr"].round(4)
    array([2.3049])
    """
    return run("assess", method, *inputs, **arguments)
