"""A plugin's own data type: the columns that its `Tabulation` declares."""

import re

import attrs
import numpy as np

import prodemog_core as prodemog

from ._age_scheme import on_one_scheme
from ._ages import Group, folded
from ._column_names import Heading, heading, squeezed
from ._column_roles import Layout, columns_of, lay_out, positions_of
from ._figures import FIGURES, Figures
from ._grid import Grid, build_grid
from ._numbers import Numbers, is_numeric
from ._recipes import Kinds
from ._rows import sort_rows
from ._sheet import NoTableError, Sheet
from ._vocabulary import MEASURES, SEXES

Declared = type[prodemog.Tabulation]
_LABELS = ("age", "year", "sex", "country", "label")


def declared_among(kinds: Kinds) -> list[Declared]:
    """The plugins' types that are wanted; with no kinds, all that are installed."""
    offered = kinds or prodemog.installed(type).values()
    return [kind for kind in offered if issubclass(kind, prodemog.Tabulation)]


def names_of(kind: Declared) -> dict[str, str]:
    """The field, or the axis, for which each name stands."""
    names = {squeezed(n): field for field, each in kind.fields.items() for n in each.names}
    names |= {squeezed(name): kind.by for name in (kind.by, *kind.by_names)}
    return names | {squeezed(field): field for field in kind.fields}


def _field(kind: Declared, text: str) -> tuple[str, Heading] | None:
    """The field that a name stands for, with any sex or year that is part of the name."""
    names = {name: field for name, field in names_of(kind).items() if field != kind.by}
    if squeezed(text) in names:
        return names[squeezed(text)], Heading()
    words = re.findall(r"[a-z]+|\d+", re.sub(r"\(.*\)", "", folded(text)))
    year = next((word for word in words if heading(word).year), None)
    for sex in (None, *(word for word in words if word in SEXES)):
        if (stem := "".join(word for word in words if word not in (sex, year))) in names:
            return names[stem], Heading(sex=SEXES.get(sex or ""), year=year)
    said = heading(text)
    alike = [field for field in kind.fields if said.role == heading(field).role]
    return (alike[0], said) if said.role in MEASURES and len(alike) == 1 else None


def lay_out_declared(
    sheet: Sheet, kind: Declared, wishes: dict[str, str], alone: bool, notes: list[str]
) -> Layout:
    """The roles of the columns. Unnamed figures serve only a type that is wanted `alone`."""
    own = {role: name for role, name in wishes.items() if role in (*kind.fields, kind.by)}
    labels = {role: name for role, name in wishes.items() if role in _LABELS}
    plain = lay_out(sheet, labels, set(), notes if kind.by in _LABELS else [])
    roles = ["label" if role == "age" != kind.by else role for role in plain.roles]
    found = {n: field for n, c in enumerate(sheet.columns) if (field := _field(kind, c.name))}
    keys = [squeezed(column.name) for column in sheet.columns]
    axis = next((n for n, key in enumerate(keys) if names_of(kind).get(key) == kind.by), None)
    for role, name in own.items():
        if not (positions := positions_of(sheet, name)):
            raise NoTableError(f"There is no column '{name}'. {columns_of(sheet)}")
        if role == kind.by:
            axis = positions[0]
        else:
            found = {n: each for n, each in found.items() if each[0] != role}
            found[positions[0]] = role, Heading()
    if axis is not None:
        roles = ["other" if role == kind.by else role for role in roles]
        roles[axis] = kind.by
    found = {n: each for n, each in found.items() if roles[n] != kind.by}
    figures = [Figures(n, field, says) for n, (field, says) in found.items()]
    spare = [
        n
        for n, column in enumerate(sheet.columns)
        if n not in found and roles[n] in (None, "other", *FIGURES) and is_numeric(column)
    ]
    unnamed = [each for each in plain.figures if each.position in spare]
    unnamed = unnamed or [Figures(n, "value", Heading()) for n in spare[-1:]]
    needed = [name for name, each in kind.fields.items() if each.required]
    if not figures and (long := _by_rows(sheet, kind, roles, unnamed)):
        figures = long
    elif kind.others:
        first = roles.index(kind.by) if kind.by in roles else -1
        names = {n: sheet.columns[n].name or str(n + 1) for n in spare if n > first}
        figures += [Figures(n, name, Heading()) for n, name in names.items()]
    elif not figures and alone and len(needed) == 1:
        figures = [attrs.evolve(e, role=needed[0]) for e in unnamed if e.role in ("value", "count")]
    absent = [name for name in needed if name not in {each.role for each in figures}]
    across = kind.by in ("age", "year") and any(getattr(e.says, kind.by) for e in figures)
    absent = [kind.by] * (kind.by not in roles and not across) + absent
    if absent or not figures:
        ways = ",".join(f"{name}=NAME" for name in absent or list(kind.fields)[:1])
        raise NoTableError(
            f"The {kind.kind} need a column for {' and '.join(absent) or 'their figures'}. "
            + columns_of(sheet)
            + f" Name it with --column {ways}." * bool(ways)
        )
    order = {name: n for n, name in enumerate(dict.fromkeys([*needed, *kind.fields]))}
    figures.sort(key=lambda each: order.get(each.role, len(order)))
    return Layout(roles, figures, plain.chosen)


def _by_rows(
    sheet: Sheet, kind: Declared, roles: list[str | None], unnamed: list[Figures]
) -> list[Figures]:
    """The figures of a long file, in which a column names each row's field."""
    for position, column in enumerate(sheet.columns):
        if roles[position] == kind.by or is_numeric(column) or len(column.levels) > 200:
            continue
        named = {text: _field(kind, text) for text in column.sample}
        causes = kind.others and len(unnamed) == 1 and roles[position] in (None, "indicator")
        if any(named.values()) or (causes and len(named) > 1 and not kind.fields):
            roles[position] = "measure"
            return [
                attrs.evolve(each, role=field[0] if field else text, rows=text)
                for text, field in named.items()
                for each in unnamed
                if field or kind.others
            ]
    return []


def read_declared(
    sheet: Sheet, kind: Declared, layout: Layout, options: prodemog.ReadOptions, notes: list[str]
) -> tuple[Grid, prodemog.Array, prodemog.Array]:
    """The figures on a grid, and where each of its groups starts and ends."""
    positions = list(dict.fromkeys(each.position for each in layout.figures))
    kept, _ = sort_rows(sheet, layout.column(kind.by), kind.by != "year", positions, notes)
    if not kept.any():
        raise NoTableError(f"No row has a {kind.by}.")
    sheet = sheet.take(kept)
    numbers = Numbers(sheet, [sheet.columns[n] for n in positions], options.decimal, notes)
    grid = build_grid(sheet, layout, layout.figures, kind.by, numbers, notes)
    if kind.by == "age":
        # A group in which the first field is empty, as a first or an open one may be, stays.
        given = np.fmax.reduce(list(grid.values.values()))
        grid = attrs.evolve(grid, values={"": given} | grid.values)
        grid = on_one_scheme(grid, options.age_groups, notes)
        del grid.values[""]
    return grid, grid.ages, _ends(grid.groups)


def _ends(groups: list[Group]) -> prodemog.Array:
    starts = np.array([group.start for group in groups])
    following = np.append(starts[1:], 2 * starts[-1] - starts[-2] if len(starts) > 1 else np.inf)
    stated = [np.inf if group.form == "open" else group.end for group in groups]
    return np.where(stated, stated, following)
