"""Age groups as they are written: 15, 15-19, 12-, 110+, Y_GE100, 100 e oltre, Totale."""

import functools
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from .texts import folded

OLDEST = 150


class Group(NamedTuple):
    """An age group. Only a range, or "under" some age, states the exact age at which it ends.

    A "rest" is Eurostat's open group, which starts wherever each series' other groups stop.
    """

    form: Literal["single", "range", "under", "open", "rest", "total", "unknown"]
    start: float = 0.0
    end: float = 0.0

    @property
    def is_ordinary(self) -> bool:
        """Whether it has a place among the ages, as a total or an unknown age has not."""
        return self.form not in ("total", "unknown")

    @property
    def stop(self) -> float:
        """The age at which it ends; a year after its start, if it states none."""
        return self.end or self.start + 1

    def __str__(self) -> str:
        if self.form == "range":
            return f"{self.start:g}-{self.end - 1:g}"
        words = {"under": f"under {self.end:g}", "open": f"{self.start:g}+", "rest": "open"}
        return words.get(self.form, f"{self.start:g}")


_TOTAL = re.compile(
    r"_t|(grand |sub-? ?|ages?,? |alder,? )?(total[eit]?s?|tot\.?|totaux|totaal|insgesamt|zusammen"
    r"|gesamt|i alt|yhteensa|ogolem|razem|celkem|ensemble)([ ,:].*)?|(all|alle|tutte le|tous"
    r"|todas las)([ _]?ages?| eta| edades| leeftijden| aldre| age groups)?|sum|somma|summe"
    r"|tfr|tft|isf|icf"
)
_UNKNOWN = re.compile(
    r"(y_)?unk|_u|ns|(age |eta |edad |idade |alter )?(unknown|not (stated|known|reported)"
    r"|unspecified|ignota|non indicat[ao]|sconosciuta|inconnu|non declare|desconocida"
    r"|no consta|ignorad[ao]|no especificad[ao]|unbekannt|onbekend)( .*)?"
)
_FILLER = re.compile(
    r"(?<![a-z])(age[ds]?|eta|edad|ann[oi]|ans?|anos?|years?|yrs?|olds?|from|da|de|di|of|groups?"
    r"|together|class|completed|revolus?|alter|jahr(en?)?|von|jaar|a?ar|vuotta|lata?|rok|let|idade|yo"
    r"|y(?=_|\d|$))(?![a-z])|_|-? ?(j.hrigen?|arige|year-olds?)|(?<=\d)(歳|세|岁)"
)
# A footnote's mark, and the dots with which the US Census Bureau indents.
_MARKS = re.compile(
    r"^'|^\.+(?=.*[a-z])| ?(\*+|\([a-z]\)|\\\d|\[\w+( \d+)?\])$|(?<=[a-z]{3})\d\)?$"
)
_AGE = r"([0-9]{1,3}(?:[.,][0-9]+)?)"
_MORE = (
    r"(?:and|or|&|e|et|ou|y|o|und|oder|u\.|en|og|och|eller|i|a)? ?(?:over|older|above|more|up|oltre"
    r"|piu|plus|pl|mas|mais|mehr|alter|ouder|meer|mer|eldre|derover|aldre|wiecej|vice|\+|->|以上|이상)"
)
_LESS = (
    r"(?:and|or|&|e|et|ou|y|o|und|oder|en)? ?(?:under|less|younger|below|meno|moins|menos|junger)"
)
_BELOW = r"(?:under|less than|younger than|below|meno|moins|menos|menor(?:es)?|unter|jonger dan)"
_FORMS = {
    "single": rf"[xa]?{_AGE}",
    "interval": rf"\[{_AGE} ?[,;-] ?(\d{{1,3}})[)\[]"
    rf"|{_AGE} ?(?:(?:bis|to|a|-) ?(?:{_BELOW}|<)|tot) ?{_AGE}",
    "range": rf"[xa]?(\d{{1,3}}) ?(?:-+|to|t|a|bis|t/m|\.\.|\s) ?{_AGE}|\[(\d+) ?[,;-] ?(\d+)\]",
    "open": rf"(?:>=|≥|ge|\+) ?{_AGE}|x?{_AGE}[ -]?{_MORE}"
    rf"|\[?{_AGE} ?[,;-] ?(?:inf|max|ω|w)[)\[\]]?",
    "over": rf"(?:>|gt|over|more than|oltre|piu|plus|mas|uber) ?{_AGE}",
    "under": rf"(?:<|lt|{_BELOW}) ?{_AGE}",
    "up to": rf"(?:<=|≤|le|up to|fino a|jusqu'a|hasta|bis|- ) ?{_AGE}|{_AGE} ?{_LESS}",
    "dashed": rf"{_AGE} ?-",
}
_RANKED = re.compile(
    r"(?<=\d)(st|nd|rd|th)\b|(?<![a-z])((number|no\.) of|(live )?births?|orders?|rank|parity|ceb"
    r"|child(ren)?|(ever )?born|months?|cycles?)(?![a-z])"
)
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth"
_AS_RANKS = {word: str(n) for n, word in enumerate(_ORDINALS.split(), start=1)}
_AS_RANKS |= {"higher": "more", "later": "more"}
_MONTHS = (
    *("jan|gen|ene", "feb|fev", "mar", "apr|avr|abr", "may|mag|mai", "jun|giu|juin"),
    *("jul|lug|juil", "aug|ago|aou", "sep|set", "oct|ott", "nov", "dec|dic"),
)
_MONTH = rf"({'|'.join(_MONTHS)})[a-z]*\.?"
# The only groups of a demographic table that a spreadsheet takes for dates.
_DATED = {(1, 4): Group("range", 1, 5), (5, 9): Group("range", 5, 10)}
_DATE = re.compile(
    rf"\d{{1,4}}[-/.]\d\d?[-/.]\d{{1,4}}([ t][0-9:]+)?|\d\d?[-/ ]{_MONTH}([-/ ]\d{{2,4}})?"
    rf"|{_MONTH}[-/ ]\d{{1,4}}|[34]\d{{4}}"
)


def is_total(text: str) -> bool:
    """Whether a cell names a sum, such as "Total" or "All ages"."""
    return bool(_TOTAL.fullmatch(folded(text)))


def without_exponent(text: str) -> str:
    """1.5e+01, as numpy saves an age or a year, written as 15. Other text is unchanged."""
    is_scientific = re.fullmatch(r"[0-9]([.,][0-9]+)?[eE][+-]?[0-9]{1,2}", text)
    return f"{float(text.replace(',', '.')):.10g}" if is_scientific else text


@functools.lru_cache(maxsize=4096)
def group_of(text: str) -> Group | None:
    """The age group that a cell names, or None."""
    words = _MARKS.sub("", folded(without_exponent(text)))
    if is_total(words) or words == "999":  # ISTAT's code for all ages.
        return Group("total")
    if _UNKNOWN.fullmatch(words):
        return Group("unknown")
    words = re.sub(r"\b(one|un|einem)(?= (year|an|jahr))|(?<=under )one", "1", words)
    words = re.sub(r"(?<=\d)( \w+)? und alter$", "+", re.sub(r"^age(?=lt|ge)", "", words))
    words = " ".join(_FILLER.sub(" ", words).split())
    if words in ("infant", "infants", "newborn", "at birth"):
        return Group("single", 0)
    if words in ("open", "open-ended", "open ended"):
        return Group("rest")
    # R makes the column name 15-19 into X15.19, and 17.5 into X17.5.
    words = re.sub(r"^(x\d+)\.(\d?[49])$", r"\1-\2", words)
    for form, pattern in _FORMS.items():
        if found := re.fullmatch(pattern, words):
            ages = [float(age.replace(",", ".")) for age in found.groups() if age]
            return _group(form, ages[0], ages[-1]) if ages[0] <= OLDEST else None
    return None


def _group(form: str, age: float, last: float) -> Group | None:
    if form in ("range", "interval"):
        end = last + (form == "range")
        if end > OLDEST:
            return Group("open", age)
        return Group("range", age, end) if end > age and end % 1 == 0 else None
    if form == "over":
        # "Over 84" follows 80-84, while "over 85" is loosely said for 85+.
        return Group("open", age + (age % 5 == 4))
    if form == "dashed" and age > 40:  # 85- is open, and 12- runs up to 12.
        return Group("open", age)
    if form in ("under", "up to", "dashed"):
        return Group("under", 0, age + (form != "under"))
    return Group("open" if form == "open" else "single", age)


def group_in_cell(text: str) -> Group | None:
    """The age group that a cell names, even if a spreadsheet made a date of it."""
    return group_of(text) or group_behind_date(text)


def ranks_of(texts: Sequence[str]) -> list[Group | None]:
    """The birth orders, parities or months that cells name: 3, "1st", "Order 2", "5th+", ">6"."""
    plain = [_bare_rank(text) for text in texts]
    groups = list(map(group_in_cell, plain))
    closed = {each.stop - 1 for each in groups if each and each.form in ("single", "range")}
    for n, text in enumerate(plain):
        if over := re.fullmatch(r"(?:>|over|more than) ?(\d+)", text):
            # After 6 it starts at 7. After 5, it is loosely said for 6+.
            groups[n] = Group("open", int(over[1]) + (int(over[1]) in closed))
    return groups


def _bare_rank(text: str) -> str:
    words = _RANKED.sub("", folded(text).replace("_", " "))
    words = re.sub(r"[a-z]+", lambda word: _AS_RANKS.get(word[0], word[0]), words)
    return " ".join(words.split()) or text


def month_in(text: str) -> int | None:
    """The month that a date such as "1 de enero de 2020" names."""
    words = [w for w in re.findall(r"[a-z]+", folded(text)) if w not in ("de", "st", "er", "of")]
    months = (n for n, names in enumerate(_MONTHS, start=1) if re.match(names, words[0]))
    return next(months, None) if len(words) == 1 else None


def looks_like_date(text: str) -> bool:
    """Whether the text is a date, or a spreadsheet's number for one."""
    return bool(_DATE.fullmatch(folded(text)))


def group_behind_date(text: str) -> Group | None:
    """The group 1-4, 5-9 or 10-14, from the date into which a spreadsheet turned it."""
    if not looks_like_date(text):
        return None
    words = re.sub(r"[ t][0-9]+:[0-9:]+$", "", folded(text))
    for month, names in enumerate(_MONTHS, start=1):
        words = re.sub(rf"({names})[a-z]*", str(month), words)
    parts = [int(part) for part in re.findall(r"\d+", words)]
    if 10 in parts and (14 in parts or 2014 in parts):
        return Group("range", 10, 15)
    day_and_month = [part for part in parts if part < 1000][:2]
    return _DATED.get((min(day_and_month, default=0), max(day_and_month, default=0)))
