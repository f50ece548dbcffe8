"""What the lines above a table say: whose figures these are, and of what."""

import re
from collections.abc import Mapping
from typing import Any

from .._cells.sheet import Sheet
from .._long.layout import Figures, Layout
from .._words.ages import group_of
from .._words.countries import aliases_of, country_in
from .._words.names import heading, heading_of, hint_of, years_in
from .._words.texts import folded
from .._words.vocabulary import SEXES

_STAMP = re.compile(r"\s*Last modified.*", re.IGNORECASE)
_PLACE = re.compile(
    r"\b(?:Ripartizione|Regione|Provincia|Country|Paese|Pays|País|Reference area)"
    r": ?(.+?)(?: - |[,;]|$)",
    re.MULTILINE,
)
_BREAK = re.compile(r" ?[,:;(] ?| - | in | for ")
_YEAR = re.compile(r"\b(?:year|anno|annee|ano|jahr)[:,;]? ?(\d{4})\b(?![-/])")
_BORN = re.compile(r"\b(?:year of birth|born in|cohort|generation)[:,;]? ?(\d{4})\b(?![-/])")
_OF_RATES = ("sex_ratio", "parity", "rate", "ex", "qx", "mx")
_OF_THE_FILE = r"extract|updat|publish|releas|©|revision|stand:|citation|modified|source|quelle"


def title_of(sheet: Sheet) -> str:
    """The first line above the table, without the databases' date stamp."""
    return _STAMP.sub("", sheet.titles[0])[:200] if sheet.titles else ""


def with_titled_ages(sheet: Sheet) -> Sheet:
    """A sheet that is all of one age has that age in a title."""
    for name, value in sheet.pairs:
        if heading(name).role == "age" and (group := group_of(value)) and group.form != "total":
            return sheet.with_constant(name, value)
    return sheet


def labels_in_titles(sheet: Sheet, selection: Mapping[str, Any]) -> dict[str, Any]:
    """The country, year and sex, where the titles or the sheet's name state one plainly.

    One that is selected may stand anywhere in them.
    """
    labels: dict[str, Any] = {}
    text = "\n".join(sheet.titles)
    own = [title for title in sheet.titles if not re.search(_OF_THE_FILE, folded(title))]
    pairs = {heading(name).role: value for name, value in sheet.pairs}
    if place := _PLACE.search(text):
        labels["country"] = place[1].strip()
    elif stated := pairs.get("country") or pairs.get("place"):
        labels["country"] = stated
    elif "country" in selection:
        pieces = [piece for title in (sheet.name, *own) for piece in _BREAK.split(title)]
        if len(places := aliases_of("", filter(country_in, pieces))) == 1:
            labels["country"] = next(iter(places))
    loose = {year for title in own for year in years_in(title)} if "year" in selection else set()
    named = years_in(sheet.name)[:1] if heading(sheet.name).year else []
    timed = years_in(pairs.get("year", ""))[:1]
    if len(born := set(_BORN.findall(folded(text)))) == 1 and not _YEAR.search(folded(text)):
        labels["cohort"] = int(born.pop())
    elif len(years := set(named or timed or _YEAR.findall(folded(text)) or loose)) == 1:
        labels["year"] = int(year) if (year := years.pop()).isdigit() else year
    lines = [folded(_STAMP.sub("", title)) for title in (*sheet.titles, sheet.name)]
    for said in (lines, lines[-1:], [folded(pairs.get("sex", ""))]):
        words = {word for line in said for word in re.findall(r"[a-z]{3,}", line)}
        sexes = {SEXES[word] for word in words & SEXES.keys()} - {"both"}
        if len(sexes) == 1:
            labels["sex"] = sexes.pop()
        elif not sexes and any(re.search(r"(^|, )total$|both sexes", line) for line in said):
            labels["sex"] = "both"
    return labels


def speaks_of_mothers(sheet: Sheet) -> bool:
    """Whether the titles name females, and not as the children or in a line such as "Sex: F"."""
    of_children = re.search(r"girls|daughters|female (child|birth)", folded(" ".join(sheet.titles)))
    stated = heading(sheet.name).sex or any(heading(name).role == "sex" for name, _ in sheet.pairs)
    return labels_in_titles(sheet, {}).get("sex") == "female" and not (of_children or stated)


def hinted_role(sheet: Sheet, layout: Layout, figures: list[Figures]) -> tuple[str, str] | None:
    """The role that the figures' own name, a column or a title implies, and its text."""
    columns = [sheet.columns[each.position] for each in figures]
    shared = [part for part in columns[0].parts if all(part in c.parts for c in columns[:50])]
    names = [columns[0].name] if len(figures) == 1 else shared
    constant = [
        column.sample[0]
        for column, role in zip(sheet.columns, layout.roles, strict=True)
        if role in ("indicator", "detail", None) and column.sample and not column.is_numeric
        if len({hint_of(text) for text in column.sample[:20]}) == 1
    ]
    found = [(hint_of(text), text) for text in (*names, *constant, *sheet.titles, sheet.name)]
    hints = [(role, text) for role, text in found if role]
    # A title may mention a population or a growth in passing, so one that names rates comes first.
    if hints and hints[0][0] in ("count", "other") and hints[0][1] not in (*names, *constant):
        hints.sort(key=lambda hint: hint[0] not in _OF_RATES or len(hint[1]) > 150)
    if hints and hints[0][0] == "value":
        hints = [hint for hint in hints if hint[0] in ("qx", "mx", "lx", "ex")]
    return hints[0] if hints else None


def captions_of(sheet: Sheet) -> dict[str, str]:
    """What may tell a sheet from the others of its workbook."""
    pairs = {
        name: value for name, value in sheet.pairs if not re.search(_OF_THE_FILE, folded(name))
    }
    roles = {heading_of([name]).role for name in pairs}
    labels = {k: str(v) for k, v in labels_in_titles(sheet, {}).items() if k not in roles}
    return pairs | labels
