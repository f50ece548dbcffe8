"""Checking a draft field by field, so that each message can stand beside its field."""

import contextlib
import re
from collections.abc import Iterator
from typing import Any

import prodemog_core as prodemog
from prodemog_core import Data, Input, ProdemogError

from ._bench import Bench
from ._call import Call
from ._draft import Draft, all_options, option_groups, several_choices
from ._runs import explained
from ._sources import Given, Read, named_apart, read_together

WHOLE_FORM = "form"


class Checked:
    """A draft with its files read, its values parsed, and a message for each faulty field.

    Fields are `option-NAME` and `input-NAME-POSITION`. While the form is still being filled in,
    what is missing is no fault, and a selection that the data do not hold is let go.
    """

    def __init__(self, draft: Draft, bench: Bench, complete: bool) -> None:
        self.draft, self.method = draft.copy(), draft.entry.method
        self.errors: dict[str, str] = {}
        self.values: dict[str, Any] = {}
        self.inputs: dict[str, list[Read]] = {}
        self.labels: dict[str, list[str]] = {}
        self.label_names: dict[str, str] = {}
        self._complete = complete
        references = (reference for each in draft.files.values() for reference in each)
        self.files = named_apart(list(filter(None, map(bench.find, references))))
        self._parse_options()
        for each in self.method.inputs:
            self._read(each)
        self._select()

    def call(self) -> Call:
        """The call that a draft without errors stands for."""
        files = {name: [part.file for part in parts] for name, parts in self.inputs.items()}
        return Call(self.draft.entry, files, self.values)

    def blame(self, message: str, otherwise: str = "") -> None:
        """Put a message beside the first field whose flag it names, or else beside its file."""
        fields = {each.flag: f"input-{each.name}-0" for each in self.method.inputs}
        for option in all_options(self.method):
            if not any(self.draft.files.get(option.name, ())):
                fields[option.flag] = f"option-{option.name}"
        named = [fields[flag] for flag in re.findall(r"--\w[\w-]*", message) if flag in fields]
        holders = [
            f"input-{name}-{position}"
            for name, references in self.draft.files.items()
            for position, reference in enumerate(references)
            if reference in self.files and self.files[reference].name in message
        ]
        field = next(filter(None, [*named, otherwise, *holders]), WHOLE_FORM)
        self.errors.setdefault(field, message)

    def _parse_options(self) -> None:
        for option in all_options(self.method):
            field, text = f"option-{option.name}", self.draft.typed.get(option.name, "")
            try:
                if text or option.type is bool:
                    value = option.parse(text or False)
                    if option.required or value != option.default:
                        self._keep(option, value)
                # With every box unticked, a default would come back unseen.
                elif self._complete and (option.required or _has_ticks(option)):
                    raise ProdemogError(f"{option.flag} {option.form} is required.")
            except ProdemogError as error:
                self.errors[field] = str(error)

    def _keep(self, option: prodemog.Option, value: Any) -> None:
        if option.name in self.draft.files:
            # Under an input's name, all but a number or a choice would be opened as a path.
            try:
                float(0 if value in option.choices else value)
            except (TypeError, ValueError):
                raise ProdemogError(f"{option.flag} takes a number here, not '{value}'.") from None
            if any(self.draft.files[option.name]):
                raise ProdemogError(f"Give {option.flag} as a value or as a file, not as both.")
        self.values[option.name] = value

    def _read(self, wanted: Input) -> None:
        names = [option.name for option in option_groups(self.method)["read"]]
        reading = {name: self.values[name] for name in names if name in self.values}
        references = self.draft.files[wanted.name]
        if wanted.required and self._complete and not any(references):
            kind = wanted.kinds[0].kind
            self.errors[f"input-{wanted.name}-0"] = f"Choose, upload or paste {kind}."
        files = [self.files[reference] for reference in references if reference in self.files]
        is_apart = len(files) < 2 or all(file.kind_as(wanted.kinds, reading) for file in files)
        if not is_apart and (parts := read_together(files, wanted.kinds, reading)):
            self.inputs[wanted.name] = parts
            return
        for position, reference in enumerate(references):
            field = f"input-{wanted.name}-{position}"
            if reference in self.files:
                try:
                    part = self._part(self.files[reference], wanted, reading)
                    self.inputs.setdefault(wanted.name, []).append(part)
                except Exception as error:
                    self.blame(explained(error), otherwise=field)
            elif reference:
                self.errors[field] = "What was chosen here is not in memory. Choose it again."

    def _part(self, file: Given, wanted: Input, reading: dict[str, Any]) -> Read:
        """The whole file; or what `where` selects, if the rest stands in its way."""
        if "where" in self.values and not (wanted.flag_only or file.kind_as(wanted.kinds, reading)):
            reading = reading | {"where": self.values["where"]}
        return file.read(wanted.kinds, reading)

    def _selectable(self) -> Iterator[tuple[Input, Data]]:
        for each in self.method.inputs:
            # What several files make together counts once.
            parts = list(dict.fromkeys(part.data for part in self.inputs.get(each.name, ())))
            if parts and not each.flag_only:
                # Files that cannot be joined are refused by the run, in its own words.
                with contextlib.suppress(ProdemogError):
                    yield each, type(parts[0]).join(parts)

    def _select(self) -> None:
        """List each label's values. Each selection narrows the lists that follow it."""
        inputs = dict(self._selectable())
        for data in inputs.values():
            codes = data.aliases.get(data.label_name("country") or "", {})
            self.label_names |= {
                str(code): f"{names[0]} ({code})"
                for code, names in codes.items()
                if names and not names[0].isdigit() and names[0] != code
            }
        # `where` is left to the run: a reader may give some series only when they are asked for.
        for name in (o.name for o in option_groups(self.method)["select"] if o.name != "where"):
            columns = (data.label(name) for e, data in inputs.items() if name not in e.ignores)
            cells = [cell for c in columns if c is not None for cell in c.tolist()]
            self.labels[name] = [str(c) for c in dict.fromkeys(cells) if c not in (None, "")]
            # Until a file can be read, nothing is known of its labels.
            if name not in self.values or (self.errors and not inputs):
                continue
            try:
                inputs = _narrowed(inputs, name, self.values[name])
            except ProdemogError as error:
                if self._complete:
                    self.errors[f"option-{name}"] = str(error)
                else:
                    self.draft.typed[name] = ""
                    del self.values[name]


def _has_ticks(option: prodemog.Option) -> bool:
    return bool(several_choices(option) and option.default)


def _narrowed(inputs: dict[Input, Data], role: str, value: str) -> dict[Input, Data]:
    labelled = [
        each
        for each, data in inputs.items()
        if role not in each.ignores and data.label(role) is not None
    ]
    if not labelled:
        raise ProdemogError(f"These data have no {role} to select.")
    return inputs | {each: inputs[each].select(**{role: value}) for each in labelled}
