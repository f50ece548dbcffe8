"""Passing a result on: where its tables can go, and the form that then opens."""

from collections.abc import Iterator, Mapping

import attrs

from prodemog_core import Data, Input

from ._bench import Bench
from ._draft import Draft, most_files, opening
from ._menus import Entry, menus
from ._sources import Given, Output

_TWO_SEXES = {"female", "male"}


@attrs.frozen
class Target:
    """A form that takes a table, and the input that it goes to."""

    title: str
    entry: Entry
    input: Input


def targets(outputs: Mapping[str, Output]) -> dict[str, list[Target]]:
    """For each table that is also data, the lines of the menus that take it."""
    found = {table: list(_takers(output.data)) for table, output in outputs.items()}
    return {table: takers for table, takers in found.items() if takers}


def _takers(data: Data) -> Iterator[Target]:
    for group in (group for menu in menus() for group in menu.groups):
        entry = group.entries[0]
        # An input named by its flag alone, such as a base, is chosen in the form itself.
        inputs = sorted(entry.method.inputs, key=lambda each: each.flag_only)
        if taker := next((each for each in inputs if isinstance(data, each.kinds)), None):
            yield Target(group.title, entry, taker)


def opening_with(entry: Entry, wanted: Input, file: Given, bench: Bench) -> Draft:
    """A method's opening form, with a table in place of the example's files.

    Where the example holds two sexes and the table one, the other gets a place beside it, and
    the latest result of that sex is put there.
    """
    draft = opening(entry)
    examples = filter(None, map(bench.find, draft.files[wanted.name]))
    usual = {sex for example in examples for sex in _sexes(example, wanted)}
    own = _sexes(file, wanted)
    draft.files[wanted.name] = [file.reference]
    if usual >= _TWO_SEXES > own and own and most_files(entry.method, wanted) > 1:
        others = [o for o in bench.outputs(file.kinds) if _sexes_in(o.data) == _TWO_SEXES - own]
        draft.files[wanted.name].append(others[0].reference if others else "")
    return draft


def _sexes(file: Given, wanted: Input) -> set[str]:
    return _sexes_in(file.read(wanted.kinds, {}).data)


def _sexes_in(data: Data) -> set[str]:
    column = data.label("sex")
    return set() if column is None else set(column.tolist())
