"""From a path, a sample's name or a Python object to data, through the installed readers."""

import hashlib
import os
import re
import warnings
from collections.abc import Sequence
from typing import Any, overload

import attrs

from .._base.errors import ProdemogError, ProdemogWarning, unknown
from .._base.options import build
from .._data.base import Data, Kind, Origin, vouched
from .._data.tabulation import Tabulation
from .._spec.declarations import Reader, Sample
from .._spec.source import ReadOptions, Source, assumed_code_page, file_source
from .registry import installed

IN_MEMORY = "<memory>"


def open_source(given: Any) -> Source:
    """The source for a path, "-", "sample:NAME", or a Python object."""
    if isinstance(given, Source):
        return given
    if isinstance(given, bytes):
        return Source(IN_MEMORY, given)
    if not isinstance(given, str | os.PathLike):
        return Source(IN_MEMORY, value=given)
    name = os.fspath(given)
    if not name.startswith("sample:"):
        return file_source(name)
    samples, wanted = installed(Sample), name.removeprefix("sample:")
    if wanted not in samples:
        raise unknown("sample", wanted, samples)
    return Source(name, samples[wanted].path.read_bytes())


def kinds_by_name(family: type[Data] = Data) -> dict[str, type[Data]]:
    """Every data type by its name in lower case, such as "life-table"."""
    kinds = {}
    for each in family.__subclasses__():
        if each.kind != family.kind or family is Tabulation:
            kinds[re.sub(r"(?<=.)([A-Z])", r"-\1", each.__name__).lower()] = each
        kinds |= kinds_by_name(each)
    return kinds


def kind_named(kind: str | type[Data] | None) -> type[Data]:
    """A data type, given itself or its name; with neither, the type of any data."""
    if not isinstance(kind, str):
        return kind or Data
    if kind not in kinds_by_name():
        raise unknown("kind of data", kind, kinds_by_name())
    return kinds_by_name()[kind]


@overload
def read(source: Any, kind: type[Kind], **options: Any) -> Kind: ...
@overload
def read(source: Any, kind: str | Sequence[type[Data]] = (), **options: Any) -> Data: ...
def read(source: Any, kind: str | type[Data] | Sequence[type[Data]] = (), **options: Any) -> Data:
    """Read a `source`: a path, "-", "sample:NAME", a frame, a dict or an array, in any format.

    `kind`, a data type or its name, says what to take from a file that holds several things.
    The `options` are those of `ReadOptions`.

    >>> read("sample:italy-1960", prodemog.Fertility).tfr.round(4)
    array([2.3049])
    """
    asked = [kind_named(kind)] if isinstance(kind, str | type) else kind
    kinds = tuple(each for each in asked if each is not Data)
    reading = build(ReadOptions, options)
    data = source if isinstance(source, Data) else _read(open_source(source), reading, kinds)
    if kinds and not isinstance(data, kinds):
        wanted = " or ".join(dict.fromkeys(each.kind for each in kinds))
        raise ProdemogError(f"{data.source} holds {data.kind}, but {wanted} are needed here.")
    return data


def _read(source: Source, reading: ReadOptions, kinds: tuple[type[Data], ...]) -> Data:
    if reading.encoding:
        source = attrs.evolve(source, encoding=reading.encoding)
    if source.value is None and (not source.content or source.content.isspace()):
        raise ProdemogError(f"{source.name} is empty.")
    try:
        data = _first_reading(source, reading, kinds)
    except ProdemogError as error:
        if source.name in str(error) or source.name == IN_MEMORY:
            raise
        raise ProdemogError(f"{source.name}: {error}") from None
    given = attrs.asdict(reading, filter=lambda _, value: value is not None)
    digest = source.sha256 if source.value is None else values_hash(data)
    notes = (*data.notes, *_encoding_notes(source, data))
    return vouched(
        attrs.evolve(data, origins=(Origin(source.name, digest, given),), notes=notes, whole=None)
    )


def _first_reading(source: Source, reading: ReadOptions, kinds: tuple[type[Data], ...]) -> Data:
    """The data from the first reader that gives a kind wanted, and takes the source."""
    readers = sorted(installed(Reader).values(), key=lambda reader: reader.fallback)
    unwanted = None
    for reader in readers:
        gives = (issubclass(a, b) or issubclass(b, a) for a in reader.kinds for b in kinds)
        if (kinds and reader.kinds and not any(gives)) or not _claims(reader, source):
            continue
        try:
            data = reader.read(source, reading, kinds)
        except ProdemogError:
            if unwanted is None:
                raise
            continue
        # One that does not name its kinds may have taken a file that was meant for another.
        if reader.kinds or not kinds or isinstance(data, kinds):
            return data
        unwanted = unwanted or data
    if unwanted is None:
        formats = "; ".join(reader.summary.rstrip(".") for reader in readers)
        raise ProdemogError(f"The format is not one that can be read: {formats}.")
    return unwanted


def _claims(reader: Reader, source: Source) -> bool:
    """Whether a reader takes a source. One that breaks down must not keep the others from it."""
    try:
        return reader.detect(source)
    except ProdemogError:
        raise
    except Exception as error:
        message = f"The reader '{reader.name}' is passed over: {type(error).__name__}: {error}"
        warnings.warn(message, ProdemogWarning, stacklevel=2)
        return False


def _encoding_notes(source: Source, data: Data) -> list[str]:
    """A note where a label's letters depend on a code page that the file does not name."""
    texts = (text for name in data.labels.columns for text in set(data.labels[name].tolist()))
    accented = sorted(text for text in texts if isinstance(text, str) and not text.isascii())
    if not accented or not assumed_code_page(source):
        return []
    return [f"The file is read as code page 1252. If '{accented[0]}' looks wrong, give --encoding."]


def values_hash(data: Data) -> str:
    """The hash of data that came from no file."""
    return hashlib.sha256(data.values.tobytes()).hexdigest()
