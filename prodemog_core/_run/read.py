"""From a path, a sample's name or a Python object to data, through the installed readers."""

import contextlib
import functools
import hashlib
import os
import re
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, overload

import attrs
import numpy as np

from .._base.errors import ProdemogError, ProdemogWarning, unknown
from .._base.limits import LARGE_BYTES
from .._base.options import build
from .._data.base import Data, Kind, Origin, vouched
from .._data.tabulation import Tabulation
from .._spec.declarations import Reader, Sample
from .._spec.source import ReadOptions, SelectOptions, Source, file_source
from .registry import installed

IN_MEMORY = "<memory>"
_WORKBOOKS, _PACKED = (b"PK", b"\xd0\xcf"), (b"PK", b"\x1f\x8b")
_OF_THE_RUN = ("where", "both_sexes")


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
    installed(type)  # A plugin's types exist once it is loaded.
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

    A list of sources is joined, and deaths or births are divided by their exposures. `kind`, a
    data type or its name, says what to take from a file that holds several things. The `options`
    are those of `ReadOptions`, and `where`, a selection that spares reading all of a large file.

    >>> read("sample:italy-1960", prodemog.Fertility).tfr.round(4)
    array([2.3049])
    """
    asked = [kind_named(kind)] if isinstance(kind, str | type) else kind
    where = build(SelectOptions, {"where": options.pop("where", None)}).where or {}
    parts, _ = read_all(as_sources(source), asked, options | {"where": where})
    return type(parts[0]).join(parts).select(**where)


def as_sources(given: Any) -> Sequence[Any]:
    """One source or several, as a list. A list of rows is one source."""
    first = given[0] if isinstance(given, list | tuple) and given else None
    if isinstance(first, dict):
        return given if any(np.ndim(column) for column in first.values()) else [given]
    several = isinstance(first, str | bytes | os.PathLike | Source | Data)
    return given if several or hasattr(first, "columns") else [given]


def read_all(
    given: Sequence[Any], asked: Sequence[type[Data]], options: Mapping[str, Any]
) -> tuple[list[Data], list[Data]]:
    """The data in the sources, and apart those that served another as its exposures."""
    kinds = tuple(each for each in asked if each is not Data)
    reading = build(ReadOptions, {k: v for k, v in options.items() if k not in _OF_THE_RUN})
    told: dict[str, Any] = {"encoding": reading.encoding} if reading.encoding else {}
    opened = [s if isinstance(s, Data) else attrs.evolve(open_source(s), **told) for s in given]
    outcomes: list[Data | ProdemogError] = []
    serving: list[Origin] = []
    for each in opened:
        try:
            if isinstance(each, Source):
                others = (s for s in opened if isinstance(s, Source) and s is not each)
                source = attrs.evolve(each, partners=tuple(others))
                each = _selecting(source, reading, kinds, options, serving)
            if kinds and not isinstance(each, kinds):
                wanted = " or ".join(dict.fromkeys(kind.kind for kind in kinds))
                holds = f"{each.source} holds {each.kind}"
                raise ProdemogError(f"{holds}, but {wanted} are needed here.")
            outcomes.append(each)
        except ProdemogError as error:
            outcomes.append(error)
    found: tuple[list[Data], list[Data]] = [], []
    for each, outcome in zip(opened, outcomes, strict=True):
        served = isinstance(each, Source) and any(
            o is each.origin or (o == each.origin and each.value is None) for o in serving
        )
        if isinstance(outcome, Data):
            found[served].append(outcome)
        elif not served:
            raise outcome
    return found


def _selecting(
    source: Source,
    reading: ReadOptions,
    kinds: tuple[type[Data], ...],
    options: Mapping[str, Any],
    serving: list[Origin],
) -> Data:
    """The whole source; or the selection alone, if the rest is large or stands in its way."""
    where, whole = options.get("where"), None
    if options.get("both_sexes") and source.content.startswith(_WORKBOOKS):
        reading = attrs.evolve(reading, sheet=reading.sheet or "sexes")
    if not where:
        return _read(source, reading, kinds, serving)
    packing = 8 if source.content.startswith(_PACKED) else 1
    large = len(source.content) * packing >= LARGE_BYTES
    with contextlib.suppress(ProdemogError):
        if whole := None if large else _read(source, reading, kinds, serving):
            warned = any(hasattr(note, "warning") for note in whole.notes)
            if not warned and not whole.select(**where).problems().any():
                return whole
    # The rest of a large file is read if it is asked for: by its path, to keep no content.
    files = [each.path or each for each in (source, *source.partners)]
    later = functools.partial(_first_in, files, kinds, attrs.asdict(reading))
    part = _read(attrs.evolve(source, selection=where), reading, kinds, serving)
    return part._alike(whole=later if large else whole)


def _first_in(files: list[Any], kinds: Sequence[type[Data]], reading: Mapping[str, Any]) -> Data:
    return read_all(files, kinds, reading)[0][0]


def _read(
    source: Source, reading: ReadOptions, kinds: tuple[type[Data], ...], serving: list[Origin]
) -> Data:
    if source.value is None and (not source.content or source.content.isspace()):
        raise ProdemogError(f"{source.name} is empty.")
    try:
        data = _first_reading(source, reading, kinds)
    except MemoryError:
        raise ProdemogError(
            f"There is not enough memory to read {source.name}. Select part of it, as with "
            "--country NAME, or split it."
        ) from None
    except ProdemogError as error:
        if source.name in str(error) or source.name == IN_MEMORY:
            raise
        raise ProdemogError(f"{source.name}: {error.args[0]}") from None
    given = attrs.asdict(reading, filter=lambda _, value: value is not None)
    given |= {"where": source.selection} if source.selection else {}
    partners = [o for o in data.origins if any(o is each.origin for each in source.partners)]
    serving += partners
    digest = source.sha256 if source.value is None else values_hash(data)
    origins = (attrs.evolve(o, reading=given) for o in (Origin(source.name, digest), *partners))
    notes = (*data.notes, *_encoding_notes(source, data))
    return vouched(attrs.evolve(data, origins=tuple(origins), notes=notes, whole=None))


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
    if not accented or source.encoding or source.content.startswith((*_WORKBOOKS, *_PACKED)):
        return []
    word = max(accented[0].split(), key=lambda each: not each.isascii())
    assumed = word.encode("cp1252", "namereplace") in source.content
    note = f"The file is read as code page 1252. If '{accented[0]}' looks wrong, give --encoding."
    return [note] if assumed and word.encode() not in source.content else []


def values_hash(data: Data) -> str:
    """The hash of data that came from no file."""
    return hashlib.sha256(data.values.tobytes()).hexdigest()
