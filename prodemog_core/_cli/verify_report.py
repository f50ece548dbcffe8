"""What `verify` prints: the figures asked for, the cases, and the count by label."""

import textwrap
from collections.abc import Iterator
from typing import Any

from .._base.table import Table
from .._checks.golden_case import LABELS
from .._spec.result import Result
from .catalogue import aligned

_COLUMNS = ("figure", "printed", "computed", "allowed", "label")
_MEANINGS = (
    "computed from published inputs",
    "computed from published parameters",
    "computed with coefficients that we fitted to printed figures",
    "misprinted; ours is the right figure",
    "we miss the printed figure; ours is pinned",
)


def report(result: Result, every_figure: bool) -> str:
    """The figures that fail, or all; then a line for each case, and the counts."""
    parts = []
    for case, (_, figures) in zip(result.summary, result["figures"].groups(), strict=True):
        shown = figures if every_figure else figures.take(~figures["holds"])
        if len(shown):
            parts.append(f"{case['case']}: {case['source']}\n\n{''.join(_figure_lines(shown))}")
    cases = [(row["case"], _verdict(row), row["labels"]) for row in result.summary]
    more = "" if every_figure else "For the figures: prodemog verify CASE, or --figures.\n"
    return "\n".join([*parts, aligned(cases) + more, _counts(result["figures"])])


def _verdict(row: dict[str, Any]) -> str:
    return "ok" if row["holds"] else "FAILS"


def _target(row: dict[str, Any]) -> str:
    if row["right"]:
        return f"right: {row['right']}"
    return f"pinned: {row['pinned']}" if row["pinned"] and not row["holds"] else ""


def _figure_lines(figures: Table) -> Iterator[str]:
    """A line for each figure, and below them each reason once."""
    reasons = dict.fromkeys(filter(None, figures["reason"].tolist()))
    marks = {reason: f"[{number}]" for number, reason in enumerate(reasons, start=1)}
    rows = [
        (
            *(row[name] for name in _COLUMNS),
            _verdict(row),
            marks.get(row["reason"], ""),
            _target(row),
        )
        for row in figures
    ]
    yield aligned([(*_COLUMNS, "", "", ""), *rows])
    for reason, mark in marks.items():
        yield textwrap.fill(f"{mark} {reason}", 100, subsequent_indent="    ") + "\n"


def _counts(figures: Table) -> str:
    rows = []
    for label, meaning in zip(LABELS, _MEANINGS, strict=True):
        own = figures["label"] == label
        exact = figures["to_the_digit"][own].sum()
        digits = "" if label in ("erratum", "differs") else f"; {exact} to the printed digit"
        rows += [(f"{own.sum():>4} {label}", meaning + digits)] if own.any() else []
    failed = int((~figures["holds"]).sum())
    verdict = f"FAILS: {failed} of {len(figures)} do not hold." if failed else "None fails."
    return (
        f"{aligned(rows)}{figures['to_the_digit'].sum()} of {len(figures)} figures match to the "
        f"printed digit. {verdict}\n"
    )
