"""convert: what was read, as a result that any format can write."""

import contextlib
import functools
from typing import Any

import attrs
import numpy as np

from .._base.errors import ProdemogError
from .._base.options import option
from .._data.base import Data
from .._spec.declarations import Example, Input, Method
from .._spec.hooks import VERBS
from .._spec.result import Result
from .command_line import command_line
from .read import IN_MEMORY, kind_named, kinds_by_name, read
from .registry import methods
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


@functools.cache
def _series_in(sample: str) -> int:
    with contextlib.suppress(ProdemogError):  # A plugin's example may name a file that is not here.
        return len(read(sample))
    return 0


def _serves(method: Method, data: Data) -> bool:
    """Whether a method needs nothing but these data. Its example shows if it needs many series."""
    needs, example = [each for each in method.inputs if each.required], method.example
    plain = len(example.inputs) == 1 and example.arguments.keys() <= _SELECTING
    if not plain or len(needs) != 1 or not isinstance(data, needs[0].kinds[0]):
        return False
    return len(data) > 1 or "year" in example.arguments or _series_in(example.inputs[0]) < 3


def _commands(data: Data) -> list[str]:
    """For each subject, a command that takes these data."""
    names = [origin.name for origin in data.origins]
    reading = {k: v for o in data.origins[:1] for k, v in o.reading.items() if k != "where"}
    offers = [(verb, method) for verb in VERBS for method in methods(verb).values()]
    kinds = kinds_by_name()
    # The last of a subject stays: one that is named for the data, or else the shortest name.
    offers.sort(key=lambda o: (kinds.get(o[1].name) is type(data), -len(o[1].name)))
    found = {
        method.subject or method.name: command_line(verb, method, Example(*names, **reading))
        for verb, method in offers
        if names and IN_MEMORY not in names and _serves(method, data)
    }
    heading = f"These commands take {data.kind}, and `prodemog methods` lists more:"
    return [heading, *sorted(found.values())] if found else []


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
