"""convert: what was read, as a result that any format can write."""

import re
from typing import Any

import attrs
import numpy as np

from ._data.base import Data
from ._declarations import Example, Input, Method
from ._errors import unknown
from ._options import option
from ._result import Result
from ._running import run


@attrs.frozen
class _Options:
    kind: str | None = option(
        None,
        help="What to take from a file that holds several things, such as fertility, "
        "life-table or population.",
        metavar="NAME",
    )


def _kinds(family: type[Data] = Data) -> dict[str, type[Data]]:
    """Every data type by its name in lower case, such as "life-table"."""
    kinds = {}
    for each in family.__subclasses__():
        if each.kind != family.kind:
            kinds[re.sub(r"(?<=.)([A-Z])", r"-\1", each.__name__).lower()] = each
        kinds |= _kinds(each)
    return kinds


def _as_read(data: Data, options: _Options) -> Result:
    counts = np.isfinite(data.values).sum(axis=1)
    gaps = data.problems()
    return Result(
        title=f"{data.kind.capitalize()} in {data.source}",
        tables={"summary": data.labels.beside(values=counts, remark=gaps), "data": data.table},
        data={"data": data},
        main="data",
    )


CONVERT = Method(
    name="",
    summary="Show what a file holds, or write it in another format.",
    description="With -o, the extension chooses the format: .csv, .xlsx, or .DOC for the "
    "matching PRODEMOG layout.",
    inputs=[Input("data", Data, "Any file that can be read.", takes_missing=True)],
    options=_Options,
    run=_as_read,
    example=Example("sample:italy-1960", format="csv"),
)


def kind_named(name: str | None) -> type[Data]:
    """The data type that --kind names; with no name, any."""
    kinds = _kinds()
    if name is not None and name not in kinds:
        raise unknown("kind of data", name, kinds)
    return Data if name is None else kinds[name]


def convert(*inputs: Any, **arguments: Any) -> Result:
    """Data as a result, to `render` or `save`. The keywords select and read, as for `fit`."""
    wanted = attrs.evolve(CONVERT.inputs[0], kinds=kind_named(arguments.get("kind")))
    return run("convert", attrs.evolve(CONVERT, inputs=[wanted]), *inputs, **arguments)
