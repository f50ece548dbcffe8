"""`prodemog serve`: its flags. The server itself is imported only when the command runs."""

from typing import Annotated

import typer

USUAL_PORT = 8730


def serve(
    port: Annotated[
        int | None,
        typer.Option(
            help=f"The port, or 0 for any free one. By default {USUAL_PORT}, if that is free.",
            metavar="N",
            min=0,
            max=65535,
        ),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Print the address, and open no browser.")
    ] = False,
) -> None:
    """Open the workbench: every method as a form in your browser.

    It answers on this computer alone, and keeps your files and results in memory until you stop
    it with Ctrl-C.
    """
    from ._server import listen, run

    run(listen([USUAL_PORT, 0] if port is None else [port]), open_browser=not no_browser)
