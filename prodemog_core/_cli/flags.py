"""Declared options as the parameters of a function, which is how typer learns of them."""

from collections.abc import Callable, Collection, Sequence
from inspect import Parameter, Signature
from typing import Annotated, Any

import attrs
import typer

from .._base.errors import ProdemogError
from .._base.options import Option, declared, flag_of
from .._run.registry import installed
from .._spec.declarations import Renderer
from .._spec.source import SelectOptions

OUTPUT = typer.Option(
    "-o", "--output", metavar="PATH", help="Write to this file; its extension implies the format."
)


def parameter(name: str, kind: Any, declaration: Any) -> Parameter:
    """A keyword parameter that is None unless given."""
    annotation = Annotated[kind | None, declaration]
    return Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def flag(option: Option) -> Parameter:
    """The flag for an option. Its value stays text, for the declaration to check."""
    if option.type is bool:
        names = f"{option.flag}/{flag_of('no_' + option.name)}" if option.default else option.flag
        switch = typer.Option(names, help=option.help, show_default=False)
        return parameter(option.name, bool, switch)
    facts = [option.range, "required" if option.required else ""]
    if option.default not in (None, (), ""):
        facts.append(f"default: {option.text(option.default)}")
    words = option.help + (f"  [{'; '.join(filter(None, facts))}]" if any(facts) else "")
    declaration = typer.Option(option.flag, help=words, metavar=option.form, show_default=False)
    return parameter(option.name, list[str], declaration)


def format_options(taken: Collection[str]) -> dict[str, Option]:
    """The options of all formats. Where a method has `taken` --title, it is --chart-title."""
    return {
        each.name: attrs.evolve(each, name=f"chart_{each.name}") if each.name in taken else each
        for renderer in installed(Renderer).values()
        for each in declared(renderer.options)
    }


def output_flags() -> list[Parameter]:
    """--format and -o."""
    formats = f"{', '.join(installed(Renderer))}.  [default: text]"
    format = parameter("format", str, typer.Option("--format", help=formats, metavar="NAME"))
    return [format, parameter("output", str, OUTPUT)]


def given_values(options: Sequence[Option], values: dict[str, Any]) -> dict[str, Any]:
    """Take the options that were given out of `values`. A repeated flag adds, or is refused."""
    given = {}
    for option in options:
        value = values.pop(option.name, None)
        if not isinstance(value, list):
            given[option.name] = value
        elif option.repeatable or len(value) == 1:
            given[option.name] = option.separator.join(value)
        elif option in declared(SelectOptions):
            given[option.name] = value
        else:
            raise ProdemogError(f"{option.flag} is given more than once. Give one value.")
    return {name: value for name, value in given.items() if value is not None}


def with_signature(function: Callable[..., None], parameters: Sequence[Parameter]) -> None:
    """Make a function of `**values` look to typer as if it had these parameters."""
    vars(function)["__signature__"] = Signature(parameters)
    function.__annotations__ = {each.name: each.annotation for each in parameters}
