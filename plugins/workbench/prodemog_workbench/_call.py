"""A checked form, as one call that the workbench, a shell and Python all make alike."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import attrs

import prodemog_core as prodemog

from ._menus import Entry
from ._sources import Given


@attrs.frozen(eq=False)
class Call:
    """A method with each input's files, and with the values of its options."""

    entry: Entry
    inputs: Mapping[str, Sequence[Given]]
    arguments: Mapping[str, Any]

    @property
    def files(self) -> list[Given]:
        """The files that the command names, samples apart."""
        given = (file for files in self.inputs.values() for file in files)
        return list(dict.fromkeys(file for file in given if file.origin != "sample"))

    def run(self) -> prodemog.Result:
        """Compute. The files are read anew, since the method and the selection bear on how."""
        unnamed, named = self._arranged(lambda file: file.source)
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
        unnamed, named = self._arranged(lambda file: file.name)
        return prodemog.Example(*unnamed, **named)

    def _arranged(self, pick: Callable[[Given], Any]) -> tuple[list[Any], dict[str, Any]]:
        """A method's sole input goes unnamed, as the command line wants it; others by name."""
        given = {name: list(map(pick, files)) for name, files in self.inputs.items()}
        free = [each.name for each in self.entry.method.inputs if not each.flag_only]
        unnamed = given.pop(free[0], []) if len(free) == 1 else []
        named = {name: parts if len(parts) > 1 else parts[0] for name, parts in given.items()}
        return unnamed, named | dict(self.arguments)
