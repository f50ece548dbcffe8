"""Printouts in PRODEMOG's style. A program's own is the module that has its name."""

import importlib
import importlib.util

import prodemog_core as prodemog

from .._lines import printable
from . import _plain


def printout(result: prodemog.Result) -> str:
    """The printout of the program that made a result, or else its tables in the same style."""
    method = (
        prodemog.methods(result.verb).get(result.method) if result.verb in prodemog.VERBS else None
    )
    program = method.program.split(",")[0].lower() if method else ""
    known = program.isalnum() and importlib.util.find_spec(f"{__name__}.{program}")
    module = importlib.import_module(f"{__name__}.{program}") if known else _plain
    return "".join(printable(line).rstrip() + "\n" for line in module.lines(result))
