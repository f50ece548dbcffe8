"""Passing a result on: where its tables can go, and the form that then opens."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import attrs

from prodemog_core import Data, Input

from ._bench import Bench
from ._draft import Draft, blank, most_files, opening
from ._menus import Entry, Group, groups, in_tasks
from ._sources import Given, Output

_TWO_SEXES = {"female", "male"}


@attrs.frozen
class Target:
    """A line of the menus that takes some data, and the input that they go to."""

    group: Group
    input: Input


def input_for(entry: Entry, data: Data | None) -> Input | None:
    """The input of a method that takes these data, if one does."""
    # An input named by its flag alone, such as a base, is chosen in the form itself.
    inputs = sorted(entry.method.inputs, key=lambda each: each.flag_only)
    return next((each for each in inputs if isinstance(data, each.kinds)), None)


def takers(data: Data) -> Iterator[Target]:
    """The lines of the menus that take these data."""
    for group in groups():
        if taker := input_for(group.first, data):
            yield Target(group, taker)


def by_task(targets: Iterable[Target]) -> dict[str, list[Group]]:
    """The targets' lines under their tasks. Those for which the data are only an aside go."""
    main = (each.group for each in targets if not each.input.flag_only)
    return in_tasks(list(dict.fromkeys(main)))


def targets(outputs: Mapping[str, Output]) -> dict[str, list[Target]]:
    """For each table that is also data, the lines of the menus that take it."""
    found = {table: list(takers(output.data)) for table, output in outputs.items()}
    return {table: each for table, each in found.items() if each}


def opening_with(entry: Entry, given: Mapping[Input, Sequence[Given]], bench: Bench) -> Draft:
    """A method's form with the user's files, and with nothing of the example.

    Where the example holds two sexes and a passed-on table one, the other gets a place beside it,
    and the latest result of that sex is put there.
    """
    draft, example = blank(entry), opening(entry)
    for wanted, files in given.items():
        most = most_files(entry.method, wanted)
        draft.files[wanted.name] = [file.reference for file in files[:most]]
        if [file.origin for file in files] != ["result"] or most == 1:
            continue
        examples = filter(None, map(bench.find, example.files[wanted.name]))
        usual = {sex for each in examples for sex in _sexes(each, wanted)}
        own = _sexes(files[0], wanted)
        if usual >= _TWO_SEXES > own and own:
            outputs = bench.outputs(files[0].kinds)
            others = [each for each in outputs if _sexes_in(each.data) == _TWO_SEXES - own]
            draft.files[wanted.name].append(others[0].reference if others else "")
    return draft


def _sexes(file: Given, wanted: Input) -> set[str]:
    return _sexes_in(file.read(wanted.kinds, {}).data)


def _sexes_in(data: Data) -> set[str]:
    column = data.label("sex")
    return set() if column is None else set(column.tolist())
