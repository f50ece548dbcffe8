"""The standard schedule for TOPALS: the user's own life table, or a model one."""

import functools

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, ProdemogError, Selection
from prodemog_ltan import single_years

from ._topals import Observed

MODEL_AGES = 111
_LEVELS = np.geomspace(0.002, 0.4, 40)
_YOUNGEST_LAST_AGE = 75
_YOUNG, _ROUNDS = 30, 8
# The median bend of the log rates from one young age to the next, above which they are noise.
_ROUGH = 0.3


@attrs.frozen(eq=False)
class Standards:
    """Death rates by single age from 0, and a name, for each series."""

    rates: Array
    names: NDArray[np.object_]
    warnings: tuple[str, ...] = ()


def sexes_of(data: prodemog.Data) -> NDArray[np.str_]:
    """Each series' sex; "both" where the data do not say."""
    given = data.label("sex")
    return np.full(len(data), "both") if given is None else given.astype(str)


def own_standards(data: prodemog.Data, base: Selection | None, tables: prodemog.Data) -> Standards:
    """For each sex in the data, the one table that `base` and the data's own labels point to."""
    sexes, warnings = sexes_of(data), []
    names, chosen = np.empty(len(data), dtype=object), {}
    for sex in dict.fromkeys(sexes):
        table = prodemog.pick_base(data.take(sexes == sex), base, tables)
        assert isinstance(table, LifeTable)
        names[sexes == sex] = name = prodemog.describe(table.labels.rows()[0]) or table.source
        if (np.diff(table.ages) == 1).all() and (table.mx[table.closed] == 0).any():
            table = table.abridged()
            warnings.append(
                f"The standard, {name}, has ages without deaths, so it is gathered into "
                "five-year groups and split again."
            )
        chosen[sex] = rates = _annual_rates(table)
        if {sex, sexes_of(table)[0]} == {"female", "male"}:
            warnings.append(f"The standard for {sex}s, {table.name(0)}, is of the other sex.")
        if np.median(np.abs(np.diff(np.log(rates[2:40]), 2))) > _ROUGH:
            warnings.append(
                f"The standard, {name}, is jagged, and so are the fitted rates. Give one of a "
                "larger population, or save this with `prodemog fit life-table --abridged`."
            )
    size = min(map(len, chosen.values()))
    return Standards(np.array([chosen[sex][:size] for sex in sexes]), names, tuple(warnings))


def _split(tables: LifeTable) -> Array:
    """Rates by single year: LTAN's, but for the young a curve that turns only where groups do.

    Where few children die, LTAN's spline rises from age 1 to 2 and dips too far at 10.
    """
    from scipy.interpolate import PchipInterpolator

    rates, edges = single_years(tables).mx.copy(), np.arange(0, _YOUNG + 11, 5).clip(min=1)
    if not np.isin(edges, tables.ages).all() or not (rates[:, 1 : edges[-1]] > 0).all():
        return rates
    widths, places = np.diff(edges), np.log(np.arange(1, edges[-1]) + 0.5)

    def means(values: Array) -> Array:
        return np.asarray(np.add.reduceat(values, edges[:-1] - 1, axis=-1) / widths)

    wanted = means(rates[:, 1 : edges[-1]])
    heights = np.log(wanted)
    for _ in range(_ROUNDS):
        curve = np.exp(PchipInterpolator(means(places), heights, axis=1)(places))
        heights = heights + np.log(wanted / means(curve))
    rates[:, 1:_YOUNG] = (curve * (wanted / means(curve)).repeat(widths, axis=1))[:, : _YOUNG - 1]
    return rates


def _annual_rates(table: LifeTable) -> Array:
    table.need_birth("A standard")
    by_years = table.mx if (np.diff(table.ages) == 1).all() else _split(table)
    rates = by_years[0, : int(table.ages[table.open_group[0]]) + 1]
    if len(rates) <= _YOUNGEST_LAST_AGE:
        raise ProdemogError(
            f"The standard in {table.source} stops at age {len(rates) - 1}, but must reach "
            f"{_YOUNGEST_LAST_AGE}. Give a longer one, or leave out --base-file."
        )
    for age in np.flatnonzero(~(np.isfinite(rates) & (rates > 0)))[:1]:
        raise ProdemogError(
            f"The standard in {table.source} has no deaths at age {age}, but needs a rate above 0 "
            "at every age. Give the table of a larger population, or leave out --base-file."
        )
    return np.asarray(rates)


def model_standards(observed: Observed, sexes: NDArray[np.str_]) -> Standards:
    """For each series, the log-quadratic table of its sex under which its deaths are likeliest."""
    rates, names = np.empty((len(sexes), MODEL_AGES)), np.empty(len(sexes), dtype=object)
    for sex in dict.fromkeys(sexes):
        rows, known = sexes == sex, sex if sex in ("female", "male") else "both"
        best = observed.take(rows).likelihood(_ladder(known)).argmax(axis=1)
        rates[rows] = _ladder(known)[best]
        names[rows] = [f"log-quadratic, {known}, 5q0 {level:.3g}" for level in _LEVELS[best]]
    return Standards(rates, names)


@functools.cache
def _ladder(sex: str) -> Array:
    """The model's single-year rates at each level of child mortality."""
    if sex == "both":
        return np.asarray(np.sqrt(_ladder("female") * _ladder("male")))
    tables = prodemog.project("log-quadratic", sex=sex, q0_5=_LEVELS.tolist()).data["life_table"]
    assert isinstance(tables, LifeTable)
    return _split(tables)
