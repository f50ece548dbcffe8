"""Printouts in PRODEMOG's style. A program's own is the module that has its name."""

import importlib
import importlib.util
import re

import prodemog_core as prodemog

from . import _plain

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printout(result: prodemog.Result) -> str:
    """The printout of the program that made a result, or else its tables in the same style."""
    method = (
        prodemog.methods(result.verb).get(result.method) if result.verb in prodemog.VERBS else None
    )
    program = method.program.split(",")[0].lower() if method else ""
    known = program.isalnum() and importlib.util.find_spec(f"{__name__}.{program}")
    module = importlib.import_module(f"{__name__}.{program}") if known else _plain
    return "".join(_CONTROL.sub(" ", line).rstrip() + "\n" for line in module.lines(result))
