"""What PETR and the laws have in common."""

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, ProdemogError, Table, option

Mask = NDArray[np.bool_]

TABLES = prodemog.Input("tables", LifeTable, "Life tables, by single year or abridged.")

SURVIVORS_CHART = LifeTable.chart(
    "lx",
    table="survivors",
    points=("observed",),
    lines=("theoretical",),
    used="used",
    legend={"theoretical": "fitted"},
)
# A table with more ages than this is shown only on request.
FEW_AGES = 30
NO_ERRORS = (
    "There are no standard errors: survivors carry every earlier age's error with them, so the "
    "usual formula gives far too narrow limits."
)
_SURE_LAST_AGE = 80
_NEAR_E0 = 1.0


@attrs.frozen
class SearchOptions:
    """The options of every search."""

    from_age: float | None = option(
        None, help="Leave out younger ages.", low=0, high=130, metavar="AGE"
    )
    to_age: float | None = option(
        None, help="Leave out older ages.", low=0, high=130, metavar="AGE"
    )
    tolerance: float | None = option(
        None, help="CO: stop once a step lowers the sum of squares by less than this.", low=0
    )
    classical_errors: bool = option(
        False,
        help="Give least-squares standard errors even where they are known to be wrong: for fits "
        "to survivors, and fits that did not converge.",
    )


def reaches(tables: LifeTable, ages: Array) -> Mask:
    """A series × ages mask of the exact ages up to each series' own open age."""
    return np.asarray(ages <= tables.ages[tables.open_group, None])


def own_rows(tables: LifeTable, ends: Array, /, **columns: object) -> Table:
    """A long table, less each series' rows that `end` above its own open age."""
    return tables.labels.expand(**columns).take(reaches(tables, ends).ravel())


def closeness(observed: Array, theoretical: Array) -> dict[str, Array]:
    """Each row's `sse` and `rr`, over the points that are observed."""
    squares = np.where(np.isnan(observed), 0, observed - theoretical) ** 2
    return {"sse": squares.sum(axis=1), "rr": prodemog.determination(observed, theoretical)}


def ages_between(tables: LifeTable, first: float, last: float, needed: int, name: str) -> Mask:
    """A mask of the tables' exact ages from `first` to `last`, which must be enough for a fit."""
    if first >= last:
        raise ProdemogError(
            f"The fit would run from age {first:g} to {last:g}. Set --from-age below --to-age."
        )
    used = (tables.ages >= first) & (tables.ages <= last)
    if used.sum() < needed:
        raise ProdemogError(
            f"{name} needs {needed} ages or more from {first:g} to {last:g}, and "
            f"{tables.source} has {used.sum()}. Widen the range with --from-age or --to-age."
        )
    return used


def warnings(tables: LifeTable, last_fitted: float) -> list[str]:
    """A warning where the fitted e0, or else the observed one, rests on a long extrapolation."""
    if last_fitted >= _SURE_LAST_AGE:
        return tables.warnings
    observed = " So does the observed one, as the table stops early." if tables.warnings else ""
    return [
        f"The fit stops at age {last_fitted:g}, so life expectancy rests on a long extrapolation "
        f"and may be years off.{observed}"
    ]


def far_from_observed(tables: LifeTable, e0: Array, observed: Array, remedy: str) -> list[str]:
    """A warning where a fitted e0 is more than a year from the observed one."""
    gaps = np.nan_to_num(np.abs(e0 - observed))
    count, worst = np.count_nonzero(gaps > _NEAR_E0), int(gaps.argmax())
    figures = f"{e0[worst]:.2f} against {observed[worst]:.2f}"
    where = (
        f": {figures}"
        if len(tables) == 1
        else f" in {count} of {len(tables)} series; at most in {tables.name(worst)}, {figures}"
    )
    warning = f"The fitted e0 is more than a year from the observed one{where}. {remedy}"
    return [warning] if count else []


def withheld(unsettled: Mask, remedy: str) -> list[str]:
    """A warning for the fits that give no life table, since they did not converge."""
    warning = f"A fit that did not converge gives no life table and no e0. {remedy}"
    return [warning] if unsettled.any() else []
