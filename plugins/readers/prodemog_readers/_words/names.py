"""What a column's name says: its role, and any sex, year, age or unit that is part of it."""

import functools
import re
from collections.abc import Collection, Sequence
from typing import Any

import attrs

from .ages import Group, group_in_cell, is_total, month_in
from .texts import folded, squeezed
from .vocabulary import HINTS, KEPT, MEASURES, PUBLISHERS, ROLES, SEXES

_PER = re.compile(
    r"(?:\b(?:per|pour|por|je|pro|x)|[×*/])[ _]?(1[ ,.]?000[ ,.]?000|10{0,2}[ ,.]?000|100|1|million"
    r"|mille|mil|thousand|cento?|woman|donna|femme|mujer)\b(?: (?:women|donne|femmes|mujeres))?|‰|%"
    r"|^(1000|100000)(?= ?n?[qm]\(?x)"
)
_UNITS = {"mille": 1000, "mil": 1000, "thousand": 1000, "‰": 1000, "cent": 100, "cento": 100}
_UNITS |= {"million": 1_000_000}
_YEAR = re.compile(
    r"(?<![0-9.,])((?:1[5-9]|2[0-3])\d\d(?: ?[-/] ?(?:\d{4}|\d\d))?)(?![0-9]|[.,]\d)"
)
_PERIOD = re.compile(r"(?:19|20)\d\d(?:\.(?:0[1-9]|1[0-2])|[ -]?[MQK]\d\d?|JJ00)")
_DAY = re.compile(r"(\d\d?)[./](\d\d?)[./]((?:19|20)\d\d)")
_AGES = re.compile(
    r"\d+ ?(-|to) ?\d+|\d+ ?(\+|-(?= [a-z]))|\d+( years?)? (and|or) (over|older|more)|under \d+"
    r"|(?<=age )\d+|(?<=aged )\d+|\d+(?= years?\b)"
)
_AGE_IN_YEARS = re.compile(
    r"(age|eta|edad|alter)\b ?(/.*|\(.*\)|(in |en )?(years?|anni|ans|annees|anos|jahren))"
)
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
# Neither "per 1,000" nor the end of "10,000" says that counts are in thousands.
_SCALES = {
    1000: re.compile(
        r"\b(thousands|migliaia|milliers|miles|tausend|000s|(?<!\d[ ,.])000"
        r"|(?<!per )(?<!over )1[ ,.]000(?![ ,.]000)|(?<=\()1000s?(?=\)))\b"
    ),
    1_000_000: re.compile(r"\b(?<!per )(millions?|milioni|millones)\b"),
}
# Words that add nothing to a name: a life table's "at age x", and Our World in Data's tags.
_PADDING = re.compile(
    r"\b(between|at|to|above) (exact )?ages? x\b( and x ?\+ ?[n15])?"
    r"|\bsexe?\b:?(?= ?\w)(?! ?(ratio|id))|- variant: .*"
    r"|^(number of |nombre d(e |')|numero d[ei] )|\bv\.a\.|(?<=\d{4})-01-01$"
)
_FILLER = {"geschlecht", "of", "in", "the", "sexes", "thousands", "x", "y", "yr"}
# Manual X's symbols. Without their brackets they could be Finland, Florence or Pisa.
_INDEXED = {"f(i)": "rate", "p(i)": "parity"}
# A life table's symbol beside its wording, as WHO and the UN write it.
_SYMBOL = re.compile(r"^(n?[lqmadtep]x) ?[-:] | [(\[]?(n?[lqmadtep]x)[)\]]?$")
_OF_LIFE = re.compile(
    r"dying|death|surviv|alive|lived|expecta|mort|sopravv|e?speran|leben|sterbe|vivi"
)
_DERIVED = re.compile(
    r"\b(log|logit|ln|error|se|lower|upper|ci|variance|standard|margin|moe|low|high|ratio|change|rank)\b"
)


@attrs.frozen
class Heading:
    """A name taken apart. "mx_female" has a role and a sex; "15-19" has only an age.

    Rates are `per` so many people, and counts in units of `scale`. `rest` is what else it says.
    """

    role: str | None = None
    sex: str | None = None
    year: str | None = None
    age: Group | None = None
    per: int | None = None
    scale: int = 1
    rest: str = ""


def sex_words(keys: Collection[str]) -> dict[str, str]:
    """The sex that each word means among these. Beside H and no F, M is mujeres."""
    return SEXES | {"m": "female"} if "h" in keys and "f" not in keys else SEXES


def is_kept(name: str) -> bool:
    """Whether a label of this name stays as the file has it, though its role is known."""
    return squeezed(_BRACKETS.sub("", name)) in KEPT


def unit_of(text: str) -> int | None:
    """The 1000 of "per 1,000 women", "(per mille)" or "‰"."""
    if not (found := _PER.search(folded(text).replace("_", " "))):
        return None
    word = found[1] or found[0].replace("%", "cent")
    return int(re.sub(r"\D", "", word)) if word[0].isdigit() else _UNITS.get(word, 1)


def hint_of(text: str) -> str | None:
    """The role of the figures that a title describes."""
    words = re.sub(PUBLISHERS, " ", folded(text).replace("_", " "))
    return next((role for role, pattern in HINTS.items() if re.search(pattern, words)), None)


def scale_of(text: str) -> int:
    """The 1000 of "(thousands)"."""
    return next((size for size, said in _SCALES.items() if said.search(folded(text))), 1)


def date_of(text: str) -> str | None:
    """A month, a quarter or a day as a label that starts with its year."""
    if day := _DAY.fullmatch(text):
        first, second = int(day[1]), int(day[2])
        month, number = (first, second) if second > 12 else (second, first)
        return f"{day[3]}-{month:02}-{number:02}"
    if re.fullmatch(r"\D{0,12}\d\d?\D{1,18}(19|20)\d\d", text) and (named := month_in(text)):
        digits, year = re.findall(r"\d+", text)
        return f"{year}-{named:02}-{int(digits):02}"
    known = _PERIOD.fullmatch(text) or re.fullmatch(r"(19|20)\d\d-\d\d-\d\d", text)
    return text.removesuffix("JJ00") if known else None


def years_in(text: str) -> list[str]:
    """The years and periods that a text mentions."""
    return [year.replace(" ", "") for year in _YEAR.findall(folded(text))]


def heading_of(parts: Sequence[str], loosely: bool = False) -> Heading:
    """The meaning of a name that stands in several rows, the lowest of which counts most.

    Read `loosely`, a part may have other words around those that are known.
    """
    whole = heading(" ".join(parts))
    if len(parts) == 1 and (whole != Heading() or not loosely):
        return whole
    said: dict[str, Any] = {}
    rest = []
    for part in parts:
        own = heading(part)
        if own == Heading():
            own = _loose(part) if loosely else Heading(per=unit_of(part), rest=part)
        if own.role in ("age", "year", "sex") and part != parts[-1]:
            continue  # It names what runs across below it.
        if own.role == "year" and said and squeezed(part) in ("years", "jahre", "anni", "anos"):
            continue  # The unit of what is named above it.
        if own.role == "value" and said.get("role") in MEASURES:
            own = attrs.evolve(own, role=None)
        if own.sex == "both" and "sex" in said:
            own = attrs.evolve(own, sex=None)
        rest.append(own.rest)
        said |= attrs.asdict(own, recurse=False, filter=lambda f, value: value != f.default)
    said["rest"] = " ".join(filter(None, rest))
    if whole == Heading():
        return Heading(**said)
    lacking = {key: said[key] for key in ("sex", "year") if key in said and not getattr(whole, key)}
    return attrs.evolve(whole, **lacking)


def _loose(name: str) -> Heading:
    """Whatever measure, sex, year and age a name mentions."""
    name = re.sub(r"(?<=[A-Za-z])(?=\d{4})|(?<=\d{4})(?=[A-Za-z])", " ", name[:300])
    words = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)).replace("_", " ")
    if _DERIVED.search(words) or (role := hint_of(words)) == "other":
        return Heading(rest=name)
    parts, years = re.findall(r"[^\W\d]+", words), years_in(words)
    letters = re.findall(r"(?:^|[ _])([MF])(?:$|[ _])", name)
    named = [
        part for part in parts if not part.isascii() or len(part) > 1 or part.upper() in letters
    ]
    sexes = {SEXES[part] for part in named if part in SEXES}
    sexes = sexes - {"both"} or sexes
    roles = {ROLES.get(part) for part in parts} & set(MEASURES)
    if role in (None, "value") and len(roles) == 1:
        role = roles.pop()
    ages = _AGES.search(_YEAR.sub(" ", words))
    per = unit_of(name)
    if per and per > 100:
        role = {"births": "rate", "deaths": "mx"}.get(role or "", role)
    return Heading(
        role or ("value" if len(sexes) == 1 else None),
        sexes.pop() if len(sexes) == 1 else None,
        years[0] if len(years) == 1 else None,
        _age(ages[0]) if ages else None,
        per,
        scale_of(words),
        " ".join(word for word in re.split(r"[\s_,()]+", name) if _is_own(word, bool(ages))),
    )


def _is_own(word: str, aged: bool) -> bool:
    if aged and re.fullmatch("and|or|to|over|older|more|under|years?|aged?", word.lower()):
        return False
    return squeezed(word) not in SEXES and not re.fullmatch(r"[\d\W]*", word)


@functools.lru_cache(maxsize=4096)
def heading(name: str) -> Heading:
    """The meaning of a column's name. All of it is None for a name that is not known."""
    name = name.partition("\\")[0][:200]
    if ROLES.get(squeezed(name)) == "other":
        return Heading("other")
    if name != "open_ended" and (age := _age(name)):
        return Heading(age=age)
    if (date := date_of(name)) and not name.endswith("-01-01"):
        return Heading(year=date)
    name = _INDEXED.get(folded(name), name)
    words = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)).replace("_", " ")
    words = re.sub(r"(?<=\b[a-z]) ?\( ?x ?(, ?(n|x ?\+ ?[1n]))? ?\)", "x", _PER.sub(" ", words))
    bare = _PADDING.sub(" ", words)
    found = _plain(words) or _composite(bare) or ("[" in bare and _by_symbol(bare)) or None
    found = found or _composite(_BRACKETS.sub(" ", bare))
    if (found := found or _by_symbol(bare)) is None:
        return Heading()
    if found.role == "age" and is_total(words):
        return Heading("value", "both")
    if found.role == "lx" and re.search(r"L[_(]?[xX]", name):
        found = attrs.evolve(found, role="Lx")
    sexes = {SEXES[word] for word in re.findall(r"[^\W\d]{2,}", words) if word in SEXES}
    if len(sexes) == 1 and not found.sex and found.role in MEASURES and found.role != "rate":
        found = attrs.evolve(found, sex=sexes.pop())
    per = unit_of(name)
    scale = scale_of(words)
    if per and per > 100 and found.role in ("count", "exposure", "value"):
        scale = per  # "Population (x 1000)"
    rated = {"births": "rate", "deaths": "mx"}.get(found.role or "") if per and per != 100 else None
    return attrs.evolve(found, role=rated or found.role, per=per, scale=scale)


def _age(text: str) -> Group | None:
    group = group_in_cell(text)
    return group if group and group.is_ordinary else None


def _plain(words: str) -> Heading | None:
    key = squeezed(words)
    if SEXES.get(key) == "both" and key not in ROLES and len(key) > 2:
        return Heading("value", "both")
    if key in ROLES:
        return Heading(ROLES[key], sex=SEXES.get(key) if ROLES[key] == "value" else None)
    return Heading("age") if _AGE_IN_YEARS.fullmatch(words) else None


def _by_symbol(words: str) -> Heading | None:
    found = _SYMBOL.search(words.strip())
    if not found or not (_OF_LIFE.search(words) or "[" in found[0]) or _DERIVED.search(words):
        return None
    return Heading(ROLES.get(found[1] or found[2]))


def _composite(words: str) -> Heading | None:
    """A name made of a role, a sex, a year and an age, in any order, or of some of them."""
    year = next(iter(years_in(words)), None)
    words = re.sub(r"\b([fm])(?=\d)", r"\1 ", _YEAR.sub(" ", words))
    words = re.sub(r"(?<=[a-z]{2})(?<!fe)(female|male|total)s?\b", r" \1", words)
    words = re.sub(r"^(fx|asfr|pop|rate|[lqm]x|(?:fe)?males?)(?=\d\d)", r"\1 ", words)
    parts = [part for part in re.split(r"[\s()\[\],:]+|(?<=[a-z])[.-]", words) if part]
    sexes = {SEXES[part] for part in parts if part in SEXES}
    # "Totale maschi" is of one sex; "males and females" is not one thing.
    sexes = sexes - {"both"} or sexes
    if len(sexes) > 1:
        return None
    sex = next(iter(sexes), None)
    rest = [part for part in parts if part not in SEXES]
    for cut in range(len(rest), -1, -1):
        stem = [part for part in rest[:cut] if part not in _FILLER]
        tail = [part for part in rest[cut:] if part not in _FILLER]
        age = _age(" ".join(tail)) if tail else None
        key = squeezed("".join(stem))
        role = ROLES.get(key) or (ROLES.get(squeezed("".join(rest[:cut]))) if key else None)
        if (tail and not age) or (key and not role):
            continue
        if role in (None, "year" if year else None, "age" if age else None):
            role = "value" if sex else None
        return Heading(role, sex, year, age) if role or year or age else None
    return None
