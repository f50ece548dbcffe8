"""A checked form, as one call that the workbench, a shell and Python all make alike."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import attrs

import prodemog_core as prodemog

from ._menus import Entry
from ._sources import Given, Read, data_of


@attrs.frozen(eq=False)
class Call:
    """A method with each input's files and their data, and with the values of its options."""

    entry: Entry
    inputs: Mapping[str, Sequence[Read]]
    arguments: Mapping[str, Any]

    @property
    def files(self) -> list[Given]:
        """The files that the command names, samples apart."""
        given = (part.file for parts in self.inputs.values() for part in parts)
        return list(dict.fromkeys(file for file in given if file.origin != "sample"))

    @property
    def warnings(self) -> list[str]:
        """What the readers of its files warned of."""
        return [words for parts in self.inputs.values() for p in parts for words in p.warnings]

    def run(self) -> prodemog.Result:
        """Compute. Inputs go in as data, since the core would open a text as a path."""
        unnamed, named = self._arranged(data_of)
        return prodemog.run(self.entry.verb, self.entry.method, *unnamed, **named)

    @property
    def command_line(self) -> str:
        """The shell command that gives the same result."""
        return prodemog.command_line(self.entry.verb, self.entry.method, self._example())

    @property
    def python(self) -> str:
        """The Python lines that give the same result."""
        example = self._example()
        given = [*map(repr, (self.entry.method.name, *example.inputs))]
        given += [f"{name}={value!r}" for name, value in example.arguments.items()]
        call = f"prodemog.{self.entry.verb}({', '.join(given)})"
        return f"import prodemog\n\nresult = {call}"

    def _example(self) -> prodemog.Example:
        unnamed, named = self._arranged(lambda parts: [part.file.name for part in parts])
        return prodemog.Example(*unnamed, **named)

    def _arranged(
        self, pick: Callable[[Sequence[Read]], list[Any]]
    ) -> tuple[list[Any], dict[str, Any]]:
        """A method's sole input goes unnamed, as the command line wants it; others by name."""
        given = {name: pick(parts) for name, parts in self.inputs.items()}
        free = [each.name for each in self.entry.method.inputs if not each.flag_only]
        unnamed = given.pop(free[0], []) if len(free) == 1 else []
        named = {name: parts if len(parts) > 1 else parts[0] for name, parts in given.items()}
        return unnamed, named | dict(self.arguments)
