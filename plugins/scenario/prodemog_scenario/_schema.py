"""The keys of a scenario, and the values that each may have."""

import math
from collections.abc import Callable
from typing import Any

import attrs

import prodemog_core as prodemog

# Says what is wrong with a value, to follow the key's name; or None.
Rule = Callable[[Any], str | None]
Schema = dict[str, "Rule | Schema"]

ANY_NAME = "*"
MOST_TRAJECTORIES = 20_000
ROGERS_CASTRO = "rogers-castro"
RANGES = {
    "tfr": (0.0, 12.0),
    "mean_age": (15.0, 50.0),
    "e0_female": (15.0, 110.0),
    "e0_male": (15.0, 110.0),
    "net": (-1e10, 1e10),
    "sex_ratio": (0.8, 1.5),
}


def shown(value: Any) -> str:
    """A value in a message, cut short."""
    text = "a table" if isinstance(value, dict) else repr(value)
    return text if len(text) <= 40 else text[:37] + "..."


def number(low: float, high: float, whole: bool = False) -> Rule:
    def rule(value: Any) -> str | None:
        if type(value) not in ((int,) if whole else (int, float)):
            return f"must be a {'whole ' * whole}number, not {shown(value)}"
        if not low <= value <= high:
            least, most = (f"{end:,.0f}" if abs(end) > 9999 else f"{end:g}" for end in (low, high))
            return f"must be {least} to {most}, not {shown(value)}"
        return None

    return rule


def _one_of(*choices: Any) -> Rule:
    words = " or ".join(f'"{c}"' if isinstance(c, str) else str(c).lower() for c in choices)

    def rule(value: Any) -> str | None:
        fits = any(type(value) is type(c) and value == c for c in choices)
        return None if fits else f"must be {words}, not {shown(value)}"

    return rule


def _text(value: Any) -> str | None:
    fits = isinstance(value, str) and value.strip() and value.isprintable()
    return None if fits else f"must be a text in quotes, not {shown(value)}"


def _texts(value: Any) -> str | None:
    return _first(map(_text, value if isinstance(value, list) and value else [value]))


def _first(complaints: Any) -> str | None:
    return next(filter(None, complaints), None)


def _path(name: str) -> Rule:
    within = number(*RANGES[name])

    def rule(value: Any) -> str | None:
        if isinstance(value, str):
            file, _, column = value.rpartition(":")
            if file and column and not _text(value):
                return None
        elif isinstance(value, dict) and value:
            for year, figure in value.items():
                if not (len(year) == 4 and year.isascii() and year.isdigit()):
                    return f"has {shown(year)} where a year of four digits should be"
                if complaint := within(figure):
                    return f"in {year} {complaint}"
            return None
        elif type(value) in (int, float):
            return within(value)
        return f'must be a number, years with their values, or "FILE:COLUMN", not {shown(value)}'

    return rule


def _spread(name: str, widest: float) -> Rule:
    """A half-width, or a lower and an upper path."""

    def rule(value: Any) -> str | None:
        if not isinstance(value, dict):
            return number(0, widest)(value)
        if value.keys() != {"lower", "upper"}:
            return "must be a half-width, or have just the keys lower and upper"
        return _first(map(_path(name), value.values()))

    return rule


def _ages(value: Any) -> str | None:
    pair = isinstance(value, list) and len(value) == 2
    if pair and not _first(map(number(0, 99, whole=True), value)) and value[0] <= value[1]:
        return None
    return f"must be the first and the last age, as in [15, 64], not {shown(value)}"


def _plain(value: Any) -> str | None:
    """A text or a number; or a list or table of those."""
    several = isinstance(value, list | tuple)
    items = value.values() if isinstance(value, dict) else value if several else [value]
    fits = all(type(v) in (str, int) or (type(v) is float and math.isfinite(v)) for v in items)
    return None if fits and items else f"must be a text or a number, not {shown(value)}"


def _selection(value: Any) -> str | None:
    if not isinstance(value, dict) or any(isinstance(each, dict) for each in value.values()):
        return f'must give labels, as in {{ country = "Fiji" }}, not {shown(value)}'
    return _first(map(_plain, value.values()))


# An option that names a file would open one that the scenario has no right to.
READING = [
    field.name
    for field in attrs.fields(prodemog.ReadOptions)
    if field.metadata["option"]["metavar"] != "FILE"
]
# These two are as much at home in a component's table as at the top.
ALSO_UNDER = {"sex_ratio": "fertility", "timing": "migration"}
_SHARED: Schema = {"sex_ratio": _path("sex_ratio"), "timing": _one_of("end", "even")}
_ASSUMPTIONS: Schema = {
    **_SHARED,
    "fertility": {
        "base": _texts,
        "tfr": _path("tfr"),
        "mean_age": _path("mean_age"),
        "sex_ratio": _SHARED["sex_ratio"],
    },
    "mortality": {"base": _texts, "e0_female": _path("e0_female"), "e0_male": _path("e0_male")},
    "migration": {
        "base": _texts,
        "unit": _one_of("year", "five-years"),
        "net": _path("net"),
        "pattern": _texts,
        "timing": _SHARED["timing"],
    },
}
_UNCERTAINTY: Schema = {
    "tfr": _spread("tfr", 3),
    "e0": number(0, 20),
    "e0_female": _spread("e0_female", 20),
    "e0_male": _spread("e0_male", 20),
    "net": _spread("net", RANGES["net"][1]),
}
SCHEMA: Schema = {
    "title": _text,
    "start": number(1000, 9999, whole=True),
    "ahead": number(1, prodemog.MAX_PERIODS, whole=True),
    "population": _texts,
    "select": _selection,
    "a0": _one_of("andreev-kingkade"),
    "school_ages": _ages,
    "working_ages": _ages,
    "un_variants": _one_of(True, False),
    "only": _texts,
    "trajectories": number(0, MOST_TRAJECTORIES, whole=True),
    "seed": number(0, 2**32, whole=True),
    "confidence": number(50, 99.99),
    **_ASSUMPTIONS,
    "variants": {ANY_NAME: {**_ASSUMPTIONS, "regions": {ANY_NAME: _ASSUMPTIONS}}},
    "regions": {ANY_NAME: {"population": _texts, **_ASSUMPTIONS, "uncertainty": _UNCERTAINTY}},
    "uncertainty": _UNCERTAINTY,
    "files": {ANY_NAME: {"select": _selection, **dict.fromkeys(READING, _plain)}},
}
