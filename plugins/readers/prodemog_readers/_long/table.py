"""Long: every figure of a sheet with its series, its age or year, and its measure.

The table is not copied out. Each part points into one of the sheet's columns, so that only the
series selected are ever spread on a grid, and checked.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog

from .._cells.sheet import CELLS_AT_ONCE, Codes, Column, Mask, Sheet
from .._words.ages import Group
from .._words.names import Heading
from .grid import Grid
from .numbers import Numbers
from .series import Aliases

_MOST_EMPTY_CELLS = 5_000_000
_PLACED = 20
Rows = NDArray[np.intp]


@attrs.frozen(eq=False)
class Part:
    """A column's figures of one `role`, for one `facet` of each row's series.

    They stand at one `point`, or else at each row's own. Unless it has all the `rows`, those are
    each row's measure and its own.
    """

    role: str
    column: Column
    facet: int
    point: int | None
    rows: tuple[Codes, int] | None


@attrs.frozen(eq=False)
class Long:
    """Series number `n` is facet `n % facets` of the rows whose `series` is `n // facets`."""

    sheet: Sheet
    numbers: Numbers
    along: str | None
    groups: list[Group]
    series: Codes
    points: Codes
    facets: int
    parts: list[Part]
    labels: dict[str, NDArray[Any]]
    aliases: Aliases
    own_names: dict[str, str]
    names: dict[str, str]
    says: dict[str, Heading]
    faults: NDArray[np.object_]
    reached: Mask

    def __len__(self) -> int:
        return len(self.faults)

    def selected(self, selection: Mapping[str, Any]) -> tuple[Mask, int]:
        """A mask of the series selected, and how many labels none has: the core names those."""
        if not selection or not self.labels:
            return np.ones(len(self), dtype=bool), len(selection)
        numbers, unmatched = np.arange(len(self)), 0
        chosen = prodemog.Data(values=numbers[:, None], labels=self.labels, aliases=self.aliases)
        for role, value in selection.items():
            try:
                chosen = chosen.select(**{role: value})
            except prodemog.ProdemogError:
                unmatched += 1
        return np.isin(numbers, chosen.values), unmatched

    def sample(self) -> Grid:
        """Series from all over the table, by which to judge its measure and its unit."""
        step = len(self) // 500 * self.facets + 1
        return self.grid(np.arange(len(self)) % step == 0, strict=False)

    def grid(self, wanted: Mask, strict: bool = True) -> Grid:
        """The series under a mask, each with its own fault. Unless `strict`, 1.234 has decimals."""
        shape = int(wanted.sum()), len(self.groups)
        self._check_size(*shape)
        grid = Grid(
            {name: column[wanted] for name, column in self.labels.items()},
            self.groups,
            {role: np.full(shape, np.nan) for role in self.names},
            self.names,
            self.says,
            np.zeros(shape, dtype=bool),
            self.faults[wanted],
            self.reached[wanted],
            np.full(shape[0], -1),
            self.along or "age",
        )
        places = np.where(wanted, np.cumsum(wanted) - 1, -1)
        self.numbers.settle(self.names if strict else ())
        for part in self.parts:
            role = part.role if strict else "rate"
            for rows, cells in self._cells(part, places):
                grid.given.ravel()[cells] = True
                values = self.numbers.of(part.column, role, rows)
                self._enter(grid, part, rows, cells, values, places)
        return grid

    def _cells(self, part: Part, places: Rows) -> Iterator[tuple[Rows, Rows]]:
        """A part's rows in batches, and the cell of the grid that each fills."""
        own = places[part.facet :: self.facets]
        for start in range(0, len(self.sheet), CELLS_AT_ONCE) if (own >= 0).any() else ():
            batch = slice(start, start + CELLS_AT_ONCE)
            series = own[self.series[batch]]
            taken = (series >= 0) & (part.rows is None or part.rows[0][batch] == part.rows[1])
            points = self.points[batch][taken] if part.point is None else part.point
            yield start + np.flatnonzero(taken), series[taken] * len(self.groups) + points

    def _enter(
        self, grid: Grid, part: Part, rows: Rows, cells: Rows, values: prodemog.Array, places: Rows
    ) -> None:
        """Fill the cells. A figure given twice counts once, and two that differ are a fault."""
        width, flat = len(self.groups), grid.values[part.role].ravel()
        ordinary = grid.ordinary[cells % width]
        for n in _first_of_each(cells // width, np.isinf(values) & ordinary, grid):
            grid.faults[cells[n] // width] = self.numbers.complaint(part.column, int(rows[n]))
        known = np.isfinite(values)
        if self.sheet.pooled:
            cells, shared = np.unique(cells, return_inverse=True)
            sums, counts = np.bincount(shared, values).astype(float), np.bincount(shared)
            # Two triangles have about the same exposure, so a square's rate is their mean.
            sums /= counts if part.role in ("rate", "mx") else 1
            flat[cells] = np.where(np.isnan(flat[cells]), 0, flat[cells]) + sums
            return
        rows, cells, values, ordinary = rows[known], cells[known], values[known], ordinary[known]
        before = flat[cells]
        flat[cells[::-1]] = values[::-1]
        clash = ((before == before) & (before != values)) | (flat[cells] != values)
        flat[cells[clash & ~ordinary]] = np.nan  # Subtotals say nothing of the whole.
        for count, n in enumerate(_first_of_each(cells // width, clash & ordinary, grid)):
            group = self.groups[cells[n] % width]
            what = f"the {self.along} {group}" if self.along else "the series"
            earlier = (r[c == cells[n]] for r, c in self._cells(part, places) if count < _PLACED)
            first = next((int(found[0]) for found in earlier if found.size), int(rows[n]))
            lines = " and ".join(dict.fromkeys(map(self.sheet.place, (first, int(rows[n])))))
            fault = f"{what} is given twice, on {lines}, with other figures"
            grid.faults[cells[n] // width] = fault

    def _check_size(self, series: int, groups: int) -> None:
        if series > prodemog.MAX_SERIES:
            raise prodemog.ProdemogError(
                f"{series:,} series are over the limit of {prodemog.MAX_SERIES:,}. Select some, "
                "or split the file."
            )
        cells = len(self.sheet) * len(self.parts)
        if series * groups > max(20 * cells, _MOST_EMPTY_CELLS):
            raise prodemog.ProdemogError(
                f"{cells:,} figures are scattered over {series:,} series and {groups:,} ages or "
                "years. Check that the right columns are the labels and the age, or split the file."
            )


def _first_of_each(series: Rows, wrong: Mask, grid: Grid) -> list[int]:
    """The first wrong entry of each series that has no fault yet."""
    found = np.flatnonzero(wrong)
    if not found.size:
        return []
    found = found[~grid.faulty[series[found]]]
    return sorted(found[np.unique(series[found], return_index=True)[1]].tolist())
