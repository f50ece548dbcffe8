"""convert: what was read, as a result that any format can write."""

from typing import Any

import attrs
import numpy as np

from .._base.options import option
from .._data.base import Data
from .._spec.declarations import Example, Input, Method
from .._spec.result import Result
from .read import kind_named, kinds_by_name
from .run import run


@attrs.frozen
class _Options:
    kind: str | None = option(None, help="What to take: fertility, life-table ...", metavar="NAME")


def _as_read(data: Data, options: _Options) -> Result:
    summary = data.labels.beside(values=np.isfinite(data.values).sum(1), remark=data.problems())
    return Result(
        title=f"{data.kind.capitalize()} in {data.source}",
        tables={"summary": summary, "data": data.table},
        data={"data": data},
        main="data",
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
