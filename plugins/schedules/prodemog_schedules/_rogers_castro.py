"""The Rogers-Castro migration schedule, and its least-squares fit to many series.

The search takes each peak by its height and its age, which the data show; a and μ, which trade
off along a narrow ridge, are computed from them afterwards. Parameters are series × 13.
"""

from collections.abc import Callable, Iterator, Sequence

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Parameter, Solution, least_squares, progress

Mask = NDArray[np.bool_]

NAMES = (
    "a1", "alpha1", "a2", "alpha2", "mu2", "lambda2", "c",
    "a3", "alpha3", "mu3", "lambda3", "a4", "lambda4",
)  # fmt: skip
_BASIC, _RETIREMENT, _LATE = list(range(7)), [7, 8, 9, 10], [11, 12]
FORMS = {
    7: _BASIC,
    9: _BASIC + _LATE,
    11: _BASIC + _RETIREMENT,
    13: _BASIC + _RETIREMENT + _LATE,
}
# Where the heights and the peaks' ages stand, and for each parameter the height of its term.
_HEIGHTS, _AGES = [0, 2, 6, 7, 11], [4, 9]
_HEIGHT_OF = np.repeat(_HEIGHTS, [2, 4, 1, 4, 2])
# The search's bounds, in the order of the names, on a series whose highest value is 1.
_LOWER = np.array([0, 0, 0, 0.002, 10, 0.02, 0, 0, 0.002, 45, 0.02, 0, 0])
_UPPER = np.array([np.inf, 2, np.inf, 3, 45, 3, np.inf, np.inf, 3, 85, 3, np.inf, 0.5])
_SEARCHED = [Parameter(*each) for each in zip(NAMES, _LOWER, _UPPER, strict=True)]
_PUBLISHED = [Parameter(name, -np.inf if name.startswith("mu") else 0) for name in NAMES]
# A start keeps this far from a bound, where the search has no slope.
_OFF_BOUND = 1e-3
# The age, fall and rise of a third term's starts: humps, a lasting step, and a rise to the end.
_RETIREMENTS = (
    (55, 0.3, 0.3), (62, 0.3, 0.3), (68, 0.3, 0.3), (65, 0.08, 0.08), (48, 0.3, 0.3),
    (78, 0.3, 0.3), (55, 0.005, 0.3), (84, 0.2, 0.05), (84, 0.3, 1),
)  # fmt: skip


def formula(x: Array, values: Array | Sequence[Array]) -> Array:
    """The schedule at ages `x` from the 13 parameters as published. A part left out is NaN."""
    a1, alpha1, a2, alpha2, mu2, lambda2, c, a3, alpha3, mu3, lambda3, a4, lambda4 = values
    work = a2 * np.exp(-alpha2 * (x - mu2) - np.exp(-lambda2 * (x - mu2)))
    retirement = a3 * np.exp(-alpha3 * (x - mu3) - np.exp(-lambda3 * (x - mu3)))
    further = np.nansum([retirement, a4 * np.exp(lambda4 * x)], axis=0)
    return np.asarray(a1 * np.exp(-alpha1 * x) + work + c + further)


def _by_heights(x: Array, at: Sequence[Array]) -> Array:
    """The schedule from the search's values, which have the late rise's height at the last age."""
    curve = at[0] * np.exp(-at[1] * x) + _peak(x, *at[2:6]) + at[6]
    if at[7].any():
        curve += _peak(x, *at[7:11])
    if at[11].any():
        curve += at[11] * np.exp(at[12] * (x - x[-1]))
    return np.asarray(curve)


def _peak(x: Array, height: Array, fall: Array, age: Array, rise: Array) -> Array:
    years = x - age
    return np.asarray(height * np.exp(-fall * (years + np.expm1(-rise * years) / rise)))


@attrs.frozen(eq=False)
class Fit:
    """The parameters as published, and the ages of the two peaks.

    `held` marks those on a bound, or in a term of height 0. `remarks` say why a search has not
    converged.
    """

    values: Array
    peaks: Array
    held: Mask
    sse: Array
    remarks: Array

    @classmethod
    def chosen(cls, fits: Sequence["Fit"], choice: NDArray[np.intp]) -> "Fit":
        """For each series, its fit at the position `choice`."""
        fields = zip(*(attrs.astuple(fit, recurse=False) for fit in fits), strict=True)
        return cls(*(np.array(each)[choice, np.arange(len(choice))] for each in fields))


class Fitter:
    """Fits each row `observed`. `means` is groups × ages `x`: it averages a curve in each group."""

    def __init__(self, x: Array, means: Array, observed: Array) -> None:
        self._x, self._means = x, means
        self._level = np.nanmax(observed, axis=1, keepdims=True)
        self._observed = observed / self._level

    def fits(self, forms: list[int]) -> list[Fit]:
        """The best fit of each of the `forms`. A longer one starts from those that it contains."""
        found: dict[int, Array] = {}
        needed = [n for n, own in FORMS.items() if any({*own} <= {*FORMS[form]} for form in forms)]
        fits = []
        for form in progress(needed, "Fitting"):
            starts = np.array(self._starts(form, found))
            starts = starts.clip(_LOWER + _OFF_BOUND, _UPPER - _OFF_BOUND)
            free = np.isin(range(len(NAMES)), FORMS[form])
            starts[..., ~free] = 0
            found[form] = starts[0].copy()
            found[form][:, free] = self._solved(_by_heights, _SEARCHED, starts, free).values
            if form in forms:
                fits.append(self._settled(found[form], free))
        return fits

    def _starts(self, form: int, found: dict[int, Array]) -> list[Array]:
        if form == 7:
            return _first_starts(self._means @ self._x, self._observed)
        if form == 13:
            return _with_late_rise(found[11]) + self._with_retirement(found[9])
        return _with_late_rise(found[7]) if form == 9 else self._with_retirement(found[7])

    def _with_retirement(self, at: Array) -> list[Array]:
        """The usual starts, and a narrow peak where the data lie furthest above the curve."""
        ages = self._means @ self._x
        above = self._observed - _by_heights(self._x, list(at.T[..., None])) @ self._means.T
        late = (ages > _LOWER[9]) & (ages < _UPPER[9])
        furthest = ages[np.nanargmax(np.where(late, above, -1), axis=1)]
        return [
            _with(at, a3=0.05, mu3=age, alpha3=fall, lambda3=rise)
            for age, fall, rise in (*_RETIREMENTS, (furthest, 2, 2))
        ]

    def _settled(self, found: Array, in_form: Mask) -> Fit:
        """The search can only approach a bound, so what is next to one is put on it and held."""
        low, high = (np.isclose(found, end, rtol=1e-4, atol=1e-6) for end in (_LOWER, _UPPER))
        at = np.select([low, high], [_LOWER, _UPPER], found)
        held = low | high | low[:, _HEIGHT_OF]
        sse, remarks = np.empty(len(at)), np.empty(len(at), dtype=object)
        for rows, free in _alike(~held):
            solution = self._solved(_by_heights, _SEARCHED, at[None], free, rows)
            at[np.ix_(rows, free)] = solution.values
            sse[rows], remarks[rows] = solution.sse, solution.remarks
        at[:, ~in_form] = np.nan
        values = _published(at, self._x[-1])
        values[:, _HEIGHTS] *= self._level
        return Fit(values, at[:, _AGES], held & in_form, sse * self._level[:, 0] ** 2, remarks)

    def errors(self, fit: Fit) -> Array:
        """Sandwich standard errors of a `fit`, given the parameters that are held."""
        units = np.where(np.isin(range(len(NAMES)), _HEIGHTS), self._level, 1)
        at, errors = fit.values / units, np.full(fit.values.shape, np.nan)
        # A peak that is held at an age ties its μ, α and λ together, which their errors would miss.
        tied = (fit.held & ~fit.held[:, _HEIGHT_OF])[:, _AGES].any(axis=1)
        sound = ~tied & ~fit.remarks.astype(bool)
        for rows, free in _alike(~fit.held & np.isfinite(at) & sound[:, None]):
            if free.any():
                solution = self._solved(formula, _PUBLISHED, at[None], free, rows)
                errors[np.ix_(rows, free)] = solution.sandwich_errors
        return np.asarray(errors * units)

    def _solved(
        self,
        curve: Callable[[Array, Sequence[Array]], Array],
        parameters: list[Parameter],
        starts: Array,
        free: Mask,
        rows: NDArray[np.intp] | slice = np.s_[:],
    ) -> Solution:
        """Search the `free` parameters of some `rows`. The others stay as in the first start."""
        places = np.argsort(np.argsort(~free, kind="stable"))
        return least_squares(
            lambda x, *values: self._means @ curve(x, [values[k] for k in places]),
            self._x,
            self._observed[rows],
            [each for each, is_free in zip(parameters, free, strict=True) if is_free],
            starts[:, rows][..., free],
            constants=list(starts[0, rows].T[~free]),
        )


def _alike(masks: Mask) -> Iterator[tuple[NDArray[np.intp], Mask]]:
    """The rows that have the same mask, with that mask."""
    for mask in np.unique(masks, axis=0):
        yield np.flatnonzero((masks == mask).all(axis=1)), mask


def _first_starts(ages: Array, observed: Array) -> list[Array]:
    start = np.zeros((len(observed), len(NAMES)))
    start[:, 0], start[:, 6] = observed[:, 0], np.nanmin(observed, axis=1)
    start[:, 4] = ages[np.nanargmax(np.where((ages > 12) & (ages < 43), observed, -1), axis=1)]
    shapes = ((0.1, 0.4), (0.3, 1.0), (0.15, 0.1))
    return [_with(start, alpha1=0.1, a2=0.9, alpha2=fall, lambda2=rise) for fall, rise in shapes]


def _with_late_rise(at: Array) -> list[Array]:
    return [_with(at, a4=0.03, lambda4=pace) for pace in (0.08, 0.02)]


def _with(at: Array, **values: Array | float) -> Array:
    changed = at.copy()
    for name, value in values.items():
        changed[:, NAMES.index(name)] = value
    return changed


def _published(at: Array, last_age: float) -> Array:
    values = at.T.copy()
    for first in (2, 7):
        height, fall, age, rise = values[first : first + 4]
        mu = age - np.log(rise / fall) / rise
        values[first], values[first + 2] = height * np.exp(fall * (age - mu) + fall / rise), mu
    values[11] *= np.exp(-values[12] * last_age)
    return values.T
