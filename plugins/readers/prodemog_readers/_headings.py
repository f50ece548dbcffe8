"""What a column's name says: its role, and any sex, year, age or unit that is part of it."""

import functools
import re

import attrs

from ._ages import Group, folded, group_behind_date, group_of
from ._vocabulary import HINTS, ROLES, SEXES

_PER = re.compile(
    r"(?:\b(?:per|pour|por|x)|[×*/])[ _]?(100[ ,.]?000|10[ ,.]?000|1[ ,.]?000|100|1|mille|mil"
    r"|thousand|cento?|woman|donna|femme|mujer)\b(?: (?:women|donne|femmes|mujeres))?|‰|%"
)
_UNITS = {"mille": 1000, "mil": 1000, "thousand": 1000, "‰": 1000, "cent": 100, "cento": 100}
_YEAR = re.compile(r"(?<![0-9.,])((?:1[5-9]|2[0-3])\d\d(?:[-/](?:\d{4}|\d\d))?)(?![0-9.,])")
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_FILLER = {"of", "in", "the", "sexes", "thousands", "x", "y", "yr"}


@attrs.frozen
class Heading:
    """A name taken apart. "mx_female" has a role and a sex; "15-19" has only an age."""

    role: str | None = None
    sex: str | None = None
    year: str | None = None
    age: Group | None = None
    per: int | None = None


def squeezed(text: str) -> str:
    """A name's letters and digits alone, in lower case."""
    return re.sub(r"[^a-z0-9]", "", folded(text))


def unit_of(text: str) -> int | None:
    """The 1000 of "per 1,000 women", "(per mille)" or "‰"."""
    if not (found := _PER.search(folded(text).replace("_", " "))):
        return None
    word = found[1] or found[0].replace("%", "cent")
    return int(re.sub(r"\D", "", word)) if word[0].isdigit() else _UNITS.get(word, 1)


def hint_of(text: str) -> str | None:
    """The role of the figures that a title describes."""
    words = folded(text).replace("_", " ")
    return next((role for role, pattern in HINTS.items() if re.search(pattern, words)), None)


@functools.lru_cache(maxsize=4096)
def heading(name: str) -> Heading:
    """The meaning of a column's name. All of it is None for a name that is not known."""
    name = name.partition("\\")[0][:200]
    if age := _age(name):
        return Heading(age=age)
    if ROLES.get(squeezed(name)) == "other":
        return Heading("other")
    words = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)).replace("_", " ")
    words = re.sub(r"\(x(, ?n)?\)", "x", _PER.sub(" ", words))
    found = _plain(words) or _composite(words) or _composite(_BRACKETS.sub(" ", words))
    if found is None:
        return Heading()
    if found.role == "lx" and re.search(r"L[_(]?[xX]", name):
        found = attrs.evolve(found, role="Lx")
    per = unit_of(name)
    rated = {"births": "rate", "deaths": "mx"}.get(found.role or "") if per and per != 100 else None
    return attrs.evolve(found, role=rated or found.role, per=per)


def _age(text: str) -> Group | None:
    group = group_of(text) or (None if text.isdigit() else group_behind_date(text))
    return group if group and group.form not in ("total", "unknown") else None


def _plain(words: str) -> Heading | None:
    key = squeezed(words)
    if key in ROLES:
        return Heading(ROLES[key], sex=SEXES.get(key) if ROLES[key] == "value" else None)
    if re.fullmatch(
        r"(age|eta|edad)\b ?(/.*|\(.*\)|(in |en )?(years?|anni|ans|annees|anos))", words
    ):
        return Heading("age")
    return None


def _composite(words: str) -> Heading | None:
    """A name made of a role, a sex, a year and an age, in any order, or of some of them."""
    year = found[1] if (found := _YEAR.search(words)) else None
    words = re.sub(r"\b([fm])(?=\d)", r"\1 ", _YEAR.sub(" ", words))
    words = re.sub(r"(?<=[a-z]{2})(?<!fe)(female|male|total)s?\b", r" \1", words)
    words = re.sub(r"^(fx|asfr|pop|rate|[lqm]x)(?=\d\d)", r"\1 ", words)
    parts = [part for part in re.split(r"[\s()\[\],:]+|(?<=[a-z])[.-]", words) if part]
    sexes = {SEXES[part] for part in parts if part in SEXES}
    # "Totale maschi" is of one sex; "males and females" is not one thing.
    sexes = sexes - {"both"} or sexes
    rest = [part for part in parts if part not in SEXES and part not in _FILLER]
    if len(sexes) > 1:
        return None
    sex = next(iter(sexes), None)
    for cut in range(len(rest), -1, -1):
        stem, tail = squeezed("".join(rest[:cut])), " ".join(rest[cut:])
        age = _age(tail) if tail else None
        role = ROLES.get(stem)
        if (tail and not age) or (stem and not role):
            continue
        if role in (None, "year" if year else None, "age" if age else None):
            role = "value" if sex else None
        return Heading(role, sex, year, age) if role or year or age else None
    return None
