"""What each column's name says, in the light of its neighbours and its cells."""

import re

import attrs

from .._cells.sheet import Sheet
from .._long.layout import FIGURES
from .._words.ages import Group, group_of
from .._words.names import Heading, heading, heading_of, sex_words
from .._words.numbers import is_missing
from .._words.texts import squeezed
from .._words.vocabulary import MEASURES

# What these symbols mean where no other column is a life table's.
_AS_COUNTS = dict.fromkeys(("dx", "ndx"), "deaths")
_AS_COUNTS |= dict.fromkeys(("ex", "nx", "nnx", "px"), "exposure")


def headings(sheet: Sheet, loosely: bool) -> list[Heading]:
    """What each name says. Unless `loosely`, words among others count only where they agree."""
    names = [column.parts or (column.name,) for column in sheet.columns]
    says = [c.stated or heading_of(name) for c, name in zip(sheet.columns, names, strict=True)]
    loose = {
        n: own
        for n, column in enumerate(sheet.columns)
        if says[n].role in (None, "value") and not column.stated and column.is_numeric
        if (own := heading_of(names[n], loosely=True)).role
    }
    # Two columns that differ in their sex alone are trusted, whatever else their names say.
    sexed = {n: own for n, own in loose.items() if own.sex and not says[n].sex and not own.per}
    paired = {own.sex for own in sexed.values()} >= {"female", "male"}
    paired &= len({own.rest for own in sexed.values() if own.sex != "both"}) == 1
    # So are columns that differ in their ages alone.
    aged = {n: own for n, own in loose.items() if own.age and not says[n].age}
    trusted = aged if len({own.age for own in aged.values()}) > 3 else sexed if paired else {}
    known = {each.role for each in says} - {"value"}
    trusted = trusted if "age" not in known or paired else {}
    for n, own in (loose if loosely else trusted).items():
        says[n] = says[n] if own.role in known else own
    if "age" not in known:
        _number_ages(sheet, says)
    for n, name in enumerate(names if sum(bool(each.age) for each in says) > 3 else ()):
        group = group_of(name[-1]) if sheet.columns[n].is_numeric and not says[n].age else None
        if group and not group.is_ordinary:
            says[n] = attrs.evolve(heading_of(name[:-1] or [""]), age=group)
    keys = [squeezed(column.name) for column in sheet.columns]
    if "m" in keys:
        says[keys.index("m")] = Heading("value", sex_words(keys)["m"])
    # In the corner, "Age" or "Year" may name what runs across, and not its own column.
    corner = says[0].role
    across = [e.age or e.year for e, name in zip(says[1:], names[1:], strict=True) if any(name)]
    if corner in ("age", "year") and len(across) > 2 and all(across):
        cells = sheet.columns[0].sample
        if not any(group_of(text) if corner == "age" else heading(text).year for text in cells):
            says[0] = Heading()
    return [
        attrs.evolve(each, per=1) if each.per and column.has_own_unit else each
        for each, column in zip(says, sheet.columns, strict=True)
    ]


def _number_ages(sheet: Sheet, says: list[Heading]) -> None:
    """Names such as PopDa0, PopDa1 ... are a stem and an age, unless they merely count from 1."""
    stems: dict[str, dict[int, Group]] = {}
    for n, column in enumerate(sheet.columns):
        found = re.fullmatch(r"(\D+?)[ _.]?(\d{1,3}(?:\D.*)?)", column.name)
        if found and not says[n].age and not column.stated and (group := group_of(found[2])):
            stems.setdefault(found[1], {})[n] = group
    for stem, groups in stems.items():
        if len(groups) > 6 and min(group.start for group in groups.values()) != 1:
            meant = heading_of([stem], loosely=True)
            for n, group in groups.items():
                says[n] = attrs.evolve(meant, age=group)


def named_roles(sheet: Sheet, says: list[Heading]) -> list[str | None]:
    """The roles that the names give, less those that the cells belie."""
    roles = [each.role for each in says]
    keys = [squeezed(column.name) for column in sheet.columns]
    if {"nx", "mx", "tx"} <= set(keys) and keys.count("dx") > 1:
        # SSA's actuarial functions D(x), M(x) and a(x) are not the life table's.
        start = len(keys) - 1 - keys[::-1].index("dx")
        roles[start:] = ["other"] * (len(roles) - start)
    # With every name in one case, lx comes before Lx.
    twins = [n for n, key in enumerate(keys) if key == "lx"]
    if len(twins) == 2 and roles[twins[0]] == roles[twins[1]]:
        roles[twins[0]], roles[twins[1]] = "lx", "Lx"
    letters = {"q": "qx", "l": "lx", "L": "Lx", "T": "Tx", "e": "ex", "d": "dx", "a": "ax"}
    if len({column.name for column in sheet.columns} & letters.keys()) > 3:
        letters |= {"m": "mx", "p": "other", "S": "other"}
        if {"mx", "qx", "lx"} & set(roles):  # A name in full counts before a bare letter.
            letters = dict.fromkeys(letters, "other")
        roles = [letters.get(c.name, role) for c, role in zip(sheet.columns, roles, strict=True)]
    if "dx" in roles and not {"lx", "qx", "mx", "deaths"} & set(roles):
        roles = [_AS_COUNTS.get(key, role) for key, role in zip(keys, roles, strict=True)]
    for position, column in enumerate(sheet.columns):
        texts = [text for text in column.sample[:20] if not is_missing(text)]
        wordy = texts and not any(letter.isdigit() for letter in "".join(texts))
        # "Population" may name the people, not count them.
        if wordy and roles[position] in FIGURES and roles[position] != "open_ended":
            roles[position] = None
        elif roles[position] in FIGURES and "age" not in roles and _holds_ranges(texts):
            roles[position] = "age"  # The table's title stands above its ages.
        elif not column.sample and not says[position].age and not says[position].year:
            roles[position] = roles[position] if roles[position] in MEASURES else "other"
        elif keys[position].endswith("sx") and texts[:1] == ["100000"]:
            roles[position] = "lx"  # As the French write the survivors.
    return roles


def _holds_ranges(texts: list[str]) -> bool:
    return len(texts) > 2 and all((g := group_of(text)) and g.form == "range" for text in texts[:3])
