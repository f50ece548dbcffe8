"""Estimating the link by the manual's two paths, and building the tables that it gives."""

from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
import prodemog_parafuso as parafuso
from prodemog_core import Array, LifeTable, ProdemogError, Table

from ._options import Options
from ._transforms import TRANSFORMS

_WIDEST_GROUP, _LEAST_OPEN_AGE = 10, 60


@attrs.frozen(eq=False, kw_only=True)
class Points:
    """The transformed base and tables, at the ages that the link is fitted on."""

    ages: Array
    base: Array
    observed: Array


def survivors(tables: LifeTable, ages: Array) -> Array:
    """The survivors as given at these ages: NaN above each table's own open age."""
    return np.where(ages <= tables.ages[tables.open_group, None], tables.lx_at(ages), np.nan)


def shares(tables: LifeTable) -> Array:
    """The share of those born who are alive at each age."""
    tables.need_birth("A link")
    return survivors(tables, tables.ages) / tables.radix


def points(tables: LifeTable, base: LifeTable, options: Options) -> Points:
    """Both sides at their common ages. A point that either side lacks is NaN on both."""
    ages, own, theirs = np.intersect1d(tables.ages, base.ages, return_indices=True)
    of = TRANSFORMS[options.transform].of
    x, y = of(ages, shares(base)[:, theirs]), of(ages, shares(tables)[:, own])
    low, high = options.from_age or 0, options.to_age or np.inf
    kept = np.isfinite(x[0]) & (ages >= low) & (ages <= high)
    if kept.sum() < 2:
        narrowed = options.from_age or options.to_age
        remedy = " Widen the range with --from-age or --to-age." if narrowed else ""
        raise ProdemogError(
            f"A line needs two ages, but the base and the tables share {kept.sum()} at which "
            f"{TRANSFORMS[options.transform].formula} is defined.{remedy}"
        )
    known = np.isfinite(y)
    x, y = np.where(known, x, np.nan), np.where(known, y, np.nan)
    return Points(ages=ages[kept], base=x[:, kept], observed=y[:, kept])


def estimates(found: Points, options: Options) -> dict[str, NDArray[Any]]:
    """The summary's figures: path 2, or the link given, and then path 1."""
    direct = prodemog.fit_lines(found.base, found.observed)
    axis = TRANSFORMS[options.transform].axis(found.ages)
    base, own = prodemog.fit_lines(axis, found.base), prodemog.fit_lines(axis, found.observed)
    a, b, errors = direct.intercept, direct.slope, (direct.intercept_error, direct.slope_error)
    if given := options.given_link():
        a, b = np.full_like(a, given[0]), np.full_like(b, given[1])
        errors = (np.full_like(a, np.nan), np.full_like(a, np.nan))
    return {
        "a": a,
        "b": b,
        "a_error": errors[0],
        "b_error": errors[1],
        "rr": prodemog.determination(found.observed, a[:, None] + b[:, None] * found.base),
        **({"alpha": a / 2, "alpha_error": errors[0] / 2} if options.transform == "logit" else {}),
        "points": direct.points,
        "a_lines": own.intercept - base.intercept * own.slope / base.slope,
        "b_lines": own.slope / base.slope,
        "base_intercept": base.intercept,
        "base_slope": base.slope,
        "intercept": own.intercept,
        "slope": own.slope,
    }


def linked_tables(base: LifeTable, alive: Array, labels: Table) -> LifeTable:
    """Tables with these shares alive at the base's ages.

    Their open groups are estimated from the ages before, and then scaled by what the same
    estimate misses in the base. So what the base knows of its oldest ages is not lost.
    """
    alive = np.minimum.accumulate(alive, axis=1)
    own, of_base = (LifeTable.from_lx(base.ages, lx).mx[:, -1] for lx in (alive, base.lx))
    open_mx = own * base.mx[:, -1] / of_base
    return LifeTable.from_lx(base.ages, alive, labels=labels, open_mx=open_mx)


def has_own_e0(tables: LifeTable) -> NDArray[np.bool_]:
    """Whether each table is known at enough ages to have a life expectancy of its own."""
    too_wide = (np.diff(tables.ages) > _WIDEST_GROUP) & tables.closed[:, :-1]
    return np.asarray(~too_wide.any(axis=1) & (tables.ages[tables.open_group] >= _LEAST_OPEN_AGE))


def base_curve(base: LifeTable, options: Options) -> Array:
    """The base's resistance parameters, as one row."""
    if options.xm is None:
        parameters = parafuso.fit_least_squares(base.ages, shares(base)).values
    else:
        parameters = parafuso.fit_fixed_points(
            base.ages, shares(base), options.xm, options.r_xm, "Leave out --xm"
        )
    if not parafuso.is_valid(parameters)[0]:
        remedy = "Try another --transform" if options.xm is None else "Change or leave out --xm"
        raise ProdemogError(
            f"No resistance curve with falling survivors fits the base, {base.name(0)}. {remedy}."
        )
    return parameters
