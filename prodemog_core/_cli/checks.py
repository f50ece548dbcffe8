"""`verify` and `replay`: the commands that end in a yes or a no."""

from typing import Annotated

import attrs
import typer

from .._base.errors import ProdemogError
from .._checks.replay import TOLERANCE
from .._checks.replay import replay as run_again
from .._checks.verify import verify as recompute
from .flags import OUTPUT
from .terminal import deliver, progress_bar

Format = Annotated[str | None, typer.Option(help="csv, json or another format.", metavar="NAME")]
Output = Annotated[str | None, OUTPUT]
Shown = Annotated[str | None, typer.Option(help="Show this table alone, in full.", metavar="NAME")]
_MOVED = "Where an input is now, if not where it was or beside the result."
_ALLOWED = "The relative difference allowed in a number."


def verify(
    cases: Annotated[list[str] | None, typer.Argument(metavar="CASE", hidden=True)] = None,
    figures: Annotated[bool, typer.Option("--figures", help="List every figure.")] = False,
    format: Format = None,
    output: Output = None,
    table: Shown = None,
) -> None:
    """Recompute the published figures, and compare them with the print.

    With no case named, it lists all the cases; named ones are shown figure by figure. The status
    is 1 if a figure does not hold. One labelled differs holds while it keeps our pinned value.
    """
    with progress_bar():
        result = recompute(*cases or ())
    listed = attrs.evolve(result, options={"figures": figures or bool(cases)})
    deliver(listed, format, output, table=table)
    if not result.summary["holds"].all():
        raise typer.Exit(1)


def replay(
    stored: Annotated[str, typer.Argument(metavar="RESULT.json", hidden=True)],
    moved: Annotated[
        list[str] | None, typer.Option("--input", help=_MOVED, metavar="NAME=PATH")
    ] = None,
    tolerance: Annotated[float, typer.Option(help=_ALLOWED, min=0, metavar="NUMBER")] = TOLERANCE,
    format: Format = None,
    output: Output = None,
    table: Shown = None,
) -> None:
    """Run a saved result again, and list what differs.

    It checks the inputs' hashes too. The status is 1 if anything differs.
    """
    if any("=" not in pair for pair in moved or ()):
        raise ProdemogError("--input takes NAME=PATH: the input's stored name, and where it is.")
    with progress_bar():
        result = run_again(stored, dict(pair.split("=", 1) for pair in moved or ()), tolerance)
    deliver(result, format, output, table=table)
    if not result.summary["same"].all():
        raise typer.Exit(1)
