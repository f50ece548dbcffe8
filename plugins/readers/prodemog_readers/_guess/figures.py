"""Which columns hold the figures, and which measure or series each of them is."""

from collections import Counter

import attrs

from .._cells.sheet import Sheet
from .._long.layout import FIGURES, Figures
from .._words.names import Heading, heading, heading_of
from .._words.texts import squeezed
from .._words.vocabulary import MEASURES


def find_figures(
    sheet: Sheet,
    says: list[Heading],
    roles: list[str | None],
    chosen: set[int],
    for_all: str | None,
    by_series: bool,
) -> list[Figures]:
    """The figures. `for_all` is the user's role for those that have none.

    A column that names each row's measure is given the role "measure". If the user selects
    `by_series`, a total is one series among the columns of unknown name.
    """
    named = _without_derived(sheet, roles, _named_figures(says, roles, chosen))
    unnamed = _unnamed_figures(sheet, roles)
    if by_series and [each.says for each in named] == [Heading("value", "both")]:
        total = Figures(named[0].position, "value", Heading())
        named = sorted([*unnamed, total], key=lambda each: each.position)
    figures = _own_series(sheet, named or unnamed)
    if for_all:
        return [
            attrs.evolve(each, role=for_all, given=True) if each.role == "value" else each
            for each in figures
        ]
    if all(each.role == "value" for each in figures):
        figures = _by_indicator(sheet, roles, figures)
    for n, each in enumerate(figures):
        if each.role == "value" and sheet.measure:
            meant = heading(sheet.measure)
            in_unit = attrs.evolve(each.says, per=meant.per, scale=meant.scale)
            figures[n] = attrs.evolve(each, role=meant.role or "other", says=in_unit)
    return figures


def _without_derived(
    sheet: Sheet, roles: list[str | None], figures: list[Figures]
) -> list[Figures]:
    """Leave out percentages that stand beside counts, and a total of years that run across."""
    plain = [each for each in figures if each.role in ("value", "count") and not each.given]
    shares = {each.position for each in plain if each.says.per == 100}
    if shares and any(
        role in (None, "value", "count") and n not in shares and sheet.columns[n].is_numeric
        for n, role in enumerate(roles)
        if n >= min(shares) - 1
    ):
        return [each for each in figures if each.position not in shares]
    undated = [each for each in figures if not each.says.year]
    has_total = len(undated) == 1 and undated[0] in plain and undated[0].says.sex == "both"
    if has_total and len(figures) > 2:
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
    free = [n for n, column in enumerate(sheet.columns) if not roles[n] and column.is_numeric]
    found = [n for n in free if n > axis] or [n for n in free if sheet.columns[n].name]
    # Beside other figures "n" is the width of the group, but alone it is a count.
    counts = [n for n, column in enumerate(sheet.columns) if squeezed(column.name) in ("n", "nx")]
    return [Figures(n, "value", Heading()) for n in found or counts]


def _own_series(sheet: Sheet, figures: list[Figures]) -> list[Figures]:
    """Columns of one role that were not told apart by their names are each a series."""
    loose = {
        each.position: each.role
        for each in figures
        if (each.given or not each.says.role)
        and not (each.says.age or each.says.year or each.says.sex)
    }
    sharing = Counter(loose.values())
    places = Counter(_place(each) for each in figures)
    # Beneath "Urban" and "Rural", two columns may both be the males.
    crowded = {each.role for each in figures if places[_place(each)] > 1 and each.says.rest}

    def series(each: Figures) -> str | None:
        column = sheet.columns[each.position]
        if each.position in loose and sharing[each.role] > 1:
            return column.name or str(column.number)
        return each.says.rest or None if each.role in crowded - {"deaths", "exposure"} else None

    return [attrs.evolve(each, series=series(each)) for each in figures]


def _place(each: Figures) -> tuple[object, ...]:
    return each.role, each.says.sex, each.says.year, each.says.age


def _by_indicator(sheet: Sheet, roles: list[str | None], figures: list[Figures]) -> list[Figures]:
    """Split the figures by a column that names each row's measure, such as lx or qx."""
    for loosely in (False, True):
        for position, column in enumerate(sheet.columns):
            if roles[position] not in (None, "indicator") or column.is_numeric:
                continue
            how = roles, loosely, roles[position] == "indicator"
            if _measures(column.sample, *how) and (known := _measures(column.distinct, *how)):
                roles[position] = "measure"
                places = Counter((s.role, s.sex, s.age) for s in known.values())
                crowded = {role for (role, *_), count in places.items() if count > 1}
                return [
                    attrs.evolve(
                        each,
                        role=str(says.role),
                        rows=text,
                        series=text if says.role in crowded else each.series,
                        says=attrs.evolve(
                            each.says,
                            sex=each.says.sex or says.sex,
                            age=each.says.age or (None if "age" in roles else says.age),
                            per=says.per,
                            scale=says.scale,
                        ),
                    )
                    for text, says in known.items()
                    for each in figures
                ]
    return figures


def _measures(
    texts: list[str], roles: list[str | None], loosely: bool, sure: bool
) -> dict[str, Heading]:
    """The measure that each text names; none unless the texts are names of measures."""
    named = {text: heading_of([text], loosely) for text in texts}
    known = {text: says for text, says in named.items() if says.role in MEASURES}
    if any(says.role in ("births", "parity") for says in known.values()):
        women = [t for t, says in named.items() if says.sex == "female" and says.role == "value"]
        known |= dict.fromkeys(women, Heading("count"))
    if "age" not in roles and sum(bool(says.age) for says in known.values()) > 2:
        # Beside rows that each name an age, one that names none is a total.
        known = {text: says for text, says in known.items() if says.age}
    distinct = len({(s.role, s.sex, s.age) for s in known.values()}) == len(known)
    if not loosely:
        return known if distinct and 2 * len(known) >= len(named) and len(named) < 200 else {}
    measures = {says.role for says in known.values()}
    mixed = len(measures) > 1 or (sure and len(known) < len(named))
    by_age = len(known) > 2 and all(says.age for says in known.values())
    return known if mixed or by_age else {}
