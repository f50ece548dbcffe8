"""Which column is what: the axis, the figures, and the columns that may be labels."""

from collections import Counter

import attrs
import numpy as np

import prodemog_core as prodemog

from ._ages import group_behind_date, group_of
from ._headings import Heading, heading, squeezed
from ._numbers import is_missing, is_numeric
from ._sheet import Column, NoTableError, Sheet, quoted
from ._vocabulary import MEASURES, SEXES

_LABELS = ("age", "year", "sex", "country", "label")
_FIGURES = (*MEASURES, "value")


@attrs.frozen
class Figures:
    """A column of figures, by its position, with what its name says of them.

    `series` names a column that is a series of its own. Where an indicator column says what each
    row measures, `rows` is the indicator's text for this role.
    """

    position: int
    role: str
    says: Heading
    series: str | None = None
    rows: str | None = None
    given: bool = False


@attrs.frozen
class Layout:
    """The role of every column, and the figures. Ages or years may run down or across."""

    roles: list[str | None]
    figures: list[Figures]
    chosen: frozenset[int]

    def column(self, role: str | None) -> int | None:
        """The position of the column that has a role."""
        return self.roles.index(role) if role and role in self.roles else None

    @property
    def by_age(self) -> bool:
        """Whether the figures are by age."""
        return "age" in self.roles or any(each.says.age for each in self.figures)

    @property
    def by_year(self) -> bool:
        """Whether the figures are by year."""
        return "year" in self.roles or any(each.says.year for each in self.figures)


def lay_out(sheet: Sheet, wishes: dict[str, str], needed: set[str], notes: list[str]) -> Layout:
    """Read the column names, then apply the user's `--column` wishes, and guess what is left.

    A wish for figures that are not `needed` may be meant for another of the command's files.
    """
    says = [heading(column.name) for column in sheet.columns]
    roles = _named_roles(sheet, says)
    chosen, for_all = _apply_wishes(sheet, says, roles, wishes, needed)
    _keep_one_of_each(sheet, roles, chosen)
    across = [n for n, each in enumerate(says) if each.age and roles[n] in (None, *_FIGURES)]
    if "age" not in roles and len(across) < 2:
        _guess_axis(sheet, says, roles, notes)
    figures = _named_figures(says, roles, chosen) or _unnamed_figures(sheet, roles)
    figures = _own_series(sheet, figures)
    if for_all:
        figures = [
            attrs.evolve(each, role=for_all, given=True) if each.role == "value" else each
            for each in figures
        ]
    elif all(each.role == "value" for each in figures):
        figures = _by_indicator(sheet, roles, figures)
    return Layout(roles, figures, frozenset(chosen))


def _named_roles(sheet: Sheet, says: list[Heading]) -> list[str | None]:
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
    if "dx" in roles and not {"lx", "qx", "mx", "deaths"} & set(roles):
        swap = {"dx": "deaths", "ex": "exposure", "nx": "exposure", "px": "exposure"}
        roles = [swap.get(key, role) for key, role in zip(keys, roles, strict=True)]
    for position, column in enumerate(sheet.columns):
        texts = [text for text in column.sample[:20] if not is_missing(text)]
        wordy = texts and not any(letter.isdigit() for letter in "".join(texts))
        # "Population" may name the people, not count them.
        if wordy and roles[position] in _FIGURES and roles[position] != "open_ended":
            roles[position] = None
    return roles


def _apply_wishes(
    sheet: Sheet,
    says: list[Heading],
    roles: list[str | None],
    wishes: dict[str, str],
    needed: set[str],
) -> tuple[set[int], str | None]:
    """Give columns the roles that the user names. Also returns any role for unnamed figures."""
    chosen: set[int] = set()
    for_all = None
    for word, name in wishes.items():
        role = word if word in (*_LABELS, *MEASURES) else heading(word).role
        if role not in (*_LABELS, *MEASURES):
            raise prodemog.ProdemogError(
                f"--column knows no role '{word}'. Choose from: {', '.join(_LABELS + MEASURES)}."
            )
        found = _positions(sheet, name) or [
            position for part in name.split(",") for position in _positions(sheet, part) or [-1]
        ]
        if name == "value" and found == [-1] and role in MEASURES:
            for_all = role
        elif -1 not in found:
            for position, own in enumerate(roles):
                if own == role and position not in chosen:
                    roles[position] = None if role in _LABELS else "other"
            for position in found:
                roles[position] = role
            chosen.update(found)
        elif role in _LABELS or role in needed:
            raise NoTableError(f"There is no column '{name}'. {columns_of(sheet)}")
    return chosen, for_all


def _positions(sheet: Sheet, name: str) -> list[int]:
    names = [column.name for column in sheet.columns]
    for same in (str.strip, squeezed):
        if found := [n for n, own in enumerate(names) if own and same(own) == same(name)]:
            return found
    return [int(name) - 1] if name in map(str, range(1, len(names) + 1)) else []


def columns_of(sheet: Sheet) -> str:
    """A sentence that lists the sheet's columns."""
    names = [column.name for column in sheet.columns]
    if not any(names):
        return f"The columns have no names, so call them 1 to {len(names)}."
    return f"The columns are {quoted(filter(None, names))}."


def _keep_one_of_each(sheet: Sheet, roles: list[str | None], chosen: set[int]) -> None:
    """Downloads give a code beside its wording. One column has the role; the other is a detail."""

    def unfit(position: int) -> bool:
        sample = sheet.columns[position].sample[:5]
        if roles[position] == "sex":
            return not any(squeezed(text) in SEXES for text in sample)
        if roles[position] == "year":
            return squeezed(sheet.columns[position].name) in ("period", "date")
        return roles[position] == "age" and not any(map(group_of, sample))

    for role in ("age", "year", "sex", "country"):
        rivals = [n for n, own in enumerate(roles) if own == role]
        for position in sorted(rivals, key=lambda n: (n not in chosen, unfit(n)))[1:]:
            roles[position] = {"age": "other", "sex": "detail"}.get(role)
    if "year" in roles:
        roles[:] = [None if role == "cohort" else role for role in roles]


def _guess_axis(
    sheet: Sheet, says: list[Heading], roles: list[str | None], notes: list[str]
) -> None:
    """Take a column of unknown name for the ages, or years, if it alone holds nothing else."""
    free = [n for n, each in enumerate(says[:-1]) if roles[n] is None and not each.year]
    ages = [n for n in free if _holds_ages(sheet.columns[n]) and "sex_ratio" not in roles]
    if "year" in roles and len(sheet.columns[roles.index("year")].levels) > 1:
        ages = [n for n in ages if len(sheet.columns[n].levels) < len(sheet)]
    years = [n for n in free if _holds_years(sheet.columns[n])]
    for role, found in (("age", ages), ("year", years)):
        if len(found) == 1 and role not in roles:
            name = sheet.columns[found[0]].name
            roles[found[0]] = role
            notes.append(
                f"Column {quoted([name]) if name else found[0] + 1} is read as the {role}."
            )


def _holds_ages(column: Column) -> bool:
    if not 2 < len(column.levels) < 400:
        return False
    groups = [group_of(text) or group_behind_date(text) for text in column.texts if text]
    starts = sorted({each.start for each in groups if each and each.form != "total"})
    steps = set(np.diff(starts).tolist())
    counts_rows = steps == {1} and starts[0] == 1
    regular = len(starts) > 2 and steps <= {1, 2, 4, 5, 10} and not counts_rows
    return regular and groups.count(None) <= len(groups) // 5


def _holds_years(column: Column) -> bool:
    return bool(column.sample) and all(t[:4].isdigit() and heading(t).year for t in column.sample)


def _named_figures(says: list[Heading], roles: list[str | None], chosen: set[int]) -> list[Figures]:
    """The columns whose names give a measure, a sex, an age or a year."""
    figures, ages_down, years_down = [], "age" in roles, "year" in roles
    for position, (role, named) in enumerate(zip(roles, says, strict=True)):
        if ages_down and named.age and position not in chosen:
            continue
        own = attrs.evolve(
            named, age=None if ages_down else named.age, year=None if years_down else named.year
        )
        if role in _FIGURES or (role is None and (own.age or own.year)):
            figures.append(Figures(position, role or "value", own, given=position in chosen))
    if sum(bool(each.says.age) for each in figures) < 2:
        return figures
    # Beside ages across, a column without an age is their total.
    return [each for each in figures if each.says.age or each.role in ("q0", "birth_ratio")]


def _unnamed_figures(sheet: Sheet, roles: list[str | None]) -> list[Figures]:
    """With no name that is known, the columns of numbers after the axis, or else before it."""
    axis = next((roles.index(role) for role in ("age", "year") if role in roles), 0)
    free = [n for n, column in enumerate(sheet.columns) if not roles[n] and is_numeric(column)]
    found = [n for n in free if n > axis] or [n for n in free if sheet.columns[n].name]
    # Beside other figures "n" is the width of the group, but alone it is a count.
    found = found or [
        n for n, column in enumerate(sheet.columns) if squeezed(column.name) in ("n", "nx")
    ]
    return [Figures(n, "value", Heading()) for n in found]


def _own_series(sheet: Sheet, figures: list[Figures]) -> list[Figures]:
    """Columns of one role that were not told apart by their names are each a series."""
    loose = {
        each.position: each.role
        for each in figures
        if (each.given or not each.says.role)
        and not (each.says.age or each.says.year or each.says.sex)
    }
    sharing = Counter(loose.values())
    return [
        attrs.evolve(each, series=sheet.columns[each.position].name or str(each.position + 1))
        if each.position in loose and sharing[each.role] > 1
        else each
        for each in figures
    ]


def _by_indicator(sheet: Sheet, roles: list[str | None], figures: list[Figures]) -> list[Figures]:
    """Split the figures by a column that names each row's measure, such as lx or qx."""
    for position, column in enumerate(sheet.columns):
        if roles[position] in (None, "indicator") and len(column.sample) < 100:
            named = {text: heading(text) for text in column.sample}
            known = {text: says for text, says in named.items() if says.role in MEASURES}
            distinct = len({says.role for says in known.values()}) == len(known)
            if distinct and known and 2 * len(known) >= len(named):
                roles[position] = "measure"
                return [
                    attrs.evolve(
                        each,
                        role=str(says.role),
                        rows=text,
                        says=attrs.evolve(each.says, per=says.per),
                    )
                    for text, says in known.items()
                    for each in figures
                ]
    return figures
