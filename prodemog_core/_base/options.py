"""Options are declared once, as an attrs class. This checks their values, typed or as text."""

import functools
import math
import types
import typing
from collections.abc import Mapping
from typing import Any, Literal, TypeVar

import attrs
import numpy as np

from .errors import CHOICES, ProdemogError, listed, unknown

Options = TypeVar("Options")

Selection = dict[str, str]
"""Labels that pick series: a year alone, or `country=Italy,year=1930`."""

_TRUTH = {"true": True, "yes": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "off": False, "0": False}


def option(
    default: Any = attrs.NOTHING,
    *,
    help: str,
    low: float | None = None,
    high: float | None = None,
    metavar: str = "",
    separator: str = ",",
) -> Any:
    """Declare a field of a method's options, with its `help`. Without a `default`, it is required.

    The annotation gives the text form: `float`, `int`, `bool`, `str`, a `Literal`;
    `tuple[float, float]` is `1:2`; `tuple[int, ...]` is `1,2,3` (or as `separator` says);
    `dict[str, float]` is `A=1,B=2`. `low` and `high` bound every number in the value, and
    `metavar` shows its form in the help.

    >>> @attrs.frozen
    ... class Options:
    ...     age: int = option(20, help="Count births below this age.", low=15, high=50)
    """
    details = {"help": help, "low": low, "high": high, "metavar": metavar, "separator": separator}
    return attrs.field(default=default, kw_only=True, metadata={"option": details})


@attrs.frozen
class Option:
    """One declared option, as a command line, a form or a reference page needs it."""

    name: str
    type: Any
    default: Any
    required: bool
    help: str = ""
    low: float | None = None
    high: float | None = None
    metavar: str = ""
    separator: str = ","

    @property
    def flag(self) -> str:
        """The option's name on the command line."""
        return flag_of(self.name)

    @property
    def choices(self) -> tuple[str, ...]:
        """The values allowed, where they are few."""
        literal = typing.get_origin(self.type) is Literal
        return tuple(map(str, typing.get_args(self.type))) if literal else ()

    @property
    def repeatable(self) -> bool:
        """Whether the flag may be given several times, each adding to the value."""
        return typing.get_origin(self.type) is dict or ... in typing.get_args(self.type)

    @property
    def form(self) -> str:
        """How a value is written, such as `FROM:TO`."""
        plain = {float: "NUMBER", int: "N", bool: ""}
        return self.metavar or "|".join(self.choices) or plain.get(self.type, "TEXT")

    def parse(self, value: Any) -> Any:
        """The value in its declared type, from text or from Python."""
        return self._convert(value, self.type)

    def text(self, value: Any) -> str:
        """A value as it is typed on the command line."""
        return self._text(self.parse(value), self.type)

    def _text(self, value: Any, kind: Any) -> str:
        inner = typing.get_args(kind)
        if isinstance(value, dict):
            return ",".join(f"{key}={self._text(item, inner[1])}" for key, item in value.items())
        if isinstance(value, tuple):
            separator = self.separator if ... in inner else ":"
            return separator.join(self._text(item, inner[0]) for item in value)
        return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)

    def _refuse(self, value: Any, wanted: str = "") -> ProdemogError:
        return ProdemogError(f"{self.flag} takes {wanted or self.form}, not '{value}'.")

    def _convert(self, value: Any, kind: Any) -> Any:
        origin, inner = typing.get_origin(kind), typing.get_args(kind)
        if origin is Literal or kind is bool:
            choices = {str(choice).lower(): choice for choice in inner} or _TRUTH
            if str(value).lower() not in choices:
                raise self._refuse(value, f"one of {listed(inner)}" if inner else "true or false")
            return choices[str(value).lower()]
        if origin is tuple:
            return self._sequence(value, inner)
        if origin is dict:
            return self._pairs(value, inner[1])
        return self._number(value, kind) if kind in (int, float) else str(value)

    def _sequence(self, value: Any, inner: tuple[Any, ...]) -> tuple[Any, ...]:
        any_length = ... in inner
        if isinstance(value, str):
            items: list[Any] = value.split(self.separator if any_length else ":")
        else:
            items = list(value) if isinstance(value, list | tuple | np.ndarray) else [value]
        if any_length:
            flat = items and not isinstance(items[0], str | list | tuple | np.ndarray)
            one_pair = flat and typing.get_origin(inner[0]) is tuple
            return tuple(self._convert(item, inner[0]) for item in ([items] if one_pair else items))
        if len(items) != len(inner):
            raise self._refuse(value)
        return tuple(map(self._convert, items, inner))

    def _pairs(self, value: Any, kind: Any) -> dict[str, Any]:
        if isinstance(value, Mapping):
            return {str(key): self._convert(item, kind) for key, item in value.items()}
        text = str(value).strip()
        if kind is str and text[:1].isdigit() and "=" not in text:
            return {"year": text}
        pairs: dict[str, str] = {}
        key = ""
        for part in text.split(","):
            name, equals, item = part.partition("=")
            if equals and name.strip() in pairs:
                raise ProdemogError(f"{self.flag} gives {name.strip()} twice.")
            if equals and name.strip():
                key = name.strip()
                pairs[key] = item.strip()
            elif key and kind is str:
                pairs[key] += f",{part}"
            else:
                raise self._refuse(value)
        return {key: self._convert(item, kind) for key, item in pairs.items()}

    def _number(self, value: Any, kind: type) -> float:
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not math.isfinite(number) or (kind is int and not number.is_integer()):
            raise self._refuse(value, "a whole number" if kind is int else "a number")
        low = -math.inf if self.low is None else self.low
        high = math.inf if self.high is None else self.high
        if not low <= number <= high:
            per_thousand = low >= 0 and high <= 1 and 1 < number <= high * 1000
            meant = f"{number / 1000:.3f}" if number.is_integer() else f"{number / 1000:g}"
            meant += f" (per 1000) or {number / 100:g} (percent)" * (number <= high * 100)
            hint = f"; did you mean {meant}?" if per_thousand else "."
            raise ProdemogError(f"{self.flag} must be {self.range}, not {number:g}{hint}")
        if kind is int and abs(number) > 2**53:
            raise ProdemogError(f"{self.flag} {number:g} is too large.")
        return int(number) if kind is int else number

    @property
    def range(self) -> str:
        """The bounds in words, or nothing."""
        if self.low is None:
            return "" if self.high is None else f"at most {self.high:g}"
        return f"at least {self.low:g}" if self.high is None else f"{self.low:g} to {self.high:g}"


def _is_supported(kind: Any) -> bool:
    if typing.get_origin(kind) in (tuple, dict):
        return all(map(_is_supported, typing.get_args(kind)))
    return kind in (float, int, bool, str, ...) or typing.get_origin(kind) is Literal


def flag_of(name: str) -> str:
    """The command-line flag for a Python keyword."""
    return "--" + name.replace("_", "-")


@functools.cache
def declared(options: type) -> tuple[Option, ...]:
    """The options that an attrs class declares."""
    hints = typing.get_type_hints(options)
    found = []
    for field in attrs.fields(options):
        kind = hints[field.name]
        if typing.get_origin(kind) in (types.UnionType, typing.Union):
            kind = next(member for member in typing.get_args(kind) if member is not types.NoneType)
        if not _is_supported(kind):
            raise ProdemogError(
                f"The option {field.name} is a {kind}. Use float, int, bool, str, a Literal, or a "
                "tuple or dict of those."
            )
        required = field.default is attrs.NOTHING
        default = None if required else field.default
        details = field.metadata.get("option", {})
        found.append(Option(field.name, kind, default, required, **details))
        CHOICES.setdefault(field.name, set()).update(found[-1].choices)
    return tuple(found)


def build(options: type[Options], values: Mapping[str, Any]) -> Options:
    """An instance of an options class from given values. None stands for the default."""
    known = {each.name: each for each in declared(typing.cast(type, options))}
    for name in values.keys() - known.keys():
        raise unknown("option", name, known)
    given = {name: known[name].parse(value) for name, value in values.items() if value is not None}
    for each in known.values():
        if each.required and each.name not in given:
            raise ProdemogError(f"{each.flag} {each.form} is required. {each.help}")
    return options(**given)
