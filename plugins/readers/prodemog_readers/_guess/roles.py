"""The role of each column: by its name, by the user's `--column`, or else by its cells."""

import re

import numpy as np

import prodemog_core as prodemog

from .._cells.sheet import Column, Sheet
from .._long.layout import FIGURES, LABELS, Layout, Request
from .._long.recipes import recipes_for
from .._long.series import sex_in
from .._words.ages import group_in_cell, group_of, is_total
from .._words.names import Heading, date_of, heading, hint_of, is_kept
from .._words.numbers import is_missing
from .._words.texts import NoTableError, folded, quoted, squeezed
from .._words.vocabulary import ASIDE, MEASURES, SEXES
from .figures import find_figures
from .headings import headings, named_roles

_LIKE_A_GROUP = re.compile(r"\D?\d{1,2}[^\d.,]+\d{1,2}\D?|[(\[]\d+, ?\d+\]")


def lay_out(sheet: Sheet, request: Request, notes: list[str], loosely: bool = False) -> Layout:
    """Read the column names, then apply the user's `--column` wishes, and guess what is left."""
    says = headings(sheet, loosely)
    roles = named_roles(sheet, says)
    needed = {role for recipe in recipes_for(request.kinds) for role in recipe.needs}
    chosen, for_all = _apply_wishes(sheet, roles, request.options.column or {}, needed)
    _keep_one_of_each(sheet, roles, chosen)
    across = [n for n, each in enumerate(says) if each.age and roles[n] in (None, *FIGURES)]
    if "age" not in roles and len(across) < 2:
        _guess_axis(sheet, says, roles, notes)
    _guess_labels(sheet, says, roles)
    selected = {squeezed(name) for name in request.selection}
    for n in (*constants(sheet, roles), *(n for n, c in enumerate(sheet.columns) if c.stated)):
        is_selected = squeezed(sheet.columns[n].name) in selected
        if is_selected and roles[n] in (None, "other", "detail", ASIDE):
            roles[n] = "label"
    for n, column in enumerate(sheet.columns if len(across) > 1 else ()):
        free = roles[n] is None and not says[n].age
        if free and hint_of(column.name) == "other" and column.is_numeric:
            roles[n] = "other"
    if "age" in roles and all(map(is_total, sheet.columns[roles.index("age")].sample)):
        roles[roles.index("age")] = "detail"
    figures = find_figures(sheet, says, roles, chosen, for_all, sheet.series in request.selection)
    return Layout(roles, figures, frozenset(chosen))


def constants(sheet: Sheet, roles: list[str | None]) -> list[int]:
    """The columns of unknown name that have the same word on every row."""
    return [
        n
        for n, column in enumerate(sheet.columns)
        if roles[n] is None and column.name and len(column.sample) == 1 == len(column.levels)
        if not column.is_numeric and not is_missing(column.sample[0])
    ]


def _apply_wishes(
    sheet: Sheet,
    roles: list[str | None],
    wishes: dict[str, str],
    needed: set[str],
) -> tuple[set[int], str | None]:
    """Give columns the roles that the user names. Also returns any role for unnamed figures.

    A wish for figures that are not `needed` may be meant for another of the command's files.
    """
    chosen: set[int] = set()
    for_all = None
    for word, name in wishes.items():
        role = word if word in (*LABELS, *MEASURES) else heading(word).role
        if role not in (*LABELS, *MEASURES):
            raise prodemog.ProdemogError(
                f"--column knows no role '{word}'. Choose from: {', '.join(LABELS + MEASURES)}."
            )
        found = positions_of(sheet, name) or [
            position for part in name.split(",") for position in positions_of(sheet, part) or [-1]
        ]
        if name == "value" and found == [-1] and role in MEASURES:
            for_all = role
        elif -1 not in found:
            for position, own in enumerate(roles):
                if own == role and position not in chosen:
                    roles[position] = None if role in LABELS else "other"
            for position in found:
                roles[position] = role
            chosen.update(found)
        elif role in LABELS or role in needed:
            raise NoTableError(f"There is no column '{name}'. {columns_of(sheet)}")
    return chosen, for_all


def positions_of(sheet: Sheet, name: str) -> list[int]:
    """The columns of a name, or of a number."""
    names = [column.name for column in sheet.columns]
    for same in (str.strip, squeezed):
        if found := [n for n, own in enumerate(names) if own and same(own) == same(name)]:
            return found
    return [n for n, column in enumerate(sheet.columns) if str(column.number or "") == name][:1]


def columns_of(sheet: Sheet) -> str:
    """A sentence that lists the sheet's columns."""
    names = [column.name for column in sheet.columns]
    if not any(names):
        return f"The columns have no names, so call them 1 to {len(names)}."
    return f"The columns are {quoted(filter(None, names))}."


def _keep_one_of_each(sheet: Sheet, roles: list[str | None], chosen: set[int]) -> None:
    """Downloads give a code beside its wording. One column has the role; the other is a detail."""

    def unfit(position: int) -> float:
        column = sheet.columns[position]
        if roles[position] == "sex":
            known = any(squeezed(text) in SEXES for text in column.sample[:5])
            return (not known) + is_kept(column.name) / 2
        if roles[position] in ("year", "country"):
            return (squeezed(column.name) in ("period", "date")) + 2 * is_kept(column.name)
        groups = list(map(group_of, column.sample)) if roles[position] == "age" else []
        # A code such as A59 may pass for an age, where its wording says 5-9.
        coded = any(re.fullmatch(r"[A-Z]\d+", text) for text in column.sample)
        return groups.count(None) / max(len(groups), 1) + (0.1 * coded if groups else 0)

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
    unknown = [n for n, role in enumerate(roles[:-1]) if role in (None, "label", "indicator")]
    free = [n for n in unknown if not says[n].year or not sheet.columns[n].is_numeric]
    ages = [n for n in free if holds_ages(sheet.columns[n]) and "sex_ratio" not in roles]
    named = [n for n in ages if mentions_age(sheet.columns[n].name)]
    ages = named[:1] or ages
    worded = [n for n in ages if not sheet.columns[n].is_numeric]
    ages = worded[-1:] or ages  # Of a code and its wording, the wording is the surer.
    if "year" in roles and len(sheet.columns[roles.index("year")].levels) > 1 and not worded:
        ages = [n for n in ages if len(sheet.columns[n].levels) < len(sheet)]
    if sheet.columns[0].name == "t":  # Time, not a total.
        free.append(0)
    years = [n for n in free if _holds_years(sheet.columns[n])]
    for role, found in (("age", ages), ("year", years)):
        if len(found) == 1 and role not in roles:
            name = sheet.columns[found[0]].name
            roles[found[0]] = role
            which = quoted([name]) if name else found[0] + 1
            notes.append(f"Column {which} is read as the {role}.")


def mentions_age(name: str) -> bool:
    """Whether a name has a word for age among others."""
    return bool(re.search(r"\b(age|eta|edad)", folded(name)))


def holds_ages(column: Column) -> bool:
    """Whether a column's cells are ages in regular steps, or groups of them."""
    if not 2 < len(column.levels) < 400:
        return False
    # Groups in a form that is not understood are better refused than taken for labels.
    if all(map(_LIKE_A_GROUP.fullmatch, column.sample)):
        return bool(column.sample)
    groups = [group_in_cell(text) for text in column.texts if text]
    starts = sorted({each.start for each in groups if each and each.form != "total"})
    steps = set(np.diff(starts).tolist())
    counts_rows = steps == {1} and starts[0] == 1
    regular = len(starts) > 2 and steps <= {1, 2, 4, 5, 10} and not counts_rows
    ranges = sum(each is not None and each.form == "range" for each in groups)
    return (regular and groups.count(None) <= len(groups) // 5) or ranges > max(4, len(groups) / 3)


def _holds_years(column: Column) -> bool:
    dated = [t for t in column.sample if date_of(t) or (t[:4].isdigit() and heading(t).year)]
    return bool(dated) and len(dated) >= len(column.sample) - (len(column.sample) > 4) * 2


def _guess_labels(sheet: Sheet, says: list[Heading], roles: list[str | None]) -> None:
    """Take a column of unknown name for the sex, or the year, if it holds nothing else."""
    for n, column in enumerate(sheet.columns):
        if roles[n] not in (None, "indicator", "label") or not column.sample or says[n].age:
            continue
        sexes = list(map(sex_in, column.sample[:5]))
        lone = len(sexes) == 1 and re.fullmatch("(fe)?males?", column.sample[0].lower())
        once = len(set(sexes)) == len(sexes) and None not in sexes
        if "sex" not in roles and once and ({"female", "male"} <= set(sexes) or lone):
            roles[n] = "sex"
        elif "year" not in roles and not column.name and not n and _holds_years(column):
            roles[n] = "year"
