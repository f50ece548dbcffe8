"""A scenario's keys with their values, checked, and where each one was given."""

import difflib
import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from prodemog_core import ProdemogError

from ._schema import ALSO_UNDER, ANY_NAME, SCHEMA, Schema, shown

Key = tuple[str, ...]

MOST_BYTES = 2**20
_WORD = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_KEY = re.compile(rf"\s*(\[)?\s*({_WORD}(?:\s*\.\s*{_WORD}){{0,8}})\s*[\]=]")


@attrs.frozen
class Setting:
    """One key's `value`, and `where` it was given: "region.toml, line 7: fertility.tfr"."""

    value: Any
    where: str

    def error(self, complaint: str) -> ProdemogError:
        return ProdemogError(f"{self.where} {complaint}.")


@attrs.frozen(eq=False)
class Settings:
    """The `entries` by their whole key. A variant or a region is an entry too, with no value."""

    entries: Mapping[Key, Setting] = attrs.field(factory=dict)

    def value(self, *key: str, default: Any = None) -> Any:
        return self.entries[key].value if key in self.entries else default

    def names(self, *table: str) -> list[str]:
        """The names in a table such as `variants`, in order."""
        depth = len(table)
        below = (key[depth] for key in self.entries if key[:depth] == table and len(key) > depth)
        return list(dict.fromkeys(below))

    def find(
        self, key: str, variant: str = "", region: str = "", wider: str = ""
    ) -> Setting | None:
        """A dotted key as it holds for a variant and a region. The variant has the last word.

        At each level, a `wider` key serves where the key itself is absent.
        """
        own, area = ("variants", variant), ("regions", region)
        layers = ((*own, *area), own, area, ())
        keys = ((*layer, *each.split(".")) for layer in layers for each in (key, wider))
        return next((self.entries[each] for each in keys if each in self.entries), None)

    def given(self, key: Key, value: Any, where: str) -> "Settings":
        """These settings with one more, or with one replaced."""
        rule: Any = SCHEMA
        for word in key:
            rule = rule.get(word, rule.get(ANY_NAME))
        if complaint := rule(value):
            raise Setting(value, where).error(complaint)
        return Settings({**self.entries, key: Setting(value, where)})


def parse(text: str, name: str) -> Settings:
    """The settings in the TOML `text` of the file `name`."""
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        reason = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
        hint = " A text or a file's name needs quotes." * reason.startswith("Invalid value")
        raise ProdemogError(f"{name} is not valid TOML: {reason[:200]}.{hint}") from None
    lines = _lines(text)

    def place(key: Key) -> str:
        line = next((lines[key[:n]] for n in range(len(key), 0, -1) if key[:n] in lines), None)
        return f"{name}, line {line}:" if line else f"{name}:"

    entries: dict[Key, Setting] = {}
    for key, value, complaint in _walk(document, SCHEMA, ()):
        setting = Setting(value, f"{place(key)} {dotted(key)[:120]}")
        if len(key) > 1 and value is not None and ALSO_UNDER.get(key[-1]) == key[-2]:
            key = (*key[:-2], key[-1])
        if complaint or key in entries:
            raise setting.error(complaint or "is given twice")
        entries[key] = setting
    if ("variants", "medium") in entries:
        raise entries["variants", "medium"].error("is the top level itself. Give its keys there")
    return Settings(entries)


def _walk(table: dict[str, Any], schema: Schema, above: Key) -> Iterator[tuple[Key, Any, Any]]:
    """Each key with its value, and what is wrong with them."""
    for word, value in table.items():
        key, rule = (*above, word), schema.get(ANY_NAME) or schema.get(word)
        if rule is None:
            yield key, value, _unknown(word, schema)
        elif callable(rule):
            yield key, value, rule(value)
        elif not isinstance(value, dict):
            example = "NAME" if ANY_NAME in rule else next(iter(rule))
            yield key, value, f"must be a table with keys such as {example}, not {shown(value)}"
        else:
            if ANY_NAME in schema:
                yield key, None, None if word.strip() and word.isprintable() else "needs a name"
            yield from _walk(value, rule, key)


def _unknown(word: str, schema: Schema) -> str:
    # In a word as short as tfr, two letters in the wrong order are too far off for difflib.
    swapped = [key for key in schema if sorted(key) == sorted(word.lower())]
    if near := swapped or difflib.get_close_matches(word.lower(), schema, n=1, cutoff=0.7):
        return f"is not a key. Did you mean {near[0]}? The keys there are {', '.join(schema)}"
    tables = [n for n, inner in SCHEMA.items() if isinstance(inner, dict) and word in inner]
    if word in SCHEMA:
        return "is not a key there. It belongs at the top, before the first [table]"
    if tables:
        return f"is not a key there. It belongs to a table, as in {tables[0]}.{word}"
    return f"is not a key. The keys there are {', '.join(schema)}"


def _lines(text: str) -> dict[Key, int]:
    """The line on which each table and key first appears, which tomllib does not tell."""
    lines: dict[Key, int] = {}
    table: Key = ()
    for number, line in enumerate(text.split("\n"), start=1):
        if found := _KEY.match(line[:500]):
            words = tuple(word.strip("\"'") for word in re.findall(_WORD, found[2]))
            table = words if found[1] else table
            key = words if found[1] else table + words
            for length in range(1, len(key) + 1):
                lines.setdefault(key[:length], number)
    return lines


def nearest(name: str, known: list[str]) -> str:
    """The end of a complaint about a name that is none of those `known`."""
    near = difflib.get_close_matches(name, known, n=1)
    listed = ", ".join(known[:12]) + ", ..." * (len(known) > 12)
    return f"{f'Did you mean {near[0]}? ' if near else ''}Choose from: {listed}"


def dotted(key: Key) -> str:
    """A key as TOML writes it."""
    return ".".join(word if re.fullmatch(r"[A-Za-z0-9_-]+", word) else toml(word) for word in key)


def toml(value: Any) -> str:
    """A value as TOML writes it."""
    if isinstance(value, dict):
        pairs = ", ".join(f"{dotted((key,))} = {toml(item)}" for key, item in value.items())
        return f"{{ {pairs} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
