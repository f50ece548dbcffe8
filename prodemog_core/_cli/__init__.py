"""The command line. It is built from the declarations, and only as far as one command needs."""

import errno
import os
import sys
import warnings
from collections.abc import Callable, Sequence

import typer

from .._base.errors import ProdemogError, ProdemogWarning, naming_flags, unknown
from .._run.convert import CONVERT, convert
from .._run.provenance import VERSION
from .._run.registry import command_offers, commands_for, installed
from .._spec.declarations import Command
from .._spec.hooks import VERBS
from . import catalogue, checks
from .commands import add_command, verb_app
from .terminal import drop_unwritten, new_app, say, show

_USAGE = """Usage: prodemog VERB METHOD [INPUT...] [OPTIONS]
       prodemog COMMAND [OPTIONS]

Formal demography: fertility curves, life tables and projections, from today's
downloads and from PRODEMOG's files.

Verbs:
{}
Commands:
{}
To start:
  prodemog methods
  prodemog fit beta sample:italy-1960
  prodemog fit beta sample:italy-1960 -o beta.png

Add --help to any verb, method or command. --version shows the version.
"""


def _commands(offered: dict[str, Command]) -> dict[str, Callable[..., None]]:
    own = (catalogue.samples, catalogue.plugins, checks.verify, checks.replay)
    return {name: each.run for name, each in offered.items()} | {run.__name__: run for run in own}


def _usage() -> str:
    """Written here, since typer takes as long to set up its commands as all the rest to start."""
    runs = _commands(command_offers())
    summaries = {name: (run.__doc__ or "").partition("\n")[0] for name, run in runs.items()}
    commands = dict(sorted((summaries | {"convert": CONVERT.summary}).items()))
    lists = ("".join(f"  {k:<10} {v}\n" for k, v in group.items()) for group in (VERBS, commands))
    return _USAGE.format(*lists)


def _app(first: str, rest: Sequence[str]) -> typer.Typer:
    """The application for one verb or command."""
    if first in VERBS:
        return verb_app(first, rest)
    app, commands = new_app(), _commands(installed(Command))
    if first == "convert":
        add_command(app, first, first, CONVERT, convert)
    elif first in commands:
        app.command(first)(commands[first])
    elif found := commands_for(first):
        raise ProdemogError(f"For {first}, type:\n  " + "\n  ".join(found))
    else:
        raise unknown("command", first, [*VERBS, "convert", *commands])
    return app


def _shortage(error: Exception) -> str:
    """What to say where the machine has run out of something, which is no fault of prodemog."""
    number = error.errno if isinstance(error, OSError) else None
    # A library that does not fit in memory fails to import, in the loader's words.
    if isinstance(error, MemoryError) or number == errno.ENOMEM or "to map segment" in str(error):
        return (
            "There is not enough memory for this. Take fewer series at a time, with --country, "
            "--year or --sex, or split the file."
        )
    if number in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        drop_unwritten(sys.stdout)
        return f"Cannot write: {os.strerror(number)}. Make room, or write elsewhere with -o PATH."
    return ""


@naming_flags()
def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    first, *rest = (sys.argv[1:] if arguments is None else arguments) or ["--help"]
    try:
        with warnings.catch_warnings(action="always", category=ProdemogWarning):
            warnings.showwarning = lambda message, *where: say(f"Warning: {message}")
            if first == "--version":
                show(f"prodemog {VERSION}\n")
            elif first in ("-h", "--help", "help"):
                show(_usage())
            else:
                _app(first, rest)(rest, prog_name=f"prodemog {first}")
    except SystemExit as stop:
        # A reader that has left, as `head` does, is no failure of a plugin's command.
        return 0 if isinstance(stop.__context__, BrokenPipeError) else int(stop.code or 0)
    except KeyboardInterrupt:
        return 130
    except ProdemogError as error:
        say(f"Error: {error}")
        return 2
    except Exception as error:
        if os.environ.get("PRODEMOG_DEBUG"):
            raise
        if lack := _shortage(error):
            say(f"Error: {lack}")
            return 2
        say(f"Error: {type(error).__name__}: {error}")
        say(" ".join(getattr(error, "__notes__", ["This is a fault in prodemog or a plugin."])))
        say("Set PRODEMOG_DEBUG=1 for the details to report.")
        return 2
    return 0
