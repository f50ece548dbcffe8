"""`verify` and `replay`: the commands that end in a yes or a no."""

from typing import Annotated, Any

import typer

from .._errors import ProdemogError
from .._golden import verify as recompute
from .._replaying import TOLERANCE
from .._replaying import replay as run_again
from .._result import Result
from .catalogue import aligned
from .terminal import deliver, progress_bar, show

Format = Annotated[str | None, typer.Option(help="csv, json or another format.", metavar="NAME")]
Output = Annotated[
    str | None, typer.Option("-o", "--output", help="Write to this file.", metavar="PATH")
]
TableName = Annotated[
    str | None, typer.Option(help="Show this table alone, in full.", metavar="NAME")
]


def verify(
    cases: Annotated[list[str] | None, typer.Argument(metavar="CASE", hidden=True)] = None,
    format: Format = None,
    output: Output = None,
    table: TableName = None,
) -> None:
    """Recompute the published figures, and compare them with the print.

    Name one or more cases, or none for all. The status is 1 if a figure does not hold.
    """
    result = recompute(*cases or ())
    if format in (None, "text") and output is None and table is None:
        show(_report(result))
    else:
        deliver(result, format, output, table=table)
    if not result.summary["holds"].all():
        raise typer.Exit(1)


def replay(
    stored: Annotated[str, typer.Argument(metavar="RESULT.json", hidden=True)],
    moved: Annotated[
        list[str] | None,
        typer.Option(
            "--input",
            help="Where an input is now, if not where it was or beside the result.",
            metavar="NAME=PATH",
        ),
    ] = None,
    tolerance: Annotated[
        float,
        typer.Option(help="The relative difference allowed in a number.", min=0, metavar="NUMBER"),
    ] = TOLERANCE,
    format: Format = None,
    output: Output = None,
    table: TableName = None,
) -> None:
    """Run a saved result again, and list what differs.

    It checks the inputs' hashes too. The status is 1 if anything differs.
    """
    if any("=" not in pair for pair in moved or ()):
        raise ProdemogError(
            "--input takes NAME=PATH: the input's stored name, and where it is now."
        )
    with progress_bar():
        result = run_again(stored, dict(pair.split("=", 1) for pair in moved or ()), tolerance)
    deliver(result, format, output, table=table)
    if not result.summary["same"].all():
        raise typer.Exit(1)


def _verdict(row: dict[str, Any]) -> str:
    return "ok" if row["holds"] else "FAILS"


def _comment(row: dict[str, Any]) -> str:
    return f"Right: {row['right']}. {row['reason']}" if row["right"] else str(row["reason"])


def _report(result: Result) -> str:
    parts = []
    for case, (_, figures) in zip(result.summary, result["figures"].groups(), strict=True):
        columns = ("figure", "printed", "computed", "allowed", "label")
        rows = [(*(row[name] for name in columns), _verdict(row), _comment(row)) for row in figures]
        parts.append(f"{case['case']}: {case['source']}\n\n{aligned([(*columns, '', ''), *rows])}")
    tally = [(row["case"], _verdict(row), row["labels"]) for row in result.summary]
    holds = result["figures"]["holds"]
    return "\n".join([*parts, aligned(tally), f"{holds.sum()} of {len(holds)} figures hold.\n"])
