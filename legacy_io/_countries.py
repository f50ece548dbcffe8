"""Country codes. PRODEMOG's full table is lost: six codes are known, and a user may give more."""

import re
from collections.abc import Iterable
from pathlib import Path

import attrs

import prodemog_core as prodemog

NO_COUNTRY = "000"
# The manual counts 225 countries and 30 fictitious ones, so these should be nobody's.
STAND_INS = range(999, 299, -1)

# The name, then what today's files call the country: ISO 3166 letters and the UN's number.
_KNOWN = {
    "001": ("Egypt", "EGY", "EG", "818"),
    "014": ("Algeria", "DZA", "DZ", "012"),
    "027": ("Denmark", "DNK", "DK", "208"),
    "035": ("Italy", "ITA", "IT", "380", "Italia"),
    "041": ("Sweden", "SWE", "SE", "752"),
    "135": ("Namibia", "NAM", "516"),
}
_CODE_FIRST = re.compile(r'"?(?P<code>[0-9]{1,3})"?[\s,;=]+"?(?P<name>[^\s",;][^"]*?)"?[\s,;]*')
_NAME_FIRST = re.compile(r'"?(?P<name>[^\s",;][^"]*?)"?[\s,;=]+"?(?P<code>[0-9]{1,3})"?[\s,;]*')
_MOST_BYTES = 2**20


@attrs.frozen
class Countries:
    """The name of each code, and the code of each name in lower case."""

    names: dict[str, str]
    codes: dict[str, str]


def countries(tables: Iterable[str | None] = ()) -> Countries:
    """The known codes, overridden by the user's tables."""
    own = {code: name for path in tables if path for code, name in _table(path).items()}
    codes = {name.casefold(): code for code, name in own.items()}
    known = {
        code: names
        for code, names in _KNOWN.items()
        if codes.get(names[0].casefold(), code) == code
    }
    return Countries(
        {code: names[0] for code, names in known.items()} | own,
        {name.casefold(): code for code, names in known.items() for name in names} | codes,
    )


def _table(path: str) -> dict[str, str]:
    try:
        with Path(path).open("rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise prodemog.ProdemogError(
            f"Cannot read the country codes in '{path}': {error.strerror}."
        ) from None
    if len(content) > _MOST_BYTES:
        raise prodemog.ProdemogError(f"'{path}' is too large to be a table of country codes.")
    names: dict[str, str] = {}
    for number, line in enumerate(prodemog.Source(path, content).text.split("\n"), 1):
        line = " ".join(line.split())
        found = _CODE_FIRST.fullmatch(line) or _NAME_FIRST.fullmatch(line)
        is_heading = not names and not re.search("[0-9]", line)
        if not line or line.startswith("#") or is_heading:
            continue
        if not found:
            raise prodemog.ProdemogError(
                f"{path}, line {number}: give a code of up to three digits and a name, "
                "such as: 035 Italy"
            )
        code, name = found["code"].zfill(3), found["name"]
        for other_code, other in names.items():
            if (other_code == code) != (other.casefold() == name.casefold()):
                raise prodemog.ProdemogError(
                    f"{path}, line {number}: {code} {name} clashes with {other_code} {other}. "
                    "Give each country one code, and each code one name."
                )
        names[code] = name
    if not names:
        raise prodemog.ProdemogError(f"'{path}' holds no country codes, such as: 035 Italy")
    return names
