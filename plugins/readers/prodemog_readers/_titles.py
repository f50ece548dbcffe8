"""What the lines above a table say: whose figures these are, and of what."""

import re
from typing import Any

from ._ages import folded
from ._column_names import hint_of
from ._column_roles import Layout
from ._figures import Figures
from ._sheet import Sheet
from ._vocabulary import SEXES

_STAMP = re.compile(r"\s*Last modified.*", re.IGNORECASE)
_PLACE = re.compile(
    r"\b(?:Ripartizione|Regione|Provincia|Country|Paese|Pays|País): ?(.+?)(?: - |[,;]|$)"
)
_YEAR = re.compile(r"\b(?:year|anno|annee|ano)[:,;]? ?(\d{4})\b(?![-/])")


def title_of(sheet: Sheet) -> str:
    """The first line above the table, without the databases' date stamp."""
    return _STAMP.sub("", sheet.titles[0])[:200] if sheet.titles else ""


def labels_in_titles(sheet: Sheet) -> dict[str, Any]:
    """The country, year and sex, where the titles or the sheet's name state one plainly."""
    labels: dict[str, Any] = {}
    text = "\n".join(sheet.titles)
    first, comma, _ = title_of(sheet).partition(",")
    # The Human Mortality and Fertility Databases start with the country.
    if _STAMP.search(text) and comma and not hint_of(first):
        labels["country"] = first.strip()
    elif place := _PLACE.search(text):
        labels["country"] = place[1].strip()
    if len(years := set(_YEAR.findall(folded(text)))) == 1:
        labels["year"] = int(years.pop())
    lines = [folded(_STAMP.sub("", title)) for title in (*sheet.titles, sheet.name)]
    words = {word for line in lines for word in re.findall(r"[a-z]{3,}", line)}
    sexes = {SEXES[word] for word in words & SEXES.keys()} - {"both"}
    if len(sexes) == 1:
        labels["sex"] = sexes.pop()
    elif not sexes and any(re.search(r", total$|both sexes", line) for line in lines):
        labels["sex"] = "both"
    return labels


def hinted_role(sheet: Sheet, layout: Layout, figures: list[Figures]) -> tuple[str, str] | None:
    """The role that the figures' own name, a title or a constant column implies, and its text."""
    names = [sheet.columns[each.position].name for each in figures[:1] if len(figures) == 1]
    constant = [
        column.sample[0]
        for column, role in zip(sheet.columns, layout.roles, strict=True)
        if role in ("indicator", "detail") and len(set(column.sample)) == 1
    ]
    for text in (*names, *constant, *sheet.titles, sheet.name):
        if role := hint_of(text):
            return None if role == "value" else (role, text)
    return None
