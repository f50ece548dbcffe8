"""A scenario file as data, and the one place where the files that it names are opened."""

import contextlib
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import attrs

import prodemog_core as prodemog
from prodemog_core import Data, Meaning, ProdemogError, ReadOptions, Source, Table
from prodemog_projection import PATTERN

from ._counts import COUNTS
from ._schema import READING, ROGERS_CASTRO
from ._settings import MOST_BYTES, Key, Setting, Settings, dotted, parse, toml

_OPENING = re.compile(
    rb"^[ \t]*(\[(fertility|mortality|migration)\]|(start|ahead|population)[ \t]*=[ \t]*[\"'\d\[])",
    re.MULTILINE,
)
SETTINGS_COLUMNS = {
    "key": Meaning("Key of the scenario", "", "key"),
    "setting": Meaning("Its value, as TOML writes it"),
}


class Paths(prodemog.Tabulation):
    """Columns of yearly values, which a scenario names as "FILE:COLUMN"."""

    kind = "assumptions by year"
    by = "year"
    others = "An assumed value"
    signed_others = True


# The kinds of data that each of the method's inputs takes, and the key that names its file.
KINDS: dict[str, tuple[type[Data], ...]] = {
    "population": (prodemog.Population,),
    "fertility": (prodemog.Fertility,),
    "mortality": (prodemog.SurvivalRatios, prodemog.LifeTable),
    "migration": (prodemog.Migration,),
    "migration_pattern": PATTERN,
    "paths": (Paths,),
}
# Counts without their exposure stand in for rates.
COUNTED = {"fertility": COUNTS[0], "mortality": COUNTS[1]}
KEYS = {
    "population": ("population",),
    "fertility": ("fertility", "base"),
    "mortality": ("mortality", "base"),
    "migration": ("migration", "base"),
    "migration_pattern": ("migration", "pattern"),
}
_PATH_KEYS = ("tfr", "mean_age", "e0_female", "e0_male", "net", "sex_ratio")
_WHOLE = {"per_series": False}


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Scenario(Data):
    """A scenario's `settings`. `named` has the files that could be opened, by input and names."""

    kind = "scenario settings"

    settings: Settings = attrs.field(metadata=_WHOLE)
    named: Mapping[tuple[str, ...], Data] = attrs.field(metadata=_WHOLE)
    on_disk: bool = attrs.field(metadata=_WHOLE)

    @property
    def named_files(self) -> list[tuple[str, Data]]:
        """For the provenance: each name as the scenario writes it, with its data."""
        return [(" and ".join(names), data) for (_, *names), data in self.named.items()]

    def table(self) -> Table:
        """The keys and their values."""
        return settings_table(self.settings)

    def _meanings(self) -> dict[str, Meaning]:
        return SETTINGS_COLUMNS

    def select(self, **wanted: Any) -> Self:
        """The scenario with these selections added to its own, for the files that it names."""
        step = {
            role: [*map(str, value)] if isinstance(value, list | tuple | range) else str(value)
            for role, value in wanted.items()
            if value is not None
        }
        merged = self.settings.value("select", default={}) | step
        return self._alike(
            settings=self.settings.given(("select",), merged, "The selection"),
            origins=tuple(attrs.evolve(o, selections=(*o.selections, step)) for o in self.origins),
        )

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """The one scenario: two cannot be joined."""
        if len(parts) > 1:
            raise ProdemogError(
                f"{parts[0].source} and {parts[1].source} are both scenarios. Give one at a time."
            )
        return parts[0]


def settings_table(settings: Settings) -> Table:
    """A row for each key. A variant or region is a row too if it has no keys."""
    parents = {key[:n] for key in settings.entries for n in range(len(key))}
    rows = {
        dotted(key): toml({} if each.value is None else each.value)
        for key, each in settings.entries.items()
        if key not in parents
    }
    return Table({"key": list(rows), "setting": list(rows.values())}, ["key"])


def role_of(key: Key) -> str | None:
    """The input that takes the files which a key may name."""
    if key[0] == "files":
        return None
    endings = (role for role, own in KEYS.items() if key[-len(own) :] == own)
    return next(endings, "paths" if key[-1] in _PATH_KEYS else None)


def names_in(role: str | None, value: Any) -> list[str]:
    """The files that a value names, where its key has this role."""
    if role == "paths":
        texts = value.values() if isinstance(value, dict) else [value]
        return [text.rpartition(":")[0] for text in texts if isinstance(text, str)]
    if role is None or value is None or (role, value) == ("migration_pattern", ROGERS_CASTRO):
        return []
    return [value] if isinstance(value, str) else list(value)


def mentions(settings: Settings) -> Iterator[tuple[str, list[str], Setting]]:
    """The files that are read together: their role, their names, and the setting that has them."""
    for key, setting in settings.entries.items():
        if (role := role_of(key)) and (names := names_in(role, setting.value)):
            for together in [[name] for name in names] if role == "paths" else [names]:
                yield role, together, setting


def reading_of(settings: Settings, *names: str) -> dict[str, Any]:
    """The reading options that the settings give these files."""
    keys = (("files", name, option) for name in names for option in READING)
    return {key[-1]: settings.value(*key) for key in keys if key in settings.entries}


def _location(name: str, folder: Path | None) -> str | None:
    """What to open for a name. Only a scenario that is on disk may name what is on disk."""
    if name.startswith("sample:"):
        return name
    if folder is None or not os.path.isfile(path := str(folder / name)):
        return None
    return os.path.join(os.curdir, path) if path == "-" else path


def _opened(role: str, locations: list[str], reading: Mapping[str, Any]) -> Data:
    try:
        return prodemog.read(locations, KINDS[role], **reading)
    except ProdemogError:
        with contextlib.suppress(ProdemogError):
            counts = role in COUNTED and prodemog.read(locations, COUNTED[role].kinds, **reading)
            if isinstance(counts, prodemog.Tabulation) and "exposure" not in counts.columns:
                return counts
        raise


def _read(source: Source, options: ReadOptions, kinds: tuple[type[Data], ...]) -> Scenario:
    if len(source.content) > MOST_BYTES:
        raise ProdemogError(f"{source.name} is over 1 MiB. Put long paths in a file of their own.")
    settings = parse(source.text, source.name)
    named: dict[tuple[str, ...], Data] = {}
    folder = None if source.path is None else source.path.parent
    files = list(mentions(settings))
    for name in set(settings.names("files")).difference(*(names for _, names, _ in files)):
        raise settings.entries["files", name].error("is no file that the scenario names")
    for role, names, setting in files:
        locations = [found for name in names if (found := _location(name, folder))]
        if (role, *names) in named or len(locations) < len(names):
            continue
        for option in READING:
            if (value := getattr(options, option)) is not None:
                settings = settings.given(("files", names[0], option), value, f"--{option}")
        try:
            named[role, *names] = _opened(role, locations, reading_of(settings, *names))
        except ProdemogError as error:
            raise setting.error(f"cannot be read. {error.args[0].rstrip('.')}") from None
    return Scenario(values=[[0]], settings=settings, named=named, on_disk=folder is not None)


READER = prodemog.Reader(
    name="scenario",
    summary="A scenario for a projection, in TOML.",
    detect=lambda source: (
        source.name.lower().endswith(".toml") or bool(_OPENING.search(source.content[:4096]))
    ),
    read=_read,
    kinds=(Scenario,),
)
