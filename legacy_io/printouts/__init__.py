"""Printouts in PRODEMOG's style. A program's own is the module that has its name."""

import functools
import importlib
import pkgutil
from collections.abc import Iterable

import prodemog_core as prodemog

from .._lines import printable


def _lines(module: str, result: prodemog.Result) -> Iterable[str]:
    lines: Iterable[str] = importlib.import_module(f"{__name__}.{module}").lines(result)
    return lines


PRINTOUTS = [
    prodemog.Printout(module.name, functools.partial(_lines, module.name))
    for module in pkgutil.iter_modules(__path__)
    if not module.name.startswith("_")
]


def printout(result: prodemog.Result) -> str:
    """The printout offered for a result's method or program, or else its tables in that style."""
    methods = prodemog.methods(result.verb) if result.verb in prodemog.VERBS else {}
    program = methods[result.method].program if result.method in methods else ""
    offered = prodemog.installed(prodemog.Printout)
    first_program = program.split(",")[0].lower()
    own = offered.get(f"{result.verb} {result.method}") or offered.get(first_program)
    lines = own.lines(result) if own else _lines("_plain", result)
    return "".join(printable(line).rstrip() + "\n" for line in lines)
