"""Which columns hold the figures, and which measure or series each of them is."""

from collections import Counter

import attrs

from ._column_names import Heading, heading, squeezed
from ._numbers import is_numeric
from ._sheet import Sheet
from ._vocabulary import MEASURES

FIGURES = (*MEASURES, "value")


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


def find_figures(
    sheet: Sheet,
    says: list[Heading],
    roles: list[str | None],
    chosen: set[int],
    for_all: str | None,
) -> list[Figures]:
    """The figures. `for_all` is the user's role for those that have none.

    A column that names each row's measure is given the role "measure".
    """
    named = _without_derived(sheet, roles, _named_figures(says, roles, chosen))
    figures = _own_series(sheet, named or _unnamed_figures(sheet, roles))
    if for_all:
        return [
            attrs.evolve(each, role=for_all, given=True) if each.role == "value" else each
            for each in figures
        ]
    if all(each.role == "value" for each in figures):
        return _by_indicator(sheet, roles, figures)
    return figures


def _without_derived(
    sheet: Sheet, roles: list[str | None], figures: list[Figures]
) -> list[Figures]:
    """Leave out percentages that stand beside counts, and a total of years that run across."""
    plain = [each for each in figures if each.role in ("value", "count") and not each.given]
    shares = {each.position for each in plain if each.says.per == 100}
    if shares and any(
        role in (None, "value", "count") and n not in shares and is_numeric(sheet.columns[n])
        for n, role in enumerate(roles)
        if n >= min(shares) - 1
    ):
        return [each for each in figures if each.position not in shares]
    undated = [each for each in figures if not each.says.year]
    if (
        len(figures) > 2
        and len(undated) == 1
        and undated[0] in plain
        and undated[0].says.sex == "both"
    ):
        return [each for each in figures if each.says.year]
    return figures


def _named_figures(says: list[Heading], roles: list[str | None], chosen: set[int]) -> list[Figures]:
    """The columns whose names give a measure, a sex, an age or a year."""
    figures, ages_down, years_down = [], "age" in roles, "year" in roles
    for position, (role, named) in enumerate(zip(roles, says, strict=True)):
        if ages_down and named.age and position not in chosen:
            continue
        own = attrs.evolve(
            named, age=None if ages_down else named.age, year=None if years_down else named.year
        )
        if role in FIGURES or (role is None and (own.age or own.year)):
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
            if any(says.role in ("births", "parity") for says in known.values()):
                known |= {
                    t: Heading("count")
                    for t, says in named.items()
                    if says.sex == "female" and says.role == "value"
                }
            distinct = len({says.role for says in known.values()}) == len(known)
            if distinct and known and 2 * len(known) >= len(named):
                roles[position] = "measure"
                return [
                    attrs.evolve(
                        each,
                        role=str(says.role),
                        rows=text,
                        says=attrs.evolve(each.says, per=says.per, scale=says.scale),
                    )
                    for text, says in known.items()
                    for each in figures
                ]
    return figures
