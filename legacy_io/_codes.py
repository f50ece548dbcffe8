"""A record's code, such as 035930 or F0411782: labels read from it, and labels written as it."""

import re
from collections.abc import Mapping
from typing import Any, Protocol

import attrs

import prodemog_core as prodemog

from ._countries import NO_COUNTRY, STAND_INS, Countries

SEXES = {"F": "female", "M": "male", "T": "both", "U": "both"}
_SEX_WORDS = {"female": "F", "females": "F", "f": "F", "male": "M", "males": "M", "m": "M"}
_SEX_WORDS |= dict.fromkeys(("both", "total", "unisex", "t"), "T")
_PERIOD = re.compile(r"19([0-9]{2})[-–/](?:19|20)?([0-9]{2})")


class Part(Protocol):
    """Some columns of a code, which hold one label."""

    @property
    def label(self) -> str: ...

    @property
    def pattern(self) -> str: ...

    def read(self, text: str, countries: Countries) -> Any:
        """The label that the text stands for, or None."""

    def write(self, data: prodemog.Data, countries: Countries, warnings: list[str]) -> list[str]:
        """The text for each series."""


def labels_of(data: prodemog.Data, role: str) -> list[Any]:
    """Each series' country, year or sex; None where it has none."""
    column = data.label(role)
    if column is None:
        return [None] * len(data)
    cells = (row[role] for row in prodemog.Table({role: column}))
    return [int(c) if isinstance(c, float) and c.is_integer() else c for c in cells]


def sexes_of(data: prodemog.Data) -> list[str | None]:
    """Each series' sex as "female", "male" or "both"; None where it has none of them."""
    letters = (_SEX_WORDS.get(str(sex).lower(), "") for sex in labels_of(data, "sex"))
    return [SEXES.get(letter) for letter in letters]


@attrs.frozen
class Sex:
    """F, M, or the letter for both sexes, after any prefix."""

    both: str
    prefix: str = ""
    label = "sex"

    @property
    def pattern(self) -> str:
        return f"{self.prefix}[FMTU]"

    def read(self, text: str, countries: Countries) -> Any:
        return SEXES[text[-1].upper()]

    def write(self, data: prodemog.Data, countries: Countries, warnings: list[str]) -> list[str]:
        sexes = sexes_of(data)
        if None in sexes:
            warnings.append(f"A series with no sex is written with {self.both}, as both sexes.")
        letters: Mapping[str | None, str] = {"female": "F", "male": "M"}
        return [self.prefix + letters.get(sex, self.both) for sex in sexes]


@attrs.frozen
class Country:
    """Three digits."""

    label = "country"
    pattern = "[0-9]{3}"

    def read(self, text: str, countries: Countries) -> Any:
        return countries.names.get(text, None if text == NO_COUNTRY else text)

    def write(self, data: prodemog.Data, countries: Countries, warnings: list[str]) -> list[str]:
        names = ["" if name is None else str(name) for name in labels_of(data, "country")]
        codes = {"": NO_COUNTRY}
        spare = []
        for name in dict.fromkeys(filter(None, names)):
            if code := code_of(name, data, countries):
                codes[name] = code
            else:
                spare.append(name)
        if "" in names:
            warnings.append(f"A series with no country is written with the code {NO_COUNTRY}.")
        if spare:
            given = _stand_ins(spare, {*countries.names, *codes.values()})
            codes |= given
            warnings.append(
                "No PRODEMOG code is known for some countries, so these stand in: "
                f"{', '.join(f'{code} for {name}' for name, code in given.items())}. "
                "To choose the codes, give a table with --country-codes."
            )
        return [codes[name] for name in names]


def code_of(name: str, data: prodemog.Data, countries: Countries) -> str | None:
    """The PRODEMOG code of one of the data's countries, if it has one."""
    if not re.fullmatch("[0-9]{1,3}", name):
        others = data.aliases.get(data.label_name("country") or "", {}).get(name, ())
        names = (each.casefold() for each in (name, *others) if not each.isdigit())
        return next(filter(None, map(countries.codes.get, names)), None)
    # In a column such as country_code, a number is somebody else's code.
    return name.zfill(3) if "country" in data.labels else countries.codes.get(name.zfill(3))


def _stand_ins(names: list[str], taken: set[str]) -> dict[str, str]:
    """A free code for each country: its own number where that is one."""
    free = dict.fromkeys(str(code) for code in STAND_INS if str(code) not in taken)
    if len(names) > len(free):
        raise prodemog.ProdemogError(
            f"{len(names):,} countries have no PRODEMOG code, and only {len(free)} codes are "
            "free. Select some with --country, or write CSV."
        )
    rest = (code for code in free if code not in names)
    return {name: name if name in free else next(rest) for name in names}


@attrs.frozen
class Year:
    """The last `digits` of one of `years`. The text `none` stands for no year.

    With `periods`, 1936-38 is written 3638; such a code is read back as it is written.
    """

    digits: int
    years: range
    none: str
    periods: bool = False
    label = "year"

    @property
    def pattern(self) -> str:
        return f"[0-9]{{{self.digits}}}"

    def read(self, text: str, countries: Countries) -> Any:
        if self.digits == 2:
            return 1900 + int(text)
        if text == self.none:
            return None
        if self.digits == 3:
            return int(text) + (1000 if int(text) + 1000 in self.years else 2000)
        return text if text.startswith("0") else int(text)

    def write(self, data: prodemog.Data, countries: Countries, warnings: list[str]) -> list[str]:
        labels = ["" if year is None else str(year) for year in labels_of(data, "year")]
        texts = {"": self.none}
        spans = [each for each in dict.fromkeys(labels) if each and not each.isdigit()]
        periods = [found for span in spans if (found := _PERIOD.fullmatch(span))]
        if in_full := self.periods and len(periods) == len(spans):
            texts |= {found[0]: found[1] + found[2] for found in periods}
        for label in dict.fromkeys(each for each in labels if each not in texts):
            year = prodemog.first_year(label)
            if year is None or year not in self.years:
                raise prodemog.ProdemogError(
                    f"The year '{label}' does not fit its field, which takes {self.years[0]} to "
                    f"{self.years[-1]}. Write CSV instead."
                )
            texts[label] = f"{year:04d}"[-self.digits :]
        if "" in labels:
            warnings.append(f"A series with no year is written with {self.none} for its year.")
        if spans and not in_full:
            warnings.append(f"A period such as {spans[0]} is written as its first year.")
        return [texts[label] for label in labels]


@attrs.frozen
class Code:
    """What opens a record. Where records are ages it has no parts, and a `pattern` of its own."""

    width: int
    example: str
    parts: tuple[Part, ...] = ()
    pattern: str = attrs.field()

    @pattern.default
    def _of_parts(self) -> str:
        return "".join(f"({part.pattern})" for part in self.parts)

    def match(self, text: str) -> re.Match[str] | None:
        """The parts of a text that is such a code."""
        return re.fullmatch(self.pattern, text, re.IGNORECASE | re.ASCII)

    def read(self, text: str, countries: Countries) -> dict[str, Any]:
        """The labels in a valid code."""
        found = self.match(text)
        assert found
        pieces = zip(self.parts, found.groups(), strict=True)
        return {part.label: part.read(piece, countries) for part, piece in pieces}

    def write(self, data: prodemog.Data, countries: Countries, warnings: list[str]) -> list[str]:
        """Each series' code."""
        pieces = [part.write(data, countries, warnings) for part in self.parts]
        return ["".join(row) for row in zip(*pieces, strict=True)]


def aliases_of(
    labels: Mapping[str, list[Any]], code: Code, countries: Countries
) -> dict[str, dict[Any, list[str]]]:
    """What else a user may type for a label: a country's code, and 1946-49 for the period 4649."""
    aliases: dict[str, dict[Any, list[str]]] = {}
    if "country" in labels:
        aliases["country"] = {name: [number] for number, name in countries.names.items()}
    if any(isinstance(part, Year) and part.periods for part in code.parts):
        years = set(labels.get("year", ())) - {None}
        aliases["year"] = {year: _periods_meant(f"{year:0>4}", years) for year in years}
    return aliases


def _periods_meant(digits: str, years: set[Any]) -> list[str]:
    """The code has no century, so each of three serves."""
    first, length = int(digits[:2]), (int(digits[2:]) - int(digits[:2])) % 100
    periods = []
    for start in (1800 + first, 1900 + first, 2000 + first) if 0 < length <= 10 else ():
        # Written in full, it is also a span of years, and that comes first where it has any.
        if years.isdisjoint(range(start, start + length + 1)):
            periods.append(f"{start}-{start + length}")
        periods.append(f"{start}-{digits[2:]}")
    return periods
