"""The data behind the names in a scenario: what was given beside it, or what it opened itself."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from prodemog_core import Data, ProdemogError

from ._scenario import COUNTED, KEYS, KINDS, Scenario, mentions, names_in, reading_of
from ._schema import READING, ROGERS_CASTRO
from ._settings import Setting, Settings

# As on the command line, these pick the starting population and leave the other files whole.
_OF_THE_POPULATION = ("year", "sex")


def file_name(path: str) -> str:
    """A path's last part, by which a file given beside a scenario is known."""
    return re.split(r"[/\\]", path)[-1]


def _names(role: str, data: Data) -> list[str]:
    return [origin.name for origin in data.origins] or [f"<{role}>"]


def is_divided(data: Data) -> bool:
    """Whether these are counts from one file over the people of another."""
    counted = getattr(data, "exposures", None) is not None
    return counted and len(data.origins) == 2 and "file" not in data.labels


class Files:
    """Finds files, and opens none. `settings` are completed with the inputs that were `given`."""

    def __init__(
        self, settings: Settings, scenario: Scenario | None, given: Mapping[str, Data]
    ) -> None:
        self._scenario, self._given = scenario, given
        self._found: dict[tuple[str, ...], Data] = {}
        self._selected: set[str] = set()
        self.notes: list[str] = []
        self._cautions: list[str] = []
        self._mentioned = {name for _, names, _ in mentions(settings) for name in names}
        known = set(map(file_name, self._mentioned))
        for role, data in given.items():
            names = _names(role, data)
            if known.isdisjoint(map(file_name, names)):
                settings = self._with_input(settings, role, names)
            for origin in data.origins:
                settings = self._with_history(settings, origin)
        self.settings = settings

    def _with_input(self, settings: Settings, role: str, names: list[str]) -> Settings:
        if role not in KEYS:
            raise ProdemogError(f'No path names {names[0]}. Write one as "{names[0]}:COLUMN".')
        taken = settings.entries.get(KEYS[role])
        if taken and names_in(role, taken.value):
            raise taken.error(
                f"names {taken.value}, but {names[0]} is given beside the scenario. Give the file "
                "of that name, or take the key out"
            )
        flag = "--" + role.replace("_", "-")
        return settings.given(KEYS[role], names if len(names) > 1 else names[0], flag)

    def _with_history(self, settings: Settings, origin: Any) -> Settings:
        """Record how an input was read and selected, so that a saved scenario does the same."""
        alike = (n for n in self._mentioned if file_name(n) == file_name(origin.name))
        name = min(alike, default=origin.name)
        for option in reading_of(settings, name).keys() - origin.reading.keys():
            raise settings.entries["files", name, option].error(
                f"cannot apply to a file that is given beside the scenario. Give "
                f"--{option.replace('_', '-')} with it"
            )
        history = {key: value for key, value in origin.reading.items() if key in READING}
        if selection := {k: v for step in origin.selections for k, v in step.items()}:
            history["select"] = settings.value("files", name, "select", default={}) | selection
        for key, value in history.items():
            settings = settings.given(("files", name, key), value, f"The input {name}")
        return settings

    def data(self, role: str, setting: Setting) -> Data:
        """The data of the files that a setting names, selected as the scenario says."""
        names = names_in(role, setting.value)
        if (key := (role, *names)) not in self._found:
            found = self._as_given(role, names) or self._among_others(role, names, setting)
            found = found or self._opened(role, names, setting)
            self._found[key] = self._select(role, names, found)
        return self._found[key]

    def _candidates(self, role: str) -> list[tuple[list[str], Data]]:
        """The inputs that could serve in a role, its own first, with the names of their files."""
        return [
            ([file_name(name) for name in _names(own, data)], data)
            for own, data in sorted(self._given.items(), key=lambda each: each[0] != role)
            if isinstance(data, KINDS[role] + (COUNTED[role].kinds if role in COUNTED else ()))
        ]

    def _as_given(self, role: str, names: list[str]) -> Data | None:
        wanted = sorted(map(file_name, names))
        found = next((data for own, data in self._candidates(role) if sorted(own) == wanted), None)
        namesakes = sorted(name for name in self._mentioned if file_name(name) == wanted[0])
        if found is not None and len(namesakes) > len(names):
            raise ProdemogError(
                f"{found.source} could stand for {' or '.join(namesakes)}. Give those files "
                "names of their own."
            )
        return found

    def _among_others(self, role: str, names: list[str], setting: Setting) -> Data | None:
        """A file that came as one input with others: with its exposures, or with more series."""
        name = file_name(names[0])
        for own, data in self._candidates(role) if len(names) == 1 else ():
            if own[0] == name and is_divided(data):
                return data
            if name in own:
                files = data.labels["file"].tolist() if "file" in data.labels else []
                mask = np.array([file_name(each) == name for each in files])
                if own.count(name) > 1 or not mask.any():
                    raise setting.error(f"names {name} alone, but {data.source} are given as one")
                return data.take(mask)
        return None

    def _opened(self, role: str, names: list[str], setting: Setting) -> Data:
        name = " and ".join(names)
        if self._scenario is not None and (role, *names) in self._scenario.named:
            opened = self._scenario.named[role, *names]
            self.notes += [f"{name}: {note}" for note in opened.notes]
            cautions = (getattr(note, "warning", "") for note in opened.notes)
            self._cautions += [f"{name}: {caution}" for caution in cautions if caution]
            return opened
        if role == "paths" and setting.where.startswith("--"):
            raise setting.error(f"names '{name}'. Give that file too, as --paths {name}")
        if self._scenario is not None and self._scenario.on_disk:
            curve = f'. The built-in curve is "{ROGERS_CASTRO}"' * (role == "migration_pattern")
            raise setting.error(
                f"names '{name}', but there is no such file beside the scenario{curve}"
            )
        raise setting.error(
            f"names '{name}', but no {KINDS[role][0].kind} of that name are among the inputs. "
            "Give that file too: only a scenario on disk can open files itself"
        )

    def _select(self, role: str, names: list[str], data: Data) -> Data:
        for label, value in self.settings.value("select", default={}).items():
            applies = role == "population" or label not in _OF_THE_POPULATION
            if applies and data.label(label) is not None:
                self._selected.add(label)
                data = _selected(data, label, value, self.settings.entries["select",])
        if own := self.settings.entries.get(("files", names[0], "select")):
            for label, value in own.value.items():
                data = _selected(data, label, value, own)
        return data

    def warnings(self) -> list[str]:
        """Once all files are found: refuse a selection that took no effect, and warn of samples."""
        for label in self.settings.value("select", default={}).keys() - self._selected:
            raise self.settings.entries["select",].error(f"has {label}, which no file has")
        named = self._scenario.named if self._scenario else {}
        opened = {name for _, *names in named for name in names}
        samples = sorted(name for name in opened if name.startswith("sample:"))
        if not samples or (len(samples) == len(opened) and not self._given):
            return self._cautions
        mixed = f"This result mixes your data with {' and '.join(samples)}, only an example."
        return [*self._cautions, mixed]


def _selected(data: Data, label: str, value: Any, setting: Setting) -> Data:
    try:
        return data.select(**{label: value})
    except ProdemogError as error:
        raise setting.error(f"selects nothing. {error.args[0].rstrip('.')}") from None
