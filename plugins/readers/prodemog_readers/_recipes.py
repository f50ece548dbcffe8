"""Which data type a set of columns makes, and what unnamed figures are likely to be."""

from collections.abc import Collection

import attrs
import numpy as np

import prodemog_core as prodemog

from ._grid import Grid
from ._units import is_radix

Kinds = tuple[type[prodemog.Data], ...]


@attrs.frozen
class Recipe:
    """A data type, the roles that it needs (the main one first), and those that it can use."""

    kind: type[prodemog.Data]
    needs: tuple[str, ...]
    uses: tuple[str, ...] = ()
    along: str | None = "age"


_LIFE = ("qx", "mx", "lx", "ax", "Lx", "Tx", "ex")
# Likeliest first. Among a life table's columns, qx keeps its digits where lx has run down to 0.
RECIPES = (
    Recipe(prodemog.SurvivalRatios, ("ratio", "birth_ratio", "q0")),
    Recipe(prodemog.Stationary, ("Lx", "q0")),
    Recipe(prodemog.LifeTable, ("qx",), _LIFE),
    Recipe(prodemog.LifeTable, ("lx",), _LIFE),
    Recipe(prodemog.LifeTable, ("mx",), ("ax", "ex")),
    Recipe(prodemog.Maternity, ("rate", "Lx")),
    Recipe(prodemog.Fertility, ("rate",)),
    Recipe(prodemog.Parities, ("parity",)),
    Recipe(prodemog.Fertility, ("births", "exposure")),
    Recipe(prodemog.Fertility, ("births", "count")),
    Recipe(prodemog.LifeTable, ("deaths", "exposure"), ("ax",)),
    Recipe(prodemog.LifeTable, ("deaths", "count"), ("ax",)),
    Recipe(prodemog.Population, ("count",), ("open_ended",)),
    Recipe(prodemog.Migration, ("migrants",)),
    Recipe(prodemog.Population, ("exposure",), ("open_ended",)),
    Recipe(prodemog.LifeTable, ("Lx",)),
    Recipe(prodemog.Trend, ("count",), along="year"),
    Recipe(prodemog.SexRatios, ("sex_ratio",), along=None),
)


def recipes_for(kinds: Kinds) -> list[Recipe]:
    """The recipes that give one of these kinds; with no kinds, all."""
    exact = [recipe for recipe in RECIPES if recipe.kind in kinds]
    return exact or [recipe for recipe in RECIPES if not kinds or issubclass(recipe.kind, kinds)]


def possible(
    kinds: Kinds, roles: Collection[str], given: Collection[str], along: str | None
) -> list[Recipe]:
    """The recipes that these roles satisfy, first those that need what the user named."""
    found = [r for r in recipes_for(kinds) if r.along == along and set(r.needs) <= set(roles)]
    return sorted(found, key=lambda r: (r.needs[0] not in given, set(given).isdisjoint(r.needs)))


def guess_role(grid: Grid, kinds: Kinds, along: str | None) -> str | None:
    """What unnamed figures are, going by their ages and their shape; None if that is in doubt."""
    wanted = {recipe.needs[0] for recipe in recipes_for(kinds) if len(recipe.needs) == 1}
    values, ages = grid.main[:500], grid.ages
    top = float(np.fmax.reduce(values, axis=None))
    if along != "age":
        return "count" if along else "sex_ratio"
    steps = np.diff(values)
    ends = np.array([group.end or group.start for group in grid.groups])
    fertile = not (values[:, (ends < 10) | (ages > 60)] > 0).any()
    radix = ages[0] == 0 and all(map(is_radix, values[:, 0].tolist()))
    falling = np.sum(steps > 0) <= 0.1 * steps.size
    lone = len(kinds) == 1
    if (values < 0).any() and "migrants" in wanted:
        return "migrants"
    # A classroom population may well start at 1000 and fall.
    surely_lx = "lx" in wanted or values[0, 0] in (1, 100_000)
    if radix and surely_lx and (falling or "count" not in wanted):
        return "lx"
    cumulative = 1 < top < 15 and np.sum(steps < 0) < 0.2 * steps.size
    if fertile and "parity" in wanted and (lone or cumulative):
        return "parity"
    if fertile and (top <= 1000 or "count" not in wanted) and ("rate" in wanted or top <= 1):
        return "rate"
    if wanted == {"migrants"}:
        return "migrants"
    if not fertile and top == 1 and (values[:, -1] == 1).all():
        return "qx"
    # Death rates climb steeply with age, as counts do not before their open group.
    rising = len(ages) > 3 and (values[:, -2] > values[:, len(ages) // 2] * 5).all()
    if "count" in wanted and not rising and (top > 1 or lone):
        return "count"
    return None
