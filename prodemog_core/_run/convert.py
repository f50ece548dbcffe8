"""convert: what was read, as a result that any format can write."""

from typing import Any

import attrs
import numpy as np

from .._base.options import option
from .._data.base import Data
from .._spec.declarations import Example, Input, Method
from .._spec.result import Result
from .command_line import command_line
from .read import IN_MEMORY, kind_named, kinds_by_name
from .registry import registry
from .run import run

_SELECTING = {"country", "year", "sex", "where", "format"}


@attrs.frozen
class _Options:
    kind: str | None = option(
        None,
        help="What to take from a file that holds several things, such as fertility, "
        "life-table or population.",
        metavar="NAME",
    )


def _commands(data: Data) -> list[str]:
    """For each subject, a command that needs nothing but these data."""
    names = [origin.name for origin in data.origins]
    reading = {k: v for o in data.origins[:1] for k, v in o.reading.items() if k != "where"}
    call, found = Example(*names, **reading), dict[str, str]()
    for offer in registry().offers if names and IN_MEMORY not in names else ():
        method = offer.item
        if isinstance(method, Method) and not any(o.required for o in method.declared_options):
            needs = [each for each in method.inputs if each.required] or method.inputs[:1]
            alone = len(needs) == 1 and not needs[0].flag_only and len(method.example.inputs) < 2
            if (
                alone
                and not method.example.arguments.keys() - _SELECTING
                and isinstance(data, needs[0].kinds)
            ):
                found.setdefault(
                    method.subject or method.name, command_line(offer.hook, method, call)
                )
    heading = f"These commands take {data.kind}, and `prodemog methods` lists more:"
    return [heading, *found.values()] if found else []


def _as_read(data: Data, options: _Options) -> Result:
    counts = np.isfinite(data.values).sum(axis=1)
    gaps = data.problems()
    return Result(
        title=f"{data.kind.capitalize()} in {data.source}",
        tables={"summary": data.labels.beside(values=counts, remark=gaps), "data": data.table},
        data={"data": data},
        main="data",
        notes=_commands(data),
        meanings={"values": ("Figures in the series", "", "diagnostic"), **data._meanings()},
    )


CONVERT = Method(
    name="",
    title="Show or convert a file",
    summary="Show what a file holds, or write it in another format.",
    description="With -o, the extension chooses the format: .csv, .xlsx, or .DOC for the "
    "matching PRODEMOG layout.",
    inputs=[Input("data", Data, "Any file that can be read.", takes_missing=True)],
    options=_Options,
    run=_as_read,
    example=Example("sample:italy-1960", format="csv"),
)


def convert(*inputs: Any, **arguments: Any) -> Result:
    """The `inputs` as a result, to `render` or `save`. `arguments` select and read, as for `run`.

    >>> convert("sample:italy-1930-1965", year=1960)["data"].columns
    ('country', 'year', 'age', 'rate')
    """
    kind = kind_named(arguments.pop("kind", None))
    name = next((name for name, each in kinds_by_name().items() if each is kind), None)
    method = attrs.evolve(CONVERT, inputs=[attrs.evolve(CONVERT.inputs[0], kinds=kind)])
    return run("convert", method, *inputs, kind=name, **arguments)
