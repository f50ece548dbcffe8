"""Naming series in words: "Sweden, females, 1900-1999"."""

import functools
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from prodemog_core import Chart, Result, Table, describe, first_year, label_for, last_year

Labels = Mapping[str, Any]

SEXES = {"female": "females", "male": "males", "both": "both sexes"}
_MOST_LISTED = 3
_ROWS_SAMPLED = 500


@functools.cache
def is_place(column: str) -> bool:
    """Whether a label says which country a series is of."""
    return bool(label_for(Table({column: [0]}), "country"))


@functools.cache
def is_time(column: str) -> bool:
    """Whether a label dates a series."""
    return bool(label_for(Table({column: [0]}), "year")) or column.lower().endswith("_year")


def _sex_label(table: Table, further: Sequence[str]) -> str | None:
    """The label that holds the sexes, by whatever name. Codes such as 1 and 2 are no sexes."""
    rows = slice(None, None, len(table) // _ROWS_SAMPLED + 1)
    labels = Table({name: table[name][rows] for name in (*table.labels, *further) if name in table})
    name = label_for(labels.as_labels(), "sex") if len(labels) else None
    return name if name and SEXES.keys() & labels[name].tolist() else None


class Names:
    """The words for a result's labels, with a country's plain name in place of its code."""

    def __init__(self, result: Result, chart: Chart | None = None) -> None:
        self._aliases = result.aliases
        self._plain = {column: _plain_names(own) for column, own in result.aliases.items()}
        tables, by = ((chart.table, chart.line_table), chart.by or ()) if chart else ((), ())
        self._sexes = {_sex_label(result[name], by) for name in ("summary", *tables) if name}
        self._asides = _idle_asides(result)

    def _telling(self, labels: Labels) -> Labels:
        """The labels less those that only describe a series, unless there is no other."""
        return {c: v for c, v in labels.items() if c not in self._asides} or labels

    def is_sex(self, column: str) -> bool:
        """Whether a label is the sex."""
        return column in self._sexes

    def plain(self, column: str, value: Any) -> str:
        """One label, by its plain name if it has one."""
        name = self._plain.get(column, {}).get(value, value)
        return f"{name:g}" if isinstance(name, float) else str(name)

    def heading(self, labels: Labels) -> str:
        """One series as its file labels it, but for the plain name: "Sweden female 1900"."""
        plain = {c: self._plain.get(c, {}).get(v, v) for c, v in self._telling(labels).items()}
        # A country's codes all have its name, which is said once.
        words = list(plain.values())
        repeats = {c for n, c in enumerate(plain) if c in self._plain and words[n] in words[:n]}
        return describe({c: word for c, word in plain.items() if c not in repeats})

    def of(self, series: Sequence[Labels]) -> str:
        """One series, or what several cover."""
        columns = series[0] if series else ()
        return self.covering({c: list(dict.fromkeys(each[c] for each in series)) for c in columns})

    def covering(self, values: Mapping[str, Sequence[Any]]) -> str:
        """What series cover, from the distinct values of each label."""
        known = {
            c: [v for v in values[c] if v not in (None, "")]
            for c in sorted(self._telling(values), key=lambda c: self._position(c, len(values[c])))
        }
        # A file may give both a country's name and its codes.
        places = [column for column in known if is_place(column) and known[column]]
        codes = [c for c in places if all(_is_code(self.plain(c, v)) for v in known[c])]
        unsaid = codes[1:] if codes == places else codes
        words = (self._covering(c, own) for c, own in known.items() if own and c not in unsaid)
        return ", ".join(dict.fromkeys(words))

    def calls(self, column: str, value: Any) -> set[str]:
        """All that a label may be called, in lower case. A period answers to its first year."""
        others = [*self._aliases.get(column, {}).get(value, ()), self.plain(column, value)]
        others += [str(first_year(value))] if is_time(column) else []
        return {word.casefold() for word in (str(value), self._word(column, value), *others)}

    def _position(self, column: str, count: int) -> int:
        """A place comes first, then other single labels, the sex, the date, and what varies."""
        if is_place(column):
            return 0
        return 3 if is_time(column) else 2 if self.is_sex(column) else 1 if count < 2 else 4

    def _word(self, column: str, value: Any) -> str:
        word = self.plain(column, value)
        if self.is_sex(column):
            return SEXES.get(word, word)
        if is_time(column):
            return {"cohort": "born ", "input_year": "from "}.get(column.lower(), "") + word
        is_number = re.fullmatch(r"-?[\d.]+", word)
        return f"{column.replace('_', ' ')} {word}" if is_number else word

    def _covering(self, column: str, values: list[Any]) -> str:
        if len(values) == 1:
            return self._word(column, values[0])
        if is_time(column) and all(map(first_year, values)):
            first = min(first_year(value) or 0 for value in values)
            last = max(last_year(value) or 0 for value in values)
            if first == last:
                return self._word(column, first)
            is_pair = len(values) == 2 and {str(first), str(last)} == set(map(str, values))
            return self._word(column, f"{first}{' and ' if is_pair else '-'}{last}")
        words = [self._word(column, value) for value in values]
        if len(words) <= _MOST_LISTED and sum(map(len, words)) <= 50:
            return f"{', '.join(words[:-1])} and {words[-1]}"
        return f"{len(words):,} {_plural(column)}"


def _idle_asides(result: Result) -> set[str]:
    """The labels, such as a producer's IndicatorId, without which the series still differ."""
    summary, idle = result.summary, set[str]()
    roles = result.aliases.get("", {})

    def variety(without: set[str]) -> int:
        columns = (summary[name].tolist() for name in summary.labels if name not in without)
        return len(set(zip(*columns, strict=True))) or 1

    asides = [name for name in reversed(summary.labels) if "aside" in roles.get(name, ())]
    whole = variety(set()) if asides else 0
    for name in asides:
        if variety(idle | {name}) == whole:
            idle.add(name)
    return idle


def _is_code(label: Any) -> bool:
    """Whether a label is a number, or all in capitals."""
    return str(label) == str(label).upper()


def _plural(column: str) -> str:
    noun = "country" if is_place(column) else column.replace("_", " ").lower()
    if re.search(r"[^aeiou]y$", noun):
        return noun[:-1] + "ies"
    return noun if noun.endswith("s") else noun + "s"


def _plain_names(aliases: Mapping[Any, Sequence[str]]) -> dict[Any, str]:
    """The first alias of each label that is a code, where that is a name and no other's too."""
    names = {
        label: others[0]
        for label, others in aliases.items()
        if others and _is_code(label) and not _is_code(others[0])
    }
    uses = Counter(names.values())
    return {
        label: name if uses[name] == 1 else f"{name} ({label})" for label, name in names.items()
    }
