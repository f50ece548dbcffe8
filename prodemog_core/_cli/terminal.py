"""Writing to the terminal: results, messages and the progress bar."""

import contextlib
import os
import re
import sys
import time
from collections.abc import Iterator
from typing import Any, TextIO

import typer

from .._base.errors import ProdemogError
from .._base.progress import watching
from .._run.render import find_renderer, render, save
from .._spec.result import Result

# Text from a user's file must not steer their terminal.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_PATIENCE = 0.7


def new_app(help: str | None = None) -> typer.Typer:
    """A typer application with plain help, which also spares the import of rich."""
    return typer.Typer(
        help=help,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )


def _harmless(text: str) -> str:
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", text)


def drop_unwritten(stream: TextIO) -> None:
    """Discard what a stream cannot take, or Python would try again at exit, and complain."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(message: str) -> None:
    """Write a line to standard error."""
    try:
        print(_harmless(message), file=sys.stderr, flush=True)
    except BrokenPipeError:
        drop_unwritten(sys.stderr)


def show(content: str | bytes) -> None:
    """Write to standard output."""
    if sys.stdout.isatty():
        if isinstance(content, bytes):
            content = content.decode("cp1252", "replace").replace("\r\n", "\n")
            if "\0" in content or "\N{REPLACEMENT CHARACTER}" in content:
                raise ProdemogError("This format is not text. Write it to a file with -o PATH.")
        content = _harmless(content)
    try:
        sys.stdout.flush()
        sys.stdout.buffer.write(content.encode() if isinstance(content, str) else content)
        sys.stdout.buffer.flush()
    except OSError as error:
        drop_unwritten(sys.stdout)
        # When the reader has left, as `head` does, go on to the command's own exit status.
        if not isinstance(error, BrokenPipeError):
            raise ProdemogError(f"Cannot write the result: {error.strerror}.") from None


def deliver(result: Result, format: str | None, output: str | None, **options: Any) -> None:
    """Write a result where it was asked for, and its warnings to standard error."""
    path = None if output == "-" else output
    table = options.get("table")
    renderer = find_renderer(format or (None if path or table else result.format), path)
    with progress_bar():
        if path is None:
            content = render(renderer.name, result, **options)
        else:
            save(result, path, renderer.name, **options)
    if path is None:
        show(content)
    # These help a person at a terminal, and would be in the way of a script or in a picture.
    if renderer.name == "text" and table and path is None and sys.stdout.isatty():
        for name, m in result.columns(table).items():
            if m.meaning and m.role != "key":
                say(f"{name}: {m.meaning}" + f" ({m.unit})" * bool(m.unit))
    draws_several = renderer.needs_chart and len(result.charts) > 1 and "chart" not in options
    if draws_several and sys.stderr.isatty():
        say(f"Note: --chart draws one alone: {', '.join(chart.name for chart in result.charts)}.")
    for note in () if renderer.shows_notes and not table else result.notes:
        say(f"Note: {note}")
    for warning in result.warnings:
        say(f"Warning: {warning}")


@contextlib.contextmanager
def progress_bar() -> Iterator[None]:
    """Show a bar on standard error once work has taken a while, on a terminal only."""
    began = time.monotonic()
    bars: list[Any] = []

    def listener(activity: str, share: float) -> None:
        if not bars and time.monotonic() - began > _PATIENCE:
            from rich.console import Console
            from rich.progress import Progress, SpinnerColumn

            columns = SpinnerColumn(), *Progress.get_default_columns()
            console = Console(stderr=True)
            bar = Progress(*columns, console=console, transient=True, redirect_stdout=False)
            bars.append(stack.enter_context(bar))
            bar.add_task(activity, total=1)
        for bar in bars:
            bar.update(bar.task_ids[0], description=activity, completed=share)

    with contextlib.ExitStack() as stack:
        if sys.stderr.isatty():
            stack.enter_context(watching(listener))
        yield
