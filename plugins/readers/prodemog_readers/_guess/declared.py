"""A plugin's own data type: the columns that its `Tabulation` declares."""

import re
from collections.abc import Mapping

import attrs

import prodemog_core as prodemog

from .._cells.sheet import Sheet
from .._data.tabulations import Declared
from .._long.layout import AGE_LABEL, FIGURES, LABELS, Figures, Layout, Request
from .._long.recipes import Kinds, Recipe
from .._words.ages import is_total, ranks_of
from .._words.names import Heading, heading, heading_of
from .._words.texts import NoTableError, folded, squeezed
from .._words.vocabulary import MEASURES, SEXES
from .declared_units import with_units
from .roles import columns_of, constants, lay_out, mentions_age, positions_of

Found = dict[int, tuple[str, Heading]]
_CENSUSES = ("count1", "count2")
_OF_A_LIFE_TABLE = ("lx", "Lx", "Tx", "ex", "dx", "qx", "mx", "ax")
_WIDTH_OR_PX = ("n", "width", "px", "npx")


def declared_among(kinds: Kinds) -> list[Declared]:
    """The plugins' types that are wanted; with no kinds, all that are installed."""
    offered = kinds or prodemog.installed(type).values()
    return [kind for kind in offered if issubclass(kind, prodemog.Tabulation)]


def names_of(kind: Declared) -> dict[str, str]:
    """The field, or the axis, for which each name stands."""
    names = {_key(n): field for field, each in kind.fields.items() for n in each.names}
    names |= {_key(name): kind.by for name in (kind.by, *kind.by_names)}
    return names | {_key(field): field for field in kind.fields}


def _key(name: str, within: str = "") -> str:
    """A name as it is compared. Letter case counts only in Lx, which is not lx."""
    key = squeezed(name)
    return "Lx" if key == "lx" and re.search(r"L[\W_]*x", within or name) else key


def _field(kind: Declared, text: str) -> tuple[str, Heading] | None:
    """The field that a name stands for, with any sex or year that is part of the name."""
    names = {name: field for name, field in names_of(kind).items() if field != kind.by}
    if _key(text) in names:
        return names[_key(text)], Heading()
    words = re.findall(r"[a-z]+|\d+", re.sub(r"\(.*\)", "", folded(text)))
    year = next((word for word in words if heading(word).year), None)
    for sex in (None, *(word for word in words if word in SEXES)):
        if (stem := _key("".join(w for w in words if w not in (sex, year)), text)) in names:
            return names[stem], Heading(sex=SEXES.get(sex or ""), year=year)
    said = heading(text)
    alike = [field for field in kind.fields if said.role == heading(field).role]
    return (alike[0], said) if said.role in MEASURES and len(alike) == 1 else None


def claim(
    sheet: Sheet, request: Request, notes: list[str]
) -> tuple[tuple[Recipe, Layout] | None, Request]:
    """The plugin's type that takes the sheet, if any, and what is left to ask of the others."""
    own = declared_among(request.kinds)
    usual = tuple(kind for kind in request.kinds if kind not in own)
    found, refusals = [], []
    for kind in own:
        decisions: list[str] = []
        try:
            layout = _lay_out(sheet, kind, request, decisions)
        except prodemog.ProdemogError as error:
            refusals.append(error)
            continue
        named = [each for each in layout.figures if each.role in kind.fields]
        # Unasked, a plugin's type takes only a table with a column that nothing else knows.
        strange = (heading(each.name_in(sheet)).role is None for each in named)
        if (request.kinds and (named or not usual)) or any(strange):
            found.append((len({each.role for each in named}), kind, layout, decisions))
    if found:
        _, kind, layout, decisions = max(found, key=lambda each: each[0])
        notes += decisions
        given = {each.role for each in layout.figures}
        sums = tuple(n for n, each in kind.fields.items() if each.required and n not in given)
        return (Recipe(kind, (layout.figures[0].role,), sums, kind.by), layout), request
    if request.kinds and not usual:
        raise refusals[0]
    fields = {name for kind in own for name in (*kind.fields, kind.by)} - {*MEASURES, *LABELS}
    wishes = request.options.column or {}
    left = {role: name for role, name in wishes.items() if role not in fields}
    options = attrs.evolve(request.options, column=left)
    return None, attrs.evolve(request, kinds=usual, options=options)


def _lay_out(sheet: Sheet, kind: Declared, request: Request, notes: list[str]) -> Layout:
    """The roles of the columns. Unnamed figures serve only a type that is wanted alone."""
    wishes, alone = request.options.column or {}, len(request.kinds) == 1
    plain = _plain_layout(sheet, kind, wishes, notes)
    changed = {"measure": None, "age": "age" if kind.by == "age" else AGE_LABEL}
    roles = [changed.get(role or "", role) for role in plain.roles]
    found = _named(sheet, kind, request, roles, notes)
    if across := _across(sheet, kind, roles) if alone else {}:
        # Beside these, a column of the same field is their total, and another is of no use.
        for n, (field, _) in found.items():
            roles[n] = "other" if kind.fields[field].required else None
        found = across
    figures = [Figures(n, field, says) for n, (field, says) in found.items()]
    spare = [
        n
        for n, column in enumerate(sheet.columns)
        if n not in found and roles[n] in (None, "other", *FIGURES) and column.is_numeric
    ]
    unnamed = [attrs.evolve(each, rows=None) for each in plain.figures if each.position in spare]
    unnamed = list({each.position: each for each in unnamed}.values())
    unnamed = unnamed or [Figures(n, "value", Heading()) for n in spare[-1:]]
    needed = [name for name, each in kind.fields.items() if each.required]
    counted = [each for each in figures if each.role in needed[:1]] or unnamed
    if kind.others and (long := _by_others(sheet, kind, roles, counted)):
        figures, needed = long + [each for each in figures if each not in counted], needed[1:]
    elif not figures and (long := _by_rows(sheet, kind, roles, unnamed)):
        figures = long
    elif kind.others:
        first = roles.index(kind.by) if kind.by in roles else -1
        for n in spare if kind.by == "age" else ():
            key = squeezed(sheet.columns[n].name)
            if plain.roles[n] in _OF_A_LIFE_TABLE or key in _WIDTH_OR_PX:
                roles[n] = "detail"
        spare = [n for n in spare if roles[n] != "detail"]
        names = {n: sheet.columns[n].name or str(n + 1) for n in spare if n > first}
        figures += [Figures(n, name, Heading()) for n, name in names.items()]
    elif not figures and alone and len(needed) == 1:
        figures = [attrs.evolve(e, role=needed[0]) for e in unnamed if e.role in ("value", "count")]
        if kind.by in roles and kind.by != "age" and all(each.says.age for each in figures):
            figures = [attrs.evolve(each, series=str(each.says.age)) for each in figures]
    absent = [name for name in needed if name not in {each.role for each in figures}]
    runs_across = any(getattr(each.says, kind.by, None) for each in figures) or across
    absent = [kind.by] * (kind.by not in roles and not runs_across) + absent
    if absent or not figures:
        ways = ",".join(f"{name}=NAME" for name in absent or list(kind.fields)[:1])
        may_run_across = absent[:1] == [kind.by] and kind.by not in LABELS and len(needed) == 1
        raise NoTableError(
            f"The {kind.kind} need a column for {' and '.join(absent) or 'their figures'}. "
            + columns_of(sheet)
            + f" Name it with --column {ways}." * bool(ways)
            + " Or if these run across, give each one column, named 1, 2, 3 ..." * may_run_across
        )
    for each in figures:
        roles[each.position] = "other"  # Figures that are left out must not pass for labels.
    figures = with_units(sheet, kind, figures, notes)
    order = {name: n for n, name in enumerate(dict.fromkeys([*needed, *kind.fields]))}
    figures.sort(key=lambda each: (each.rows is None, order.get(each.role, len(order))))
    for n in constants(sheet, roles):
        roles[n] = "label"
    return Layout(roles, figures, plain.chosen)


def _plain_layout(
    sheet: Sheet, kind: Declared, wishes: Mapping[str, str], notes: list[str]
) -> Layout:
    """The usual roles, less counts that merely look like ages or years, which are not the axis."""
    labels = {role: name for role, name in wishes.items() if role in LABELS}
    asked, guesses = Request((), prodemog.ReadOptions(column=labels), {}), list[str]()
    plain = lay_out(attrs.evolve(sheet, measure=None), asked, guesses)
    for role in {"age", "year"} - {kind.by}:
        if (n := plain.column(role)) is None or n in plain.chosen:
            continue
        column = sheet.columns[n]
        is_named = heading(column.name).role == role or mentions_age(column.name)
        repeats = role == "year" and 2 * len(column.levels) <= len(sheet)
        if column.is_numeric and not (is_named or repeats or column.stated):
            plain.roles[n] = None
            guesses = [note for note in guesses if not note.endswith(f" {role}.")]
    notes += guesses if kind.by in LABELS else []
    return plain


def _named(
    sheet: Sheet, kind: Declared, request: Request, roles: list[str | None], notes: list[str]
) -> Found:
    """The fields that the names or the user give. The axis gets its place among the `roles`."""
    wishes = request.options.column or {}
    own = {role: name for role, name in wishes.items() if role in (*kind.fields, kind.by)}
    found = {n: field for n, c in enumerate(sheet.columns) if (field := _field(kind, c.name))}
    keys = [squeezed(column.name) for column in sheet.columns]
    axis = next((n for n, key in enumerate(keys) if names_of(kind).get(key) == kind.by), None)
    if len(request.kinds) == 1 and own.keys().isdisjoint({"count", *_CENSUSES}):
        found |= _two_dates(sheet, kind, found, notes)
    for role, name in own.items():
        if not (positions := positions_of(sheet, name)):
            raise NoTableError(f"There is no column '{name}'. {columns_of(sheet)}")
        if role == kind.by:
            axis = positions[0]
        else:
            found = {n: each for n, each in found.items() if each[0] != role}
            found[positions[0]] = role, Heading()
    if axis is not None:
        roles[:] = ["other" if role == kind.by else role for role in roles]
        roles[axis] = kind.by
    return {n: each for n, each in found.items() if roles[n] != kind.by}


def _across(sheet: Sheet, kind: Declared, roles: list[str | None]) -> Found:
    """The columns 0, 1, 2 ... 5+ of a type's own axis, which hold the one field that it needs."""
    needed = [name for name, each in kind.fields.items() if each.required]
    if kind.by in (*roles, "age", "year") or len(needed) != 1:
        return {}
    ranks = ranks_of([column.name for column in sheet.columns])
    groups = {n: group for n, group in enumerate(ranks) if group}
    starts = [group.start for group in groups.values() if group.is_ordinary]
    is_axis = len(starts) > 1 and min(starts) <= 1
    return {n: (needed[0], Heading(age=group)) for n, group in groups.items() if is_axis}


def _two_dates(sheet: Sheet, kind: Declared, found: Found, notes: list[str]) -> Found:
    """Populations of two years as `count1` and `count2`, unless the rest is of those years too."""
    says = {n: heading_of([c.name], loosely=True) for n, c in enumerate(sheet.columns)}
    dated = {n: each for n, each in says.items() if each.year and not each.age}
    counts = {n: each for n, each in dated.items() if each.role in ("count", "value", None)}
    years = sorted({str(each.year) for each in counts.values()})
    others = {each.year for n, each in dated.items() if n not in counts}
    wanted = set(_CENSUSES) <= kind.fields.keys() - {field for field, _ in found.values()}
    if not wanted or len(years) != 2 or others & set(years):
        return {}
    notes.append(f"The counts of {' and '.join(years)} are read as {' and '.join(_CENSUSES)}.")
    fields = dict(zip(years, _CENSUSES, strict=True))
    return {n: (fields[str(each.year)], Heading(sex=each.sex)) for n, each in counts.items()}


def _by_others(
    sheet: Sheet, kind: Declared, roles: list[str | None], counted: list[Figures]
) -> list[Figures]:
    """The figures of a long file with a column "cause", where others are "... from this cause"."""
    word = folded(kind.others).split()[-1]
    for position, column in enumerate(sheet.columns):
        words = re.findall("[a-z]+", folded(column.name))
        if {word, f"{word}s"} & {*words} and roles[position] is None and not column.is_numeric:
            roles[position] = "measure"
            whole = next(((n, Heading()) for n, f in kind.fields.items() if f.required), None)
            fields = {t: whole if is_total(t) else _field(kind, t) for t in column.distinct}
            return [
                attrs.evolve(each, role=field[0] if field else text, rows=text)
                for text, field in fields.items()
                for each in counted
            ]
    return []


def _by_rows(
    sheet: Sheet, kind: Declared, roles: list[str | None], unnamed: list[Figures]
) -> list[Figures]:
    """The figures of a long file, in which a column names each row's field."""
    for position, column in enumerate(sheet.columns):
        if roles[position] == kind.by or column.is_numeric or len(column.levels) > 200:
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
