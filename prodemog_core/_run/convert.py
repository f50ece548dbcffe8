"""convert: what was read, as a result that any format can write."""

import itertools
from typing import Any

import attrs
import numpy as np

from .._base.labels import ROLES
from .._base.options import option
from .._data.base import Data
from .._spec.declarations import Example, Input, Method
from .._spec.hooks import VERBS
from .._spec.result import Result
from .command_line import command_line
from .read import IN_MEMORY, kind_named, kinds_by_name
from .registry import methods
from .run import run

_HEADING = "These commands take"
_USUAL = (
    *("fit life-table", "assess inequality", "assess model-tables", "assess ferpa"),
    *("assess curves", "fit beta", "render pyramid", "assess ages"),
)


@attrs.frozen
class _Options:
    kind: str | None = option(
        None, help="Of several things in a file, which: fertility, life-table ...", metavar="NAME"
    )


def _serves(method: Method, data: Data) -> bool:
    """Whether a method needs nothing but these data."""
    needs = [each for each in method.inputs if each.required] or method.inputs[:1]
    asks = any(each.required for each in method.declared_options)
    return not asks and len(needs) == 1 and isinstance(data, needs[0].kinds)


def _commands(data: Data) -> list[str]:
    """The usual first commands for these data; for a plugin's own type, any that take it."""
    names = [origin.name for origin in data.origins]
    if not names or IN_MEMORY in names:
        return []
    reading = {k: v for k, v in data.origins[0].reading.items() if k != "where"}
    steps = (step.items() for step in data.origins[0].selections)
    chosen = {k: v for step in steps for k, v in step if k in ROLES and isinstance(v, str)}
    call = Example(*names, **reading, **chosen)
    offers = {f"{v} {m.name}": (v, m) for v in VERBS for m in methods(v).values()}
    serving = [name for name, (_, method) in offers.items() if _serves(method, data)]
    best = [name for name in _USUAL if name in serving] or serving[:3]
    heading = f"{_HEADING} {data.kind}, and `prodemog methods` lists more:"
    return [heading, *(command_line(*offers[name], call) for name in best)] if best else []


def without_commands(result: Result) -> Result:
    """The result less the commands that `convert` suggests, which are for the screen alone."""
    notes = itertools.takewhile(lambda note: not note.startswith(_HEADING), result.notes)
    return attrs.evolve(result, notes=tuple(notes)) if result.verb == "convert" else result


def _as_read(data: Data, options: _Options) -> Result:
    summary = data.labels.beside(values=np.isfinite(data.values).sum(1), remark=data.problems())
    return Result(
        title=f"{data.kind.capitalize()} in {data.source}",
        tables={"summary": summary, "data": data.table},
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
