"""What PETR and the laws have in common."""

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError, option

TABLES = prodemog.Input("tables", LifeTable, "Life tables, by single year or abridged.")

SURVIVORS_CHART = LifeTable.chart(
    "lx", table="survivors", points=("observed",), lines=("theoretical",)
)
_SURE_LAST_AGE = 80


@attrs.frozen
class SearchOptions:
    """The options of every least-squares fit."""

    from_age: float | None = option(
        None, help="Leave out younger ages.", low=0, high=130, metavar="AGE"
    )
    to_age: float | None = option(
        None, help="Leave out older ages.", low=0, high=130, metavar="AGE"
    )
    tolerance: float | None = option(
        None, help="CO: stop once a step lowers the sum of squares by less than this.", low=0
    )


def ages_between(
    tables: LifeTable, first: float, last: float, needed: int, name: str
) -> NDArray[np.bool_]:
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
