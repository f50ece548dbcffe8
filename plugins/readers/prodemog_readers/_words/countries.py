"""Countries by name, ISO code and UN number."""

import functools
import re
from collections.abc import Iterable
from typing import Any

from .texts import squeezed

# What the producers call a country where ISO 3166 does not, by its ISO code.
_ALSO = {
    "GRC": "EL",
    "GBR": "UK|GBR_NP|U.K.",
    "FRA": "FRATNP",
    "DEU": "DEUTNP|Deutschland|Germany including former GDR"
    "|Germany (until 1990 former territory of the FRG)",
    "NZL": "NZL_NP",
    "USA": "U.S.A.|The United States of America",
    "RUS": "Russia",
    "TUR": "Turkey",
    "KOR": "Republic of Korea|Korea|Korea, Rep.",
    "PRK": "Dem. People's Republic of Korea",
    "COD": "Democratic Republic of the Congo|DR Congo|Congo, Dem. Rep.",
    "CIV": "Ivory Coast",
    "CPV": "Cape Verde",
    "SWZ": "Swaziland",
    "EGY": "Egypt, Arab Rep.",
    "IRN": "Iran, Islamic Rep.",
    "HKG": "China, Hong Kong SAR",
    "PSE": "State of Palestine|Palestine",
    "ITA": "Italia",
    "ESP": "España",
}
_PLAIN = {"RUS": "Russia", "COD": "DR Congo", "PSE": "Palestine", "FSM": "Micronesia"}
# A short code in a column of another name may be a state's or a town's.
_NUMBERED = re.compile(r"locid|location(id|code)|(country|un|iso|m49).*|country")
_LETTERED = re.compile(r"geo.*|refarea|iso.*|country.*")


@functools.cache
def _names() -> dict[str, tuple[str, ...]]:
    """For each name of a country, all its names, with the plain one first."""
    import pycountry

    found: dict[str, tuple[str, ...]] = {}
    for each in pycountry.countries:
        plain = _PLAIN.get(each.alpha_3) or getattr(each, "common_name", each.name)
        names = [plain, each.name, getattr(each, "official_name", ""), each.alpha_3, each.alpha_2]
        names += [str(int(each.numeric)), *_ALSO.get(each.alpha_3, "").split("|")]
        found |= {squeezed(name): tuple(dict.fromkeys(filter(None, names))) for name in names}
    del found[""]
    return found


def country_in(text: str) -> str | None:
    """The country that a caption names, perhaps in two languages and with a footnote's number."""
    name = re.sub(r"[\d,*]+$", "", text).partition(" - ")[0].strip()
    return name if len(name) > 3 and squeezed(name) in _names() else None


def aliases_of(column: str, labels: Iterable[Any]) -> dict[Any, tuple[str, ...]]:
    """The other names of the labels that are countries; none unless the column is of countries."""
    name, labels = squeezed(column), [each for each in dict.fromkeys(labels) if each is not None]
    found = {}
    for label in labels:
        # SDMX gives a code with its wording, "IT:Italy", and both must be the country's.
        code, _, wording = map(squeezed, str(label).partition(":"))
        agree = not wording or _names().get(code) == _names().get(wording)
        key = code if agree else ""
        if key.isdigit():
            key = key.lstrip("0") if _NUMBERED.fullmatch(name) else ""
        if key and (len(key) > 2 or key.isdigit() or _LETTERED.fullmatch(name)) and key in _names():
            found[label] = _names()[key]
    stated = _LETTERED.fullmatch(name) or _NUMBERED.fullmatch(name)
    return found if stated or 2 * len(found) > len(labels) else {}
