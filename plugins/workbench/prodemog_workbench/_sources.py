"""What an input can be given: a sample, an uploaded file, pasted cells or a passed-on table.

Each is a name and its bytes. A request holds a reference to one, and never a path.
"""

import contextlib
import functools
import hashlib
import re
import textwrap
import time
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Data, ProdemogError, Table

from ._warnings import collected_warnings

Kinds = tuple[type[Data], ...]

_UNSAFE_IN_NAMES = re.compile(r'[\x00-\x1f\x7f-\x9f:*?"<>|]')
_LONGEST_NAME = 120


@attrs.frozen(eq=False)
class Read:
    """A file with its data, and with what its reader warned of."""

    file: "Given"
    data: Data
    warnings: Sequence[str]


@attrs.frozen(eq=False)
class Given:
    """A file under the name that the command line will use for it.

    `kinds` says where to offer it. `direct` holds data that no file can carry unchanged.
    """

    reference: str
    origin: Literal["sample", "upload", "paste", "result"]
    name: str
    label: str
    content: bytes
    kinds: Kinds = ()
    about: str = ""
    direct: Data | None = None
    _last_read: dict[str, tuple[Data, list[str]]] = attrs.field(init=False, factory=dict)

    @property
    def source(self) -> prodemog.Source | Data:
        """What the core is handed. A name alone it would open as a path."""
        return prodemog.Source(self.name, self.content) if self.direct is None else self.direct

    def read(self, kinds: Kinds, reading: Mapping[str, Any]) -> Read:
        """The data, as the command line would read them from a file of this name."""
        key = repr((kinds, reading))
        if (found := self._last_read.get(key)) is None:
            with collected_warnings() as warnings:
                found = prodemog.read(self.source, kinds, **reading), warnings
            self._last_read.clear()
            self._last_read[key] = found
        return Read(self, *found)

    def kind_as(self, kinds: Kinds, reading: Mapping[str, Any] | None = None) -> type[Data] | None:
        """What it is read as where these kinds are wanted; None if it cannot be read."""
        try:
            return type(self.read(kinds, reading or {}).data)
        # One plugin's faulty sample or reader must not cost every form.
        except Exception:
            return None

    def suits(self, kinds: Kinds) -> bool:
        """Whether to offer it to an input that takes these kinds."""
        return any(issubclass(kind, kinds) for kind in self.kinds)


def read_together(files: Sequence[Given], kinds: Kinds, reading: Mapping[str, Any]) -> list[Read]:
    """Files that are data only together, as deaths and exposures are; nothing if they are not."""
    with contextlib.suppress(ProdemogError), collected_warnings() as warnings:
        data = prodemog.read([file.source for file in files], kinds, **reading)
        return [Read(file, data, warnings if file is files[0] else ()) for file in files]
    return []


@functools.cache
def samples() -> dict[str, Given]:
    """The installed samples, by reference."""
    found = {}
    for name, sample in sorted(prodemog.installed(prodemog.Sample).items()):
        reference = f"sample:{name}"
        try:
            content = sample.path.read_bytes()
        except OSError:
            continue
        found[reference] = Given(
            reference, "sample", reference, name, content, about=sample.summary
        )
    return found


def samples_of(kinds: Kinds) -> list[Given]:
    """The samples that hold one of these kinds."""
    return [sample for sample in samples().values() if _holds(sample, kinds)]  # type: ignore[arg-type]


@functools.cache
def _holds(sample: Given, kinds: Kinds) -> bool:
    # Told what is wanted, a reader may make it of any column; so first let the file speak.
    kind = _own_kind(sample) or sample.kind_as(kinds)
    return kind is not None and issubclass(kind, kinds)


@functools.cache
def _own_kind(sample: Given) -> type[Data] | None:
    return sample.kind_as(())


def plain_name(name: str) -> str:
    """A name that can be saved anywhere, and that a command takes for a file in its folder."""
    base = _UNSAFE_IN_NAMES.sub("_", re.split(r"[/\\]", name)[-1])
    return base[-_LONGEST_NAME:].lstrip("-.~ ").rstrip(". ") or "data"


def uploaded(name: str, content: bytes) -> Given:
    """A file from the user's computer."""
    name = plain_name(name)
    label = f"{name} ({time.strftime('%H:%M')})"
    return Given(_reference(name, content), "upload", name, label, content)


def pasted(text: str) -> Given:
    """Cells from a spreadsheet, as a text file."""
    content = (text.replace("\r\n", "\n").rstrip("\n") + "\n").encode()
    label = textwrap.shorten(text[:200].strip().partition("\n")[0], 30, placeholder=" …")
    return Given(_reference("", content), "paste", "pasted.txt", label, content)


def _reference(name: str, content: bytes) -> str:
    return "file:" + hashlib.sha256(name.encode() + b"/" + content).hexdigest()[:24]


@attrs.frozen(eq=False, slots=False)
class Output:
    """A result's table that another method can take."""

    reference: str
    number: int
    name: str
    data: Data

    @property
    def label(self) -> str:
        """The table as a form lists it."""
        return f"Result {self.number}: {self.name}"

    @functools.cached_property
    def file(self) -> Given:
        """The data as a CSV file, so that a command can repeat what is made of them."""
        name = plain_name(re.sub(r"[^\w.]+", "-", self.name) + ".csv")
        table = self.data.table()
        content = as_bytes(prodemog.render("csv", prodemog.Result(tables={"summary": table})))
        file = Given(self.reference, "result", name, self.label, content, (type(self.data),))
        with contextlib.suppress(ProdemogError):
            if _same_figures(table, file.read(file.kinds, {}).data.table()):
                return file
        return attrs.evolve(file, direct=self.data)


def _same_figures(written: Table, read: Table) -> bool:
    figures = [name for name in written.columns if written[name].dtype.kind in "if"]
    return len(written) == len(read) and all(
        name in read and np.allclose(written[name], read[name], 1e-9, 1e-9, equal_nan=True)
        for name in figures
        if name not in written.labels
    )


def as_bytes(content: str | bytes) -> bytes:
    """Rendered output as the command line writes it."""
    return content.encode() if isinstance(content, str) else content


def named_apart(files: Sequence[Given]) -> dict[str, Given]:
    """The files by reference, numbered where two could not be saved in one folder."""
    apart: dict[str, Given] = {}
    for file in {file.reference: file for file in files}.values():
        taken = {other.name.lower() for other in apart.values()}
        stem, dot, extension = file.name.partition(".")
        name, number = file.name, 1
        while name.lower() in taken:
            number += 1
            name = f"{stem}-{number}{dot}{extension}"
        apart[file.reference] = file if name == file.name else attrs.evolve(file, name=name)
    return apart
