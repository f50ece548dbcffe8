"""`verify`: the published figures beside the computed ones."""

from typing import Annotated

import typer

from .._golden import verify as recompute
from .._result import Result
from .catalogue import aligned
from .terminal import deliver, show


def verify(
    cases: Annotated[
        list[str] | None,
        typer.Argument(help="The cases to check; all by default.", metavar="CASE..."),
    ] = None,
    format: Annotated[
        str | None, typer.Option(help="csv, json or another format.", metavar="NAME")
    ] = None,
    output: Annotated[
        str | None, typer.Option("-o", "--output", help="Write to this file.", metavar="PATH")
    ] = None,
    table: Annotated[str | None, typer.Option(help="summary or figures.", metavar="NAME")] = None,
) -> None:
    """Recompute the published figures, and compare them with the print."""
    result = recompute(*cases or ())
    if format in (None, "text") and output is None and table is None:
        show(_report(result))
    else:
        deliver(result, format, output, table=table)
    if not result.summary["holds"].all():
        raise typer.Exit(1)


def _report(result: Result) -> str:
    parts = []
    for case, (_, figures) in zip(result.summary, result["figures"].groups(), strict=True):
        columns = ("figure", "printed", "computed", "allowed", "label")
        rows = [
            (
                *(f"{row[name]}" for name in columns),
                "ok" if row["holds"] else "FAILS",
                row["comment"],
            )
            for row in figures
        ]
        parts.append(f"{case['case']}: {case['source']}\n\n{aligned([(*columns, '', ''), *rows])}")
    tally = [
        (row["case"], "ok" if row["holds"] else "FAILS", row["labels"]) for row in result.summary
    ]
    holds = result["figures"]["holds"]
    return "\n".join([*parts, aligned(tally), f"{holds.sum()} of {len(holds)} figures hold.\n"])
