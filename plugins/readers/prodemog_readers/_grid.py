"""Grid: a sheet's figures as arrays of series x ages (or years), one for each role."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog

from ._ages import Group
from ._column_names import Heading
from ._column_roles import Layout
from ._figures import Figures
from ._numbers import Numbers
from ._rows import note_dates, points_of, year_of
from ._series import Partition, find_series, typed
from ._sheet import MAX_AGES, MAX_CELLS, Codes, Column, Mask, NoTableError, Sheet, quoted
from ._vocabulary import RATES

_TRUE = {"true", "1", "1.0", "yes", "y", "t", "vero", "si", "vrai", "oui", "verdadero"}
_NOWHERE = Group("single")
Facets = tuple[str | None, str | None, str | None]


@attrs.frozen(eq=False)
class Grid:
    """For each role, its figures by series and group, its columns' names, and what they say.

    `open_ended` says for each series whether its last group is open, where the ages tell.
    """

    labels: dict[str, NDArray[Any]]
    groups: list[Group]
    values: dict[str, prodemog.Array]
    names: dict[str, str]
    says: dict[str, Heading]
    open_ended: Mask | None = None

    def __len__(self) -> int:
        return len(self.main)

    @property
    def main(self) -> prodemog.Array:
        """The figures of the first role, which decide what series there are."""
        return next(iter(self.values.values()))

    @property
    def ages(self) -> prodemog.Array:
        """Where each group starts."""
        return np.array([group.start for group in self.groups])

    @property
    def mirrored(self) -> Mask:
        """The series of one sex that are negative throughout, if the other's are never so."""
        negative = np.asarray((self.main < 0).any(axis=1))
        if not negative.any() or "sex" not in self.labels:
            return np.zeros_like(negative)
        of_one_sex = self.labels["sex"] == self.labels["sex"][negative.argmax()]
        whole = (negative == of_one_sex).all() and not (self.main[negative] > 0).any()
        return negative & bool(whole and not negative.all())

    def name(self, row: int) -> str:
        """One series' name."""
        labels = {name: column[row] for name, column in self.labels.items()}
        return prodemog.describe(labels) or "the series"

    def some(self, rows: Mask) -> str:
        """The series under a mask, for a note: "Italy 1960 and 3 more"."""
        count = int(rows.sum())
        return self.name(int(rows.argmax())) + (f" and {count - 1:,} more" if count > 1 else "")

    def take(self, rows: Mask) -> Self:
        """These series alone."""
        return attrs.evolve(
            self,
            labels={name: column[rows] for name, column in self.labels.items()},
            values={role: values[rows] for role, values in self.values.items()},
            open_ended=None if self.open_ended is None else self.open_ended[rows],
        )

    def at(self, positions: Sequence[int]) -> Self:
        """These groups alone, in this order."""
        if list(positions) == list(range(len(self.groups))):
            return self
        values = {role: values[:, positions] for role, values in self.values.items()}
        return attrs.evolve(self, groups=[self.groups[n] for n in positions], values=values)


def build_grid(
    sheet: Sheet,
    layout: Layout,
    figures: Sequence[Figures],
    along: str | None,
    numbers: Numbers,
    notes: list[str],
) -> Grid:
    """Spread the figures along "age", "year" or nothing. The first one's role is the main one."""
    axis = layout.column(along)
    figures = _with_sexes(figures, "sex" in layout.roles)
    main = [each for each in figures if each.role == figures[0].role]
    groups, points = _points(sheet, axis, along, main, notes)
    measure = layout.column("measure")
    slots = points
    if measure is not None:
        measures = np.unique(sheet.columns[measure].texts, return_inverse=True)[1]
        slots = points + len(groups) * measures.astype(np.int32)[sheet.columns[measure].codes]
    series, labels = find_series(sheet, layout, axis, slots, notes)
    facets = {own: n for n, own in enumerate(dict.fromkeys(_facets(e, along) for e in main))}
    _check_size(len(series) * len(facets), len(groups), len(sheet) * len(main))
    _check_distinct(sheet, series, slots, labels, axis, along)
    values: dict[str, prodemog.Array] = {}
    names: dict[str, list[str]] = {}
    filled: dict[tuple[str, Facets, Group | None], str] = {}
    variety = Counter(role for role, _ in {(each.role, _facets(each, along)) for each in figures})
    for each in figures:
        column, own = sheet.columns[each.position], _facets(each, along)
        point = _point(each, along) if axis is None else None
        blocks = [facets[own]] if own in facets else []
        if variety[each.role] == 1:
            # A lone column beside the main ones serves all that are not of another sex or year.
            blocks = [block for facet, block in facets.items() if _compatible(own, facet)]
        if not blocks or (point is not None and point not in groups):
            continue
        if (each.role, own, point) in filled:
            raise _rivals(each.says.role, filled[each.role, own, point], column.name, point, along)
        filled[each.role, own, point] = column.name
        if each.role not in values:
            values[each.role] = np.full((len(series), len(facets), len(groups)), np.nan)
        rows: Any = slice(None)
        if each.rows is not None and measure is not None:
            rows = sheet.columns[measure].where(each.rows.__eq__)
        cells = _levels(column, each.role, numbers)[column.codes[rows]]
        places: Any = points[rows] if point is None else groups.index(point)
        for block in blocks:
            if point is None and axis is None and along:
                values[each.role][series.codes[rows], block] = cells[:, None]
            else:
                values[each.role][series.codes[rows], block, places] = cells
        names.setdefault(each.role, []).append(each.rows or column.name or str(each.position + 1))
    return Grid(
        _with_facets(labels, list(facets), len(series)),
        groups,
        {role: array.reshape(-1, len(groups)) for role, array in values.items()},
        {role: _span(list(dict.fromkeys(own))) for role, own in names.items()},
        _units(figures, sheet),
    )


def _units(figures: Sequence[Figures], sheet: Sheet) -> dict[str, Heading]:
    """For each role, the name that gives its unit. All that give one must agree."""
    stating: dict[str, Figures] = {}
    for each in figures:
        if each.says.per or each.says.scale > 1:
            first = stating.setdefault(each.role, each)
            if (first.says.per, first.says.scale) != (each.says.per, each.says.scale):
                names = quoted(sheet.columns[one.position].name for one in (first, each))
                raise prodemog.ProdemogError(f"The columns {names} differ in unit. Use one unit.")
    return {each.role: stating.get(each.role, each).says for each in figures}


def _span(names: list[str]) -> str:
    return quoted(names) if len(names) < 4 else f"{quoted(names[:1])} to {quoted(names[-1:])}"


def _levels(column: Column, role: str, numbers: Numbers) -> prodemog.Array:
    if role == "open_ended":
        return np.array([text.lower() in _TRUE for text in column.texts], dtype=float)
    return numbers.of(column, may_be_large=role not in RATES)


def _with_sexes(figures: Sequence[Figures], has_column: bool) -> list[Figures]:
    """Beside a column for one sex, a total is for both. Alone, it says nothing of sex."""
    sexed = {each.role for each in figures if each.says.sex in ("female", "male")}
    sexes = {each.says.sex for each in figures if each.role == figures[0].role}

    def sex(each: Figures) -> str | None:
        if each.role not in sexed or (has_column and len(sexes) == 1):
            return None
        return each.says.sex or "both"

    return [attrs.evolve(each, says=attrs.evolve(each.says, sex=sex(each))) for each in figures]


def _facets(each: Figures, along: str | None) -> Facets:
    return each.series, None if along == "year" else each.says.year, each.says.sex


def _compatible(one: Facets, other: Facets) -> bool:
    return all(a == b or None in (a, b) for a, b in zip(one, other, strict=True))


def _point(each: Figures, along: str | None) -> Group | None:
    if along != "year" or each.says.year is None:
        return each.says.age
    if (year := year_of(each.says.year)) is None:
        raise NoTableError(f"A trend needs single years, not periods such as {each.says.year}.")
    return year


def _points(
    sheet: Sheet, axis: int | None, along: str | None, main: Sequence[Figures], notes: list[str]
) -> tuple[list[Group], Codes]:
    """The distinct groups in order, and the position among them of each row."""
    found = [_point(each, along) for each in main]
    texts = [sheet.columns[each.position].name for each in main]
    if axis is not None:
        found, texts = points_of(sheet.columns[axis], along != "year"), sheet.columns[axis].texts
    if along == "age":
        note_dates(texts, notes)
    groups = sorted(set(filter(None, found)), key=lambda g: (g.start, g.end, g.form)) or [_NOWHERE]
    if along == "age" and len(groups) > MAX_AGES:
        raise prodemog.ProdemogError(
            f"{len(groups):,} different ages are over the limit of {MAX_AGES:,}. Give figures by "
            "age group, not a row for each person."
        )
    if axis is None:
        return groups, np.zeros(len(sheet), dtype=np.int32)
    positions = {group: n for n, group in enumerate(groups)}
    numbers = np.array([positions[group or _NOWHERE] for group in found], dtype=np.int32)
    return groups, numbers[sheet.columns[axis].codes]


def _check_size(series: int, groups: int, cells: int) -> None:
    if series > prodemog.MAX_SERIES:
        raise prodemog.ProdemogError(
            f"{series:,} series are over the limit of {prodemog.MAX_SERIES:,}. Split the file."
        )
    if series * groups > max(20 * cells, MAX_CELLS // 20):
        raise prodemog.ProdemogError(
            f"{cells:,} figures are scattered over {series:,} series and {groups:,} ages or years. "
            "Check that the right columns are the labels and the age, or split the file."
        )


def _check_distinct(
    sheet: Sheet,
    series: Partition,
    slots: Codes,
    labels: dict[str, NDArray[Any]],
    axis: int | None,
    along: str | None,
) -> None:
    if series.count(slots) == len(sheet):
        return
    cells = series.split(slots)
    earlier = cells.first[cells.codes]
    row = int((earlier != np.arange(len(sheet))).argmax())
    name = prodemog.describe({key: own[series.codes[row]] for key, own in labels.items()})
    what = f"The series {name}"
    if axis is not None:
        what = f"The {along} {sheet.columns[axis].cell(row)}" + (f" of {name}" if name else "")
    raise prodemog.ProdemogError(
        f"{what} is given twice, on {sheet.place(int(earlier[row]))} and {sheet.place(row)}. "
        "Remove the duplicate, or name the column that tells them apart: --column label=NAME."
    )


def _rivals(
    role: str | None, first: str, second: str, point: Group | None, along: str | None
) -> prodemog.ProdemogError:
    if point is not None or (first == second and first[:1].isdigit()):
        what = f"The {along} {point}" if point else f"The column '{first}'"
        return prodemog.ProdemogError(f"{what} is given twice among the column names. Remove one.")
    return prodemog.ProdemogError(
        f"Both '{first}' and '{second}' could hold the figures. Choose one by its name or its "
        f"number: --column {'ROLE' if role in (None, 'value') else role}=NAME."
    )


def _with_facets(
    labels: dict[str, NDArray[Any]], facets: list[Facets], count: int
) -> dict[str, NDArray[Any]]:
    """The rows' labels, repeated for each set of columns, and what the columns' names add."""
    every = {name: np.repeat(column, len(facets)) for name, column in labels.items()}
    if not labels and count > 1:
        every["series"] = np.repeat(np.arange(1, count + 1), len(facets))
    for name, texts in zip(("series", "year", "sex"), zip(*facets, strict=True), strict=True):
        if any(texts):
            key = f"column_{name}" if name in every else name
            every[key] = np.tile(typed([text or "" for text in texts]), count)
    return every
