"""The command line. It is built from the declarations, and only as far as one command needs."""

import os
import sys
import warnings
from collections.abc import Callable, Sequence

import typer

from .._converting import CONVERT, convert
from .._declarations import Command
from .._errors import ProdemogError, ProdemogWarning, unknown
from .._hooks import VERBS
from .._plugins import commands_for, installed
from .._running import version
from . import catalogue, checks
from .commands import add_command, verb_app
from .terminal import new_app, say

_ABOUT = """Formal demography: fertility curves, life tables and projections.

Reads PRODEMOG's files and today's downloads. To start:

\b
  prodemog fit beta sample:italy-1960
  prodemog fit beta sample:italy-1960 -o beta.png
  prodemog methods
"""


def _app(words: Sequence[str]) -> typer.Typer:
    app = new_app(help=_ABOUT)

    @app.callback()
    def root(
        show_version: bool = typer.Option(False, "--version", help="Show the version and exit."),
    ) -> None:
        """Declares --version for the help; `main` answers it."""

    for verb in VERBS:
        app.add_typer(verb_app(verb, words[1:] if verb in words[:1] else None), name=verb)
    commands: dict[str, Callable[..., None]] = {
        "methods": catalogue.methods,
        "samples": catalogue.samples,
        "plugins": catalogue.plugins,
        "verify": checks.verify,
        "replay": checks.replay,
    }
    commands |= {name: command.run for name, command in installed(Command).items()}
    for name, function in commands.items():
        app.command(name)(function)
    add_command(app, "convert", "convert", CONVERT, convert)
    known = [*VERBS, *commands, "convert"]
    if not words[0].startswith("-") and words[0] not in known:
        if found := commands_for(words[0]):
            raise ProdemogError(f"For {words[0]}, type:\n  " + "\n  ".join(found))
        raise unknown("command", words[0], known)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    try:
        if words[0] == "--version":
            print(f"prodemog {version()}")
            return 0
        with warnings.catch_warnings(action="always", category=ProdemogWarning):
            warnings.showwarning = lambda message, *where: say(f"Warning: {message}")
            _app(words)(words, prog_name="prodemog")
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return 130
    except ProdemogError as error:
        say(f"Error: {error}")
        return 2
    except Exception as error:
        if os.environ.get("PRODEMOG_DEBUG"):
            raise
        say(
            f"Error: {type(error).__name__}: {error}. This is a fault in prodemog or a plugin. "
            "Set PRODEMOG_DEBUG=1 for the details to report."
        )
        return 2
    return 0
