"""What a projection takes besides the core's data types."""

from prodemog_core import Fertility, Field, LifeTable, Migration, SurvivalRatios, Tabulation


class BirthCounts(Tabulation):
    """A year's births by the mother's age, with no women beside them."""

    kind = "births by age of mother"

    births = Field("Births", "births")


class DeathCounts(Tabulation):
    """A year's deaths by age, with no exposure beside them."""

    kind = "deaths by age"

    deaths = Field("Deaths", "deaths")


class YearlySurvival(Tabulation):
    """Each cohort's share that lives through a year, by the age it reaches (the UN's form)."""

    kind = "one-year survival ratios"

    sx = Field("Share alive at the year's end, by the age then reached", "proportion")


class MigrationTotals(Tabulation):
    """Net migrants a year, of all ages."""

    kind = "yearly totals of net migrants"
    by = "year"

    migrants = Field("Net migrants", "people", names=["net", "net_migration"], signed=True)


class MigrationShares(Tabulation):
    """How migrants divide among the ages."""

    kind = "shares of migrants by age"

    share = Field("Share of the migrants", "proportion", signed=True)


FERTILITY = (Fertility, BirthCounts)
MORTALITY = (SurvivalRatios, LifeTable, YearlySurvival, DeathCounts)
PATTERN = (Migration, MigrationShares)
