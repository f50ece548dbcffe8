"""What `verify` prints: the figures asked for, the cases, and the count by label."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from prodemog_core import Result, Table

_COLUMNS = ("figure", "printed", "computed", "allowed", "label")
_LABELS = {
    "reproduced": "computed from published inputs",
    "replayed": "computed from published parameters",
    "calibrated": "computed with coefficients that we fitted to printed figures",
    "erratum": "misprinted; ours is the right figure",
    "differs": "we miss the printed figure; ours is pinned",
}


def report(result: Result) -> str:
    """The figures that fail, or all on request; then each collection's cases and counts."""
    every_figure = result.options.get("figures", False)
    parts = []
    for case, (_, figures) in zip(result.summary, result["figures"].groups(), strict=True):
        shown = figures if every_figure else figures.take(~figures["holds"])
        if len(shown):
            parts.append(f"{case['case']}: {case['source']}\n\n{''.join(_figure_lines(shown))}")
    if not every_figure:
        parts.append("For the figures: prodemog verify CASE, or --figures.\n")
    # PRODEMOG's figures come last, where the eye ends.
    collections = result.summary.groups(["collection"])
    for key, cases in sorted(collections, key=lambda pair: pair[0]["collection"] == "PRODEMOG"):
        own = result["figures"].take(np.isin(result["figures"]["case"], cases["case"]))
        lines = aligned([(row["case"], _verdict(row), row["labels"]) for row in cases])
        parts += [f"{key['collection']}\n{lines}", _counts(own)]
    return "\n".join(parts)


def aligned(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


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
    rows = [[*_COLUMNS, "", "", ""]]
    for row in figures:
        cells = [row[name] for name in _COLUMNS]
        rows.append([*cells, _verdict(row), marks.get(row["reason"], ""), _target(row)])
    yield aligned(rows)
    for reason, mark in marks.items():
        yield textwrap.fill(f"{mark} {reason}", 100, subsequent_indent="    ") + "\n"


def _counts(figures: Table) -> str:
    rows = []
    for label, meaning in _LABELS.items():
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
