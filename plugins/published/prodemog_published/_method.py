"""The method that recomputes a golden case, from whichever plugin, and counts what it proves."""

from collections import Counter

import attrs

from prodemog_core import GoldenCase, Method, Result, Table

from ._case import LABELS, Case, Check


def _recomputed(golden: GoldenCase) -> Result:
    case = Case.read(golden.folder)
    checks = list(case.checks())
    counts = Counter(check.label for check in checks)
    summary = Table({"case": golden.name}, ["case"]).beside(
        figures=len(checks),
        holds=all(check.holds for check in checks),
        labels=", ".join(f"{counts[each]} {each}" for each in LABELS if counts[each]),
        source=case.source,
        **{label: counts[label] for label in LABELS},
        to_the_digit=sum(check.to_the_digit for check in checks),
        collection=golden.collection,
    )
    columns = {name: [getattr(c, name) for c in checks] for name in attrs.fields_dict(Check)}
    figures = Table({"case": golden.name, **columns}, ["case"])
    return Result(tables={"summary": summary, "figures": figures})


def method_of(golden: GoldenCase) -> Method:
    return Method(
        name=golden.name, summary="A golden case.", run=lambda options: _recomputed(golden)
    )
