"""What stands in a method's form, right or wrong, and what stands there at first."""

import re
import typing
from typing import Any

import attrs

import prodemog_core as prodemog
from prodemog_core import Input, Method, Option

from ._menus import Entry
from ._sources import samples, samples_of

MOST_FILES_AN_INPUT = 12
FROM_THE_START = "0000"
# The core and plugins open such a value on this computer, so no request may set it.
_NAMES_A_PATH = re.compile(r"\b(FILE|FILENAME|PATH|DIR|DIRECTORY|FOLDER)S?\b", re.IGNORECASE)


@attrs.frozen(eq=False)
class Draft:
    """For each input the references to its files, "" for none; for each option its text."""

    entry: Entry
    files: dict[str, list[str]]
    typed: dict[str, str]

    def copy(self) -> "Draft":
        """A draft that can be changed without changing this one."""
        files = {name: list(references) for name, references in self.files.items()}
        return Draft(self.entry, files, dict(self.typed))


def has_own_data(files: dict[str, list[str]]) -> bool:
    """Whether any input has something other than a sample."""
    return any(r and r not in samples() for references in files.values() for r in references)


def option_groups(method: Method) -> dict[str, list[Option]]:
    """The options that a form offers: the method's "own", and those to "select" and to "read"."""
    groups = {"own": method.declared_options, **prodemog.shared_options(method)}
    return {
        group: [option for option in options if not _names_a_path(option)]
        for group, options in groups.items()
    }


def all_options(method: Method) -> list[Option]:
    """The options of every group."""
    return [option for options in option_groups(method).values() for option in options]


def _names_a_path(option: Option) -> bool:
    takes_text = option.type not in (int, float, bool) and not option.choices
    return takes_text and bool(_NAMES_A_PATH.search(option.form))


def most_files(method: Method, wanted: Input) -> int:
    """How many files an input can join. One that shares its flag with an option takes one."""
    shares = any(option.name == wanted.name for option in method.declared_options)
    return 1 if shares else MOST_FILES_AN_INPUT


def text_of(option: Option, value: Any) -> str:
    """A value as it stands in its field."""
    if option.type is bool:
        return "on" if value is not None and option.parse(value) else ""
    if isinstance(value, list | tuple) and option.type is str:
        return ",".join(map(str, value))
    return "" if value in (None, (), {}) else option.text(value)


def several_choices(option: Option) -> tuple[str, ...]:
    """The values of an option that takes any number of a few; nothing for other options."""
    inner = typing.get_args(option.type)
    return attrs.evolve(option, type=inner[0]).choices if ... in inner else ()


def untouched(option: Option) -> str:
    """What a field holds before anyone sets it. A text field shows its default as a hint."""
    is_typed = option.type is not bool and not option.choices and not several_choices(option)
    return "" if is_typed else text_of(option, option.default)


def blank(entry: Entry) -> Draft:
    """The form with no files, and with no option set."""
    typed = {option.name: untouched(option) for option in all_options(entry.method)}
    return Draft(entry, {each.name: [""] for each in entry.method.inputs}, typed)


def opening(entry: Entry) -> Draft:
    """The form filled in from the method's example."""
    method, example = entry.method, entry.method.example
    options = {option.name: option for option in all_options(method)}
    files: dict[str, list[str]] = {each.name: [] for each in method.inputs}
    typed = blank(entry).typed
    for name, value in example.arguments.items():
        items = value if isinstance(value, list | tuple) else [value]
        if name in files and (named := [i for i in map(str, items) if i in samples()]):
            files[name] = named
        elif name in options:
            typed[name] = text_of(options[name], value)
    free = [each for each in method.inputs if not each.flag_only]
    free = [each for each in free if not files[each.name]] or free
    for sample in filter(None, map(samples().get, example.inputs)):
        takers = [each for each in free if sample in samples_of(each.kinds)]
        for taker in (takers or free)[:1]:
            files[taker.name].append(sample.reference)
    for each in method.inputs:
        stand_in = [sample.reference for sample in samples_of(each.kinds)[:1] if each.required]
        files[each.name] = files[each.name] or stand_in or [""]
    return Draft(entry, files, typed)
