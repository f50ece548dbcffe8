"""Which data type a set of columns makes."""

from collections.abc import Collection

import attrs

import prodemog_core as prodemog

Kinds = tuple[type[prodemog.Data], ...]


@attrs.frozen
class Recipe:
    """A data type, the roles that it needs (the main one first), and those that it can use."""

    kind: type[prodemog.Data]
    needs: tuple[str, ...]
    uses: tuple[str, ...] = ()
    along: str | None = "age"

    @property
    def needs_partner(self) -> bool:
        """Whether it has deaths or births alone, whose exposures must be in another file."""
        return len(self.needs) == 1 and EVENTS.get(self.needs[0]) is self.kind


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
    Recipe(prodemog.Parities, ("parity",), ("count",)),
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
# Events whose exposures are in another file.
EVENTS = {"deaths": prodemog.LifeTable, "births": prodemog.Fertility}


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
