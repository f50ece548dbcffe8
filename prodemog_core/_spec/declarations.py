"""What a plugin can offer. Commands, calls, forms and reference pages all derive from these."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, Self

import attrs

from .._base.chart import Chart
from .._base.meanings import Meaning, as_meanings
from .._base.options import Option, declared, flag_of, option
from .._data.base import Data
from .result import Result, distinct_texts
from .source import ReadOptions, Source

Menu = Literal["Fertility", "Mortality", "Population and projections", "Various"]


def _kinds(kinds: type[Data] | Sequence[type[Data]]) -> tuple[type[Data], ...]:
    return (kinds,) if isinstance(kinds, type) else tuple(kinds)


@attrs.frozen
class Input:
    """Data that a method takes, passed to its `run` under `name`.

    A file given without a flag goes to the input that takes its kind, and files of one kind are
    joined. A `flag_only` input is named on the command line, and no selection applies to it;
    for the others, `ignores` lists the selections that pass it by. Series with missing values
    are set aside with their reason, unless the method `takes_missing`. `advice` says what to do
    with a file that holds another kind. For `both_sexes`, a workbook's sheets by sex are joined.
    """

    name: str
    kinds: tuple[type[Data], ...] = attrs.field(converter=_kinds)
    help: str
    required: bool = attrs.field(default=True, kw_only=True)
    flag_only: bool = attrs.field(default=False, kw_only=True)
    ignores: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    takes_missing: bool = attrs.field(default=False, kw_only=True)
    both_sexes: bool = attrs.field(default=False, kw_only=True)
    advice: Mapping[type[Data], str] = attrs.field(default={}, kw_only=True, eq=False)

    @property
    def flag(self) -> str:
        """The input's name on the command line."""
        return flag_of(self.name)


@attrs.frozen(init=False)
class Example:
    """Arguments that work as they stand: `Example("sample:italy-1960", method="moments")`."""

    inputs: tuple[str, ...]
    arguments: Mapping[str, Any]

    def __init__(self, *inputs: str, **arguments: Any) -> None:
        self.__attrs_init__(inputs, arguments)


@attrs.frozen
class NoOptions:
    """The options of a method that has none."""


@attrs.frozen(kw_only=True, eq=False)
class Method:
    """One method. `run` gets each input by name (None if left out), and `options`.

    `title` says in plain words what it does. `columns` gives a `Meaning` to each column that has
    no shared one. `source` cites where it comes from, and `program` is its name in PRODEMOG.
    `subject` is its heading in lists of methods, where `menu` says too little. If a default has
    changed, `replayed_with` gives the options that repeat a result stored before the change.
    """

    name: str
    summary: str
    run: Callable[..., Result]
    title: str = ""
    columns: Mapping[str, Meaning] = attrs.field(default={}, converter=as_meanings)
    description: str = ""
    source: str = ""
    inputs: Sequence[Input] = ()
    options: type = NoOptions
    example: Example = attrs.field(factory=Example)
    menu: Menu = "Various"
    program: str = ""
    subject: str = ""
    replayed_with: Callable[[Result], Mapping[str, Any]] | None = None

    @property
    def declared_options(self) -> tuple[Option, ...]:
        """Each option with its type, default, range and help."""
        return declared(self.options)


@attrs.frozen(eq=False)
class Family:
    """Makes a method of every offer of type `kind`, from any plugin. A `contract` tests one."""

    kind: type
    method_of: Callable[[Any], Method]
    contract: type | None = None


@attrs.frozen(kw_only=True, eq=False)
class Reader:
    """A file format. `detect` looks at the content, and `read` returns one of the kinds wanted.

    No kinds wanted means that any will do. It is asked only for the `kinds` that it gives, if it
    names them. A `fallback` reader is asked after all others decline.
    """

    name: str
    summary: str
    detect: Callable[[Source], bool]
    read: Callable[[Source, ReadOptions, tuple[type[Data], ...]], Data]
    kinds: tuple[type[Data], ...] = attrs.field(default=(), converter=_kinds)
    fallback: bool = False


@attrs.frozen
class Sample:
    """A data file that ships with a plugin, read as `sample:NAME`. Its summary gives its origin."""

    name: str
    summary: str
    path: Path

    @classmethod
    def beside(cls, file: str, summaries: Mapping[str, str]) -> list[Self]:
        """One for each name in `summaries`, from samples/NAME.csv beside a module's `file`."""
        return [cls(k, v, Path(file).parent / "samples" / f"{k}.csv") for k, v in summaries.items()]


@attrs.frozen
class RenderOptions:
    """Which part of a result to show."""

    table: str | None = option(None, help="Show this table alone, in full.", metavar="NAME")
    chart: str | None = option(None, help="Draw this chart alone.", metavar="NAME")
    layout: str | None = option(None, help="Of several data file layouts, which.", metavar="NAME")


@attrs.frozen(kw_only=True, eq=False)
class Renderer:
    """An output format. Where it has no place for notes, they go to standard error.

    One that draws may give `figure`, the matplotlib figure that `Result.figure` returns. Its
    `options` may be a subclass of `RenderOptions`, whose further fields become flags.
    """

    name: str
    summary: str
    render: Callable[[Result, Any], str | bytes]
    extensions: tuple[str, ...] = attrs.field(default=(), converter=distinct_texts)
    media_type: str = "text/plain"
    shows_notes: bool = False
    needs_chart: bool = False
    figure: Callable[[Result, Any], Any] | None = None
    options: type = RenderOptions


@attrs.frozen
class Printout:
    """The `lines` of --format legacy for a method. `name` is "VERB METHOD", or its `program`."""

    name: str
    lines: Callable[[Result], Iterable[str]]


@attrs.frozen
class Check:
    """Looks over every result, with its inputs by name, and adds `warnings` or `charts`."""

    name: str
    warnings: Callable[[Result, Mapping[str, Data]], Iterable[str]] = lambda *_: ()
    charts: Callable[[Result], Iterable[Chart]] = lambda _: ()


@attrs.frozen
class GoldenCase:
    """A `folder` with a case.toml of published figures. `verify` counts each `collection` apart."""

    name: str
    folder: Path
    collection: str = "Other publications"


@attrs.frozen
class Command:
    """A further top-level command. typer reads its flags from the function's signature."""

    name: str
    run: Callable[..., None]
