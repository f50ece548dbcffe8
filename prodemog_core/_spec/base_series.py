"""The base that other series are related to: its option, its input, and finding it."""

import shlex
from typing import Any

from .._base.errors import ProdemogError
from .._base.options import Selection, option
from .._data.base import Data, Kind
from .declarations import Input

_FORM = "a year, or labels such as country=Italy,year=1930"


def base_option(help: str = f"The base: {_FORM}.") -> Any:
    """The field `base: Selection | None` of a method's options, with this `help`.

    >>> @attrs.frozen
    ... class Options:
    ...     base: prodemog.Selection | None = base_option()
    """
    return option(None, help=help, metavar="YEAR|LABELS")


def base_input(kind: type[Data]) -> Input:
    """The input `base_file`, from which a base of this `kind` may be taken instead.

    >>> base_input(prodemog.LifeTable).flag
    '--base-file'
    """
    words = "Take the base from this input."
    return Input("base_file", kind, words, required=False, flag_only=True)


def pick_base(data: Kind, base: Selection | None, base_file: Kind | None = None) -> Kind:
    """The one series that `base` names, in `base_file` or in the `data` before any selection.

    >>> pick_base(prodemog.read("sample:italy-1930-1965"), {"year": "1940"}).name(0)
    'Italy 1940'
    """
    pool = data.whole if base_file is None else base_file
    if not base and base_file is None:
        raise ProdemogError(f"Name the base series with --base ({_FORM}), or give --base-file.")
    found = pool.select(**(base or {}))
    # With --country Italy, --base 1930 means Italy's 1930.
    for name in data.labels.columns:
        shared, column = set(data.labels[name].tolist()), found.label_name(name)
        if len(found) > 1 and len(shared) == 1 and column and column != found.label_name("year"):
            alike = found.labels[column] == shared.pop()
            found = found.take(alike) if alike.any() else found
    if len(found) > 1:
        example = ",".join(f"{k}={v}" for k, v in found.labels.take([0]).rows()[0].items())
        names = ", ".join(map(found.name, range(min(len(found), 3)))) + " ..." * (len(found) > 3)
        fault = f"The base must be one series, but {len(found)} in {pool.source} match ({names})"
        raise ProdemogError(f"{fault}. Narrow it: --base {shlex.quote(example)}.")
    if problem := found.problems()[0]:
        raise ProdemogError(f"In the base, {found.name(0)}, {problem}.")
    return found.select()  # A life table then ends at its own open age.
