"""The role of each column: by its name, by the user's `--column`, or else by its cells."""

import re

import attrs
import numpy as np

import prodemog_core as prodemog

from ._ages import folded, group_in_cell, group_of
from ._column_names import Heading, heading, sex_words, squeezed
from ._figures import FIGURES, Figures, find_figures
from ._numbers import has_own_unit, is_missing
from ._sheet import Column, NoTableError, Sheet, quoted
from ._vocabulary import MEASURES, SEXES

_LABELS = ("age", "year", "sex", "country", "label")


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
    says = _headings(sheet)
    roles = _named_roles(sheet, says)
    chosen, for_all = _apply_wishes(sheet, says, roles, wishes, needed)
    _keep_one_of_each(sheet, roles, chosen)
    across = [n for n, each in enumerate(says) if each.age and roles[n] in (None, *FIGURES)]
    if "age" not in roles and len(across) < 2:
        _guess_axis(sheet, says, roles, notes)
    elif "year" not in roles and not sheet.columns[0].name and _holds_years(sheet.columns[0]):
        roles[0] = roles[0] or "year"
    figures = find_figures(sheet, says, roles, chosen, for_all)
    return Layout(roles, figures, frozenset(chosen))


def _headings(sheet: Sheet) -> list[Heading]:
    """What each name says, in the light of its neighbours and its cells."""
    says = [heading(column.name) for column in sheet.columns]
    keys = [squeezed(column.name) for column in sheet.columns]
    if "m" in keys:
        says[keys.index("m")] = Heading("value", sex_words(keys)["m"])
    # In the corner, "Age" or "Year" may name what runs across, and not its own column.
    corner, across = says[0].role, [each.age or each.year for each in says[1:]]
    if corner in ("age", "year") and len(across) > 2 and all(across) and getattr(says[1], corner):
        cells = sheet.columns[0].sample
        if not any(group_of(text) if corner == "age" else text[0].isdigit() for text in cells):
            says[0] = Heading()
    return [
        attrs.evolve(each, per=1) if each.per and has_own_unit(column) else each
        for each, column in zip(says, sheet.columns, strict=True)
    ]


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
        swap = {"dx": "deaths", "ndx": "deaths"} | dict.fromkeys(
            ("ex", "nx", "nnx", "px"), "exposure"
        )
        roles = [swap.get(key, role) for key, role in zip(keys, roles, strict=True)]
    for position, column in enumerate(sheet.columns):
        texts = [text for text in column.sample[:20] if not is_missing(text)]
        wordy = texts and not any(letter.isdigit() for letter in "".join(texts))
        # "Population" may name the people, not count them.
        if wordy and roles[position] in FIGURES and roles[position] != "open_ended":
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
        found = positions_of(sheet, name) or [
            position for part in name.split(",") for position in positions_of(sheet, part) or [-1]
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


def positions_of(sheet: Sheet, name: str) -> list[int]:
    """The columns of a name, or of a number."""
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
    named = [n for n in ages if re.search(r"\b(age|eta|edad)", folded(sheet.columns[n].name))]
    ages = named[:1] or ages
    if "year" in roles and len(sheet.columns[roles.index("year")].levels) > 1:
        ages = [n for n in ages if len(sheet.columns[n].levels) < len(sheet)]
    if sheet.columns[0].name == "t":  # Time, not a total.
        free.append(0)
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
    # Groups in a form that is not understood are better refused than taken for labels.
    if all(
        re.fullmatch(r"\D?\d{1,2}[^\d.,]+\d{1,2}\D?|[(\[]\d+, ?\d+\]", t) for t in column.sample
    ):
        return bool(column.sample)
    groups = [group_in_cell(text) for text in column.texts if text]
    starts = sorted({each.start for each in groups if each and each.form != "total"})
    steps = set(np.diff(starts).tolist())
    counts_rows = steps == {1} and starts[0] == 1
    regular = len(starts) > 2 and steps <= {1, 2, 4, 5, 10} and not counts_rows
    return regular and groups.count(None) <= len(groups) // 5


def _holds_years(column: Column) -> bool:
    return bool(column.sample) and all(t[:4].isdigit() and heading(t).year for t in column.sample)
