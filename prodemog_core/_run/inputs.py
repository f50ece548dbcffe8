"""Handing a method its inputs: each file to the input that takes it, selected and screened."""

import contextlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._base.errors import ProdemogError
from .._base.labels import COLLECTIONS, columns_for
from .._data.base import Data
from .._data.matching import fault_in
from .._spec.declarations import Input, Method
from .._spec.problems import Problems
from .read import as_sources, read_all

Named = Mapping[str, Any]
Wanted = Sequence[tuple[str, Any]]


def _selects(taker: Input, role: str) -> bool:
    return not taker.flag_only and role not in taker.ignores


def _read(
    method: Method, unnamed: Sequence[Any], named: Named, reading: Named, wanted: Wanted
) -> dict[str, Data]:
    """Read every source, and join those that go to the same input."""
    if unnamed and all(each.flag_only for each in method.inputs):
        raise ProdemogError(f"{method.name} takes no input file; its options say everything.")
    pairs = any(each.both_sexes or "sex" in each.ignores for each in method.inputs)

    def read(sources: Sequence[Any], takers: list[Input]) -> tuple[list[Data], list[Data]]:
        applies = (pair for pair in wanted if all(_selects(each, pair[0]) for each in takers))
        where = {r: list(map(str, v)) if isinstance(v, COLLECTIONS) else str(v) for r, v in applies}
        kinds = [kind for each in takers for kind in each.kinds]
        try:
            return read_all(sources, kinds, {**reading, "where": where, "both_sexes": pairs})
        except ProdemogError as error:
            for kind, advice in (pair for each in takers for pair in each.advice.items()):
                with contextlib.suppress(ProdemogError):
                    read_all(sources, [kind], reading)
                    error.args = (f"{error.args[0]} {advice}",)
            raise

    parts = {
        each.name: read(as_sources(named[each.name]), [each])[0]
        for each in method.inputs
        if named.get(each.name) is not None
    }
    free = [each for each in method.inputs if not each.flag_only]
    free = [each for each in free if each.name not in parts] or free
    found, exposures = read([s for given in unnamed for s in as_sources(given)], free)
    for data in found:
        taker = next(each for each in free if isinstance(data, each.kinds))
        parts.setdefault(taker.name, []).append(data)
    for each in method.inputs:
        if each.required and each.name not in parts:
            # The people by whom deaths are divided may be the population too.
            parts[each.name] = [data for data in exposures if isinstance(data, each.kinds)][:1]
            if not parts[each.name]:
                raise ProdemogError(_absence(method, each))
    return {name: type(group[0]).join(group) for name, group in parts.items()}


def _absence(method: Method, wanted: Input) -> str:
    how = f"{wanted.flag} FILE" if wanted.flag_only or len(method.inputs) > 1 else "a file"
    tried = method.example.arguments.get(wanted.name) or " ".join(method.example.inputs)
    sample = f", or try {tried}" if tried else ""
    return f"This needs {wanted.kinds[0].kind}. Give {how}{sample}."


def gather(
    method: Method, unnamed: Sequence[Any], named: Named, reading: Named, wanted: Wanted
) -> dict[str, Data]:
    """Read the inputs, and apply each selection to every one that has its label."""
    chosen = _read(method, unnamed, named, reading, wanted)
    for role, value in wanted:
        open_to_it = [e.name for e in method.inputs if e.name in chosen and _selects(e, role)]
        if not open_to_it:
            raise ProdemogError(f"There is no input in which to select {role} {value}.")
        labelled = [n for n in open_to_it if columns_for(chosen[n].labels, role, chosen[n].aliases)]
        # Where no input has the label, the first one says so.
        for name in labelled or open_to_it[:1]:
            chosen[name] = chosen[name].select(**{role: value})
    return chosen


def screen(method: Method, inputs: dict[str, Data]) -> tuple[dict[str, Data], Problems | None]:
    """Set aside the first input's incomplete series. One in another input is refused."""
    usable, aside = dict(inputs), None
    for position, each in enumerate(method.inputs):
        if each.flag_only or each.name not in inputs:
            continue
        data = inputs[each.name]
        problems = data._faults if each.takes_missing else data.problems()
        faulty = np.flatnonzero(problems.astype(bool))
        if len(faulty) == len(data) or (len(faulty) and position):
            raise ProdemogError(f"{fault_in(data, faulty[0], problems[faulty[0]])}.")
        if len(faulty):
            usable[each.name] = data.take(~problems.astype(bool))
            aside = Problems(data.labels, problems)
    return usable, aside
