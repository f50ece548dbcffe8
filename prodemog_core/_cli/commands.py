"""`prodemog VERB METHOD`: a command for each declared method."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import typer

from .._run.command_line import command_line
from .._run.registry import find_method, methods
from .._run.render import find_renderer, options_of
from .._run.run import run, shared_options
from .._spec.declarations import Method
from .._spec.hooks import VERBS
from .._spec.result import Result
from .flags import flag, format_options, given_values, output_flags, parameter, with_signature
from .terminal import deliver, new_app, progress_bar

Call = Callable[..., Result]


def verb_app(verb: str, words: Sequence[str]) -> typer.Typer:
    """A verb's commands. Only the one that `words` start with gets its flags."""
    app = new_app(help=VERBS[verb])
    app.callback(invoke_without_command=True)(_show_help)
    if words and not words[0].startswith("-"):
        method = find_method(verb, words[0])
        add_command(app, words[0], verb, method, functools.partial(run, verb, method))
    else:
        for name, method in methods(verb).items():
            app.command(name, short_help=method.summary)(lambda: None)
    return app


def _show_help(context: typer.Context) -> None:
    if context.invoked_subcommand is None:
        typer.echo(context.get_help())


def _help(verb: str, method: Method) -> str:
    parts = [method.summary, method.description, method.source and f"Source: {method.source}"]
    if unnamed := [each for each in method.inputs if not each.flag_only]:
        what = unnamed[0].help if len(unnamed) == 1 else "The input files, in any order."
        parts.append(f"INPUT: {what} A path, - for standard input, or sample:NAME.")
    if method.example.inputs or method.example.arguments:
        parts.append(f"\b\nExample:\n  {command_line(verb, method, method.example)}")
    return "\n\n".join(filter(None, parts))


def add_command(app: typer.Typer, name: str, verb: str, method: Method, call: Call) -> None:
    """Add the command whose flags a method declares, and which `call` carries out."""
    shared = [option for group in shared_options(method).values() for option in group]
    options = [*method.declared_options, *shared]
    own = {option.name for option in options}
    unnamed = [each for each in method.inputs if not each.flag_only]
    named = [e for e in method.inputs if (e.flag_only or len(unnamed) > 1) and e.name not in own]
    formats = format_options(own | {each.name for each in named})

    def command(**values: Any) -> None:
        format, output = values.pop("format"), values.pop("output")
        given = given_values(list(formats.values()), values)
        rendering = {name: given[each.name] for name, each in formats.items() if each.name in given}
        # A slip in these is better found before the work than after it.
        options_of(find_renderer(format, None if output == "-" else output), rendering)
        files = {each.name: values[each.name] for each in named if values[each.name]}
        arguments = given_values(options, values)
        # Asking for a table that a switch of the same name adds is asking for that switch.
        switches = [each.name for each in method.declared_options if each.type is bool]
        if rendering.get("table") in switches:
            arguments.setdefault(rendering["table"], True)
        with progress_bar():
            result = call(*values.get("input_files") or (), **files, **arguments)
        deliver(result, format, output, **rendering)

    parameters = [
        parameter(each.name, list[str], typer.Option(each.flag, help=each.help, metavar="FILE"))
        for each in named
    ]
    if unnamed:
        argument = typer.Argument(metavar="INPUT", hidden=True)
        parameters.insert(0, parameter("input_files", list[str], argument))
    flags = [*map(flag, method.declared_options), *output_flags()]
    with_signature(command, [*parameters, *flags, *map(flag, [*formats.values(), *shared])])
    app.command(name, help=_help(verb, method))(command)
