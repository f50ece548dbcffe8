"""Handing a method its inputs: each file to the input that takes it, selected and screened."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from .._base.errors import ProdemogError
from .._base.options import Selection, option
from .._data.base import Data
from .._spec.declarations import Input, Method
from .._spec.problems import Problems
from .read import read


@attrs.frozen
class SelectOptions:
    """Which series to take. With no selection, all are taken."""

    country: str | None = option(None, help="One country, or several: ITA,FRA.", metavar="NAME")
    year: str | None = option(None, help="A year, or a span: 1930-1939.", metavar="YEAR")
    sex: str | None = option(None, help="female, male or both.", metavar="SEX")
    where: Selection | None = option(None, help="Any other label.", metavar="COLUMN=VALUE")


def gather(
    method: Method, unnamed: Sequence[Any], named: Mapping[str, Any], reading: Mapping[str, Any]
) -> dict[str, Data]:
    """Read every source, and join those that go to the same input."""
    parts: dict[str, list[Data]] = {}
    for each in method.inputs:
        if (given := named.get(each.name)) is not None:
            several = isinstance(given, list | tuple) and not _is_rows(given)
            parts[each.name] = [
                read(s, each.kinds, **reading) for s in (given if several else [given])
            ]
    free = [each for each in method.inputs if not each.flag_only]
    free = [each for each in free if each.name not in parts] or free
    if unnamed and not free:
        raise ProdemogError(f"{method.name} takes no input file; its options say everything.")
    for source in unnamed:
        data = read(source, [kind for each in free for kind in each.kinds], **reading)
        taker = next(each for each in free if isinstance(data, each.kinds))
        parts.setdefault(taker.name, []).append(data)
    for each in method.inputs:
        if each.required and each.name not in parts:
            raise ProdemogError(_absence(method, each))
    return {name: type(group[0]).join(group) for name, group in parts.items()}


def _is_rows(given: Sequence[Any]) -> bool:
    return bool(given) and isinstance(given[0], dict | list | tuple | float | int)


def _absence(method: Method, wanted: Input) -> str:
    how = f"{wanted.flag} FILE" if wanted.flag_only or len(method.inputs) > 1 else "a file"
    sample = f", or try {' '.join(method.example.inputs)}" if method.example.inputs else ""
    return f"This needs {wanted.kinds[0].kind}. Give {how}{sample}."


def select(
    method: Method, inputs: dict[str, Data], wanted: Sequence[tuple[str, Any]]
) -> dict[str, Data]:
    """Apply each selection to every input that has its label."""
    chosen = dict(inputs)
    for role, value in wanted:
        open_to_it = [
            each.name
            for each in method.inputs
            if each.name in inputs and not each.flag_only and role not in each.ignores
        ]
        if not open_to_it:
            raise ProdemogError(f"There is no input in which to select {role} {value}.")
        labelled = [name for name in open_to_it if inputs[name].label(role) is not None]
        # Where no input has the label, the first one says so.
        for name in labelled or open_to_it[:1]:
            chosen[name] = chosen[name].select(**{role: value})
    return chosen


def screen(method: Method, inputs: dict[str, Data]) -> tuple[dict[str, Data], Problems | None]:
    """Set aside the first input's incomplete series.

    An incomplete series in another input is refused, since others depend on it.
    """
    usable, aside = dict(inputs), None
    for position, each in enumerate(method.inputs):
        if each.flag_only or each.name not in inputs:
            continue
        data = inputs[each.name]
        problems = data._faults if each.takes_missing else data.problems()
        faulty = np.flatnonzero(problems.astype(bool))
        if len(faulty) == len(data) or (len(faulty) and position):
            raise ProdemogError(f"{data.source}: in {data.name(faulty[0])}, {problems[faulty[0]]}.")
        if len(faulty):
            usable[each.name] = data.take(~problems.astype(bool))
            aside = Problems(data.labels, problems)
    return usable, aside
